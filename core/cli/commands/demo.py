"""`conlab demo`: write the Design page's overview as one web page."""

from functools import partial
from pathlib import Path

import click

from core.cli.console import note
from core.cli.source import source_argument
from core.files.atomic import write_atomic
from core.model.constellation import Design
from core.model.errors import InputError


@click.command("demo")
@partial(source_argument, many=True, required=False)
@click.option(
    "--curves",
    "ks",
    type=int,
    multiple=True,
    metavar="K",
    help="Hold this K's λ curves, not those of 2 and 3; repeat it for more.",
)
@click.option(
    "-o", "--output", type=click.Path(dir_okay=False, path_type=Path), required=True, help="The page."
)
def command(designs: list[Design], ks: tuple[int, ...], output: Path) -> None:
    """Write the overview as one web page, which needs no Python and no network.

    With no SOURCE it has sliders for K, M and λ over the stored curves. Otherwise it shows each SOURCE, which
    is a file, gallery:NAME or baseline:NAME-KxM, beside Beko's design.
    """
    from core.reports.overview.demo import USUAL_KS, page_of_curves, page_of_designs  # slow to import

    if output.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"The name of a web page must end in .html, but it is {output.name}.")
    if designs and ks:
        raise InputError(
            "The page holds either the designs that you name or the stored curves, but not both."
        )
    page = page_of_designs(designs) if designs else page_of_curves(ks or USUAL_KS)
    write_atomic(output, page)
    note(f"Wrote {output}, {len(page) / 1e6:.1f} MB.")
