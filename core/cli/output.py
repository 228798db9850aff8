"""The option -o of the commands that write tables and figures, and the options that shape those files."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from pathlib import Path
from typing import Any

import click

from core.cli.console import check_output, note
from core.files.atomic import write_atomic
from core.reports.paper import Look
from core.reports.report import FIGURE_FORMATS, Report, suffix_of

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


@dataclass(frozen=True)
class Outputs:
    """The files that a command was asked for.

    Parameters
    ----------
    paths : each file, with the ending that chooses its format.
    look : what the user chose for them.
    """

    paths: dict[Path, str]
    look: Look

    @property
    def want_figure(self) -> bool:
        return any(suffix in FIGURE_FORMATS for suffix in self.paths.values())

    def write(self, report: Report) -> None:
        """Each file holds the command as it was typed."""
        words = click.get_current_context().meta.get("words", ())
        report = replace(report, origin=replace(report.origin, commands=(), typed=words))
        for path, suffix in self.paths.items():
            write_atomic(path, report.to_bytes(suffix, self.look))
            note(f"Wrote {path}.")


def output_options(suffixes: Collection[str]) -> Decorator:
    """Give a command -o for files with these endings. Its function receives `outputs`."""
    figures = any(suffix in FIGURE_FORMATS for suffix in suffixes)
    options = {
        ("-o", "--output", "paths"): {
            "type": click.Path(dir_okay=False, path_type=Path),
            "help": f"Write a file that ends in {', '.join(suffixes)}. It may be repeated.",
        },
        ("--keep", "kept"): {
            "metavar": "HEADING",
            "help": "A column of the table to keep. It may be repeated.",
        },
        ("--panel", "panels"): {
            "type": int,
            "help": "A panel of the figure to keep, from 1. It may be repeated.",
        },
        ("--legend",): {
            "nargs": 2,
            "metavar": "OLD NEW",
            "help": "Reword an entry; an empty NEW drops its curve.",
        },
    }

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def with_outputs(
            *arguments: Any, paths: Sequence[Path], kept: tuple[str, ...], width: int, **values: Any
        ) -> Any:
            chosen = values.pop("panels", ()), dict(values.pop("legend", ())), values.pop("heading", None)
            outputs = Outputs(
                {p.expanduser(): suffix_of(p.name, [*suffixes]) for p in paths}, Look(width, kept, *chosen)
            )
            for path in outputs.paths:
                check_output(path)
            return function(*arguments, outputs=outputs, **values)

        if figures:
            click.option("--heading", help="A line above the figure.")(with_outputs)
        for names, more in reversed([*options.items()][: 4 if figures else 2]):
            click.option(*names, multiple=True, **more)(with_outputs)  # type: ignore[arg-type]
        about = "The columns of a page that a figure or a LaTeX table fills, 1 or 2."
        return click.option("--width", default=1, show_default=True, help=about)(with_outputs)

    return decorate
