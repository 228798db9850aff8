"""What `conlab design` and `conlab codebook` share: their options, and the run."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from core.cli.console import (
    cancel_on_interrupt,
    check_output,
    json_option,
    note,
    print_json,
    progress_bar,
    seed_option,
    workers_option,
)
from core.files import ReadOptions, save
from core.files.design_json import to_document
from core.methods.algorithm import SearchSettings
from core.methods.driver import search
from core.methods.effort import LONG_SECONDS, describe_seconds, wall_seconds
from core.model.constellation import Design
from core.store.sources import read_source


def search_options(function: Callable[..., Any]) -> Callable[..., Any]:
    options = (
        click.option("--starts", type=int, help="The number of starts.  [default: to suit the size]"),
        seed_option,
        workers_option,
        click.option(
            "-o",
            "--output",
            type=click.Path(path_type=Path, dir_okay=False),
            help="Save the result here, in the format of the suffix.",
        ),
        json_option,
    )
    for option in reversed(options):
        function = option(function)
    return function


def read_start(source: str | None, **options: Any) -> Design | None:
    if source is None:
        return None
    reading = read_source(source, ReadOptions(**options))
    for sentence in reading.notes:
        note(sentence)
    return reading.design


def note_unused(who: str, settings: SearchSettings, link_values: Iterable[str]) -> None:
    """Say which of the link's options that the user typed have no effect."""
    used = settings.used_link.as_dict() if "link" in settings.algorithm.parameters else {}
    for name in link_values:
        if name not in used:
            note(f"{who} does not use --{name.replace('_', '-')}.")


def run_search(
    settings: SearchSettings,
    given: Design | None,
    sample: Design,
    show: Callable[[Any, Any], None],
    workers: int | None,
    output: Path | None,
    as_json: bool,
) -> None:
    """`sample` is a small design of the kind to be saved, and `show(result, given)` prints the tables."""
    seconds = wall_seconds(settings, workers)
    if output:
        check_output(output, sample)
    if seconds > LONG_SECONDS:
        note(f"This may take {describe_seconds(seconds)}; Ctrl-C keeps the best so far.")
    with cancel_on_interrupt() as cancel, progress_bar(settings.title) as advance:
        result = search(
            settings, start_from=given, workers=workers, progress=lambda p: advance(p.fraction), cancel=cancel
        )
    note(result.explanation)
    if output:
        save(result.design, output)
        note(f"Saved to {output}.")
    if as_json:
        print_json(to_document(result.design))
    else:
        show(result, given)
