"""`conlab design`: compute one constellation."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click
import numpy as np
from click.core import ParameterSource

from core.analysis.metrics import measure
from core.channels import CHANNELS
from core.cli.choices import Listed, Rate
from core.cli.console import (
    cancel_on_interrupt,
    check_output,
    json_option,
    note,
    print_json,
    print_table,
    progress_bar,
    seed_option,
    workers_option,
)
from core.files import ReadOptions, save
from core.files.design_json import to_document
from core.methods.catalogue import METHODS
from core.methods.effort import LONG_SECONDS, describe_seconds, wall_seconds
from core.methods.settings import ENGINES, DesignSettings
from core.model.constellation import Constellation
from core.model.errors import InputError
from core.store.sources import read_source


def _setting(flag: str, name: str, help: str, **more: Any) -> Any:
    """An option for a field of `DesignSettings`, whose help names the methods that use it."""
    users = ", ".join(method.name for method in METHODS.values() if name in method.parameters)
    return click.option(
        flag, name, default=getattr(DesignSettings, name), help=f"{help} For {users}.", **more
    )


def _read_start(source: str, k: int | None) -> Constellation:
    reading = read_source(source, ReadOptions(k=k))
    for sentence in reading.notes:
        note(sentence)
    if not isinstance(reading.design, Constellation):
        raise InputError(f"{source} is a codebook, so improve it with conlab codebook --start.")
    return reading.design


def _row(design: Constellation, settings: DesignSettings) -> dict[str, str]:
    """A method that chooses labels is after an Eb/N0, which the distances do not show."""
    metrics, method = measure(design), settings.algorithm
    row = {"Design": design.name, "MED": f"{metrics.med:.4f}", "MPD": f"{metrics.mpd:.4g}"}
    row["Diversity"] = f"{metrics.diversity} of {metrics.k}"
    return row | ({method.objective: f"{-method.score(design, settings):.2f}"} if method.needs_labels else {})


@click.command("design", context_settings={"show_default": True})
@click.option("-K", "k", type=int, help="The number of complex dimensions, 1 to 12.")
@click.option("-M", "m", type=int, help="The number of points, 2 to 256.")
@click.option("--method", type=Listed(METHODS), default=DesignSettings.method)
@click.option("--start", metavar="SOURCE", help="Improve this design, which also gives K and M.")
@_setting("--lambda", "lam", "The trade-off factor λ.")
@_setting("--min-med", "min_med", "The least MED that the design may have.")
@_setting("--channel", "channel", "The channel to design for.", type=Listed(CHANNELS))
@_setting("--rice-factor", "rice_factor", "The Rice factor, a power ratio and not dB.", type=float)
@_setting("--antennas", "antennas", "The number of receive antennas.")
@_setting("--code-rate", "code_rate", "The code rate, such as 1/2 or 0.8.", type=Rate())
@_setting("--engine", "engine", "The solver of each step.", type=click.Choice(ENGINES))
@_setting("--min-distance", "min_distance", "The paper's D_E. The trade-off depends on λ·D_E.")
@_setting("--epsilon", "epsilon", "Stop at a step this small.")
@_setting("--max-iterations", "max_iterations", "The iteration limit.")
@_setting("--hops", "hops", "How often each start is perturbed and optimised again.")
@click.option("--starts", type=int, help="The number of random starts.  [default: to suit the size]")
@seed_option
@workers_option
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, dir_okay=False),
    help="Save the design here, in the format of the suffix.",
)
@json_option
@click.pass_context
def command(
    context: click.Context,
    start: str | None,
    workers: int | None,
    output: Path | None,
    as_json: bool,
    **values: Any,
) -> None:
    """Design a constellation of M points in K complex dimensions. Ctrl-C keeps the best so far."""
    given = None if start is None else _read_start(start, values["k"])
    for name in ("k", "m"):
        if values[name] is None and given is None:
            raise InputError(
                f"A design needs -{name.upper()}, as in -K 2 -M 16, or a design to --start from."
            )
        values[name] = getattr(given, name) if values[name] is None else values[name]
    settings = DesignSettings(**values)
    if given and not settings.algorithm.random:
        settings = replace(settings, starts=settings.starts or 1)
    seconds = wall_seconds(settings, workers)
    used = ("k", "m", "method", "starts", "seed", *settings.algorithm.parameters)
    for option in context.command.params:
        typed = context.get_parameter_source(option.name or "") != ParameterSource.DEFAULT
        if typed and option.name in values and option.name not in used:
            note(f"The {settings.method} method does not use {option.opts[0]}.")
    if output:
        check_output(output, Constellation(np.array([[1, -1]])))
    if seconds > LONG_SECONDS:
        note(f"This may take {describe_seconds(seconds)}; Ctrl-C keeps the best so far.")
    from core.methods.multistart import optimise  # after the checks, so that bad input is refused at once

    with cancel_on_interrupt() as cancel, progress_bar(settings.title) as advance:
        result = optimise(
            settings, workers=workers, progress=lambda p: advance(p.fraction), cancel=cancel, start_from=given
        )
    note(result.explanation)
    if as_json:
        print_json(to_document(result.design))
    else:
        rows = [_row(design, settings) for design in (given, result.design) if design]
        print_table(list(rows[0]), [list(row.values()) for row in rows])
        if len(result.starts) > 1:
            click.echo(f"Of {len(result.starts):,} starts, the one chosen has {settings.algorithm.rule}.")
    if output:
        save(result.design, output)
        note(f"Saved to {output}.")
