"""`conlab design`: compute one constellation."""

from pathlib import Path
from typing import Any

import click
import numpy as np
from click.core import ParameterSource

from core.analysis.metrics import measure
from core.cli.choices import Listed
from core.cli.console import (
    cancel_on_interrupt,
    json_option,
    note,
    print_json,
    print_table,
    progress_bar,
    seed_option,
    workers_option,
)
from core.files import save, write_bytes
from core.files.design_json import to_document
from core.methods.catalogue import METHODS
from core.methods.effort import LONG_SECONDS, describe_seconds, wall_seconds
from core.methods.settings import ENGINES, DesignSettings
from core.model.constellation import Constellation
from core.model.errors import InputError


def _check_output(path: Path) -> None:
    """Find a wrong name before the work, not after it."""
    write_bytes(Constellation(np.array([[1, -1]])), path.suffix)
    if not path.parent.is_dir():
        raise InputError(f"The folder of the output file must exist, and {path.parent} does not.")


@click.command("design", context_settings={"show_default": True})
@click.option("-K", "k", type=int, required=True, help="Complex dimensions, 1 to 12.")
@click.option("-M", "m", type=int, required=True, help="Points, 2 to 256.")
@click.option("--method", type=Listed(METHODS), default=DesignSettings.method)
@click.option("--lambda", "lam", default=DesignSettings.lam, help="cccp: the trade-off factor.")
@click.option("--min-med", default=DesignSettings.min_med, help="mpd and ber: the floor on the MED.")
@click.option("--engine", type=click.Choice(ENGINES), default=DesignSettings.engine, help="cccp and beko.")
@click.option("--min-distance", default=DesignSettings.min_distance, help="cccp and beko: D_E.")
@click.option("--epsilon", default=DesignSettings.epsilon, help="cccp and beko: stop at a step this small.")
@click.option(
    "--max-iterations", default=DesignSettings.max_iterations, help="cccp and beko: the iteration cap."
)
@click.option("--hops", default=DesignSettings.hops, help="med, mpd and ber: shakes per start.")
@click.option("--starts", type=int, help="Random starts.  [default: to suit the size]")
@seed_option
@workers_option
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, dir_okay=False),
    help="Save here, in the suffix's format.",
)
@json_option
@click.pass_context
def command(
    context: click.Context, workers: int | None, output: Path | None, as_json: bool, **values: Any
) -> None:
    """Design a constellation of M points in K complex dimensions. Ctrl-C keeps the best so far."""
    settings = DesignSettings(**values)
    seconds = wall_seconds(settings, workers)
    for name in values:
        stored = "lambda" if name == "lam" else name
        if context.get_parameter_source(name) != ParameterSource.DEFAULT and stored not in settings.recipe():
            note(f"The {settings.method} method does not use --{stored.replace('_', '-')}.")
    if output:
        _check_output(output)
    if seconds > LONG_SECONDS:
        note(f"This may take {describe_seconds(seconds)}; Ctrl-C keeps the best so far.")
    from core.methods.multistart import optimise  # after the checks, so that bad input is refused at once

    with cancel_on_interrupt() as cancel, progress_bar(settings.title) as advance:
        result = optimise(settings, workers=workers, progress=lambda p: advance(p.fraction), cancel=cancel)
    note(result.explanation)
    if as_json:
        print_json(to_document(result.design))
    else:
        metrics = measure(result.design)
        row = (
            result.design.name,
            f"{metrics.med:.4f}",
            f"{metrics.mpd:.4g}",
            f"{metrics.diversity} of {metrics.k}",
        )
        print_table(["Design", "MED", "MPD", "Diversity"], [row])
        click.echo(f"Chosen from {len(result.starts)}: {settings.algorithm.rule}.")
    if output:
        save(result.design, output)
        note(f"Saved to {output}.")
