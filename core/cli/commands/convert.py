"""`conlab convert`: write a design in another format."""

from pathlib import Path

import click

from core.cli.console import note
from core.cli.source import source_argument
from core.files import save, writable
from core.model.constellation import Design


class _ListsFormats(click.Command):
    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Endings of OUT"):
            formatter.write_dl([(suffix, kind.title) for suffix, kind in writable().items()])


@click.command("convert", cls=_ListsFormats)
@source_argument
@click.argument("out", type=click.Path(dir_okay=False, path_type=Path))
def command(design: Design, out: Path) -> None:
    """Write a design in another format.

    SOURCE is a file, gallery:NAME or baseline:NAME-KxM. The ending of OUT sets the format. The points keep
    their scale and their labels.
    """
    save(design, out)
    note(f"Wrote {out}.")
