"""`conlab convert`: write a design in another format."""

from pathlib import Path

import click

from core.cli.console import note
from core.cli.source import source_argument
from core.files import save
from core.model.constellation import Design


@click.command("convert")
@source_argument
@click.argument("out", type=click.Path(dir_okay=False, path_type=Path))
def command(design: Design, out: Path) -> None:
    """Write a design in another format.

    SOURCE is a file, gallery:METHOD-KxM or baseline:NAME-KxM. The suffix of OUT sets the format: .json,
    .csv, .tsv, .txt, .xlsx, .mat, .npy, .npz, .cb, or .tex for a LaTeX table. The points keep their scale.
    """
    save(design, out)
    note(f"Wrote {out}.")
