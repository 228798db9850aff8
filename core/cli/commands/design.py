"""`conlab design`: compute one constellation."""

import math
from dataclasses import replace
from typing import Any

import click
from click.core import ParameterSource

from core.analysis.metrics import measure
from core.analysis.required import required_ebn0
from core.channels import CHANNELS, LinkSettings
from core.channels.coding import Coding
from core.cli.choices import Listed
from core.cli.console import note, print_table
from core.cli.link_options import LinkCommand
from core.cli.searching import note_unused, read_start, run_search, search_options
from core.methods.catalogue import METHODS
from core.methods.results import DesignResult
from core.methods.settings import ENGINES, DesignSettings
from core.model.constellation import Constellation, as_constellation, as_design
from core.model.errors import InputError
from core.model.parameters import parameters_of

_LINK_DEFAULTS = {name: getattr(DesignSettings, name) for name in DesignSettings.shortcut_names}


def _setting(flag: str, name: str, help: str, **more: Any) -> Any:
    """An option for a field of `DesignSettings`, whose help names the methods that use it."""
    users = ", ".join(method.name for method in METHODS.values() if name in method.parameters)
    return click.option(
        flag, name, default=getattr(DesignSettings, name), help=f"{help} For {users}.", **more
    )


def _row(design: Constellation, settings: DesignSettings) -> dict[str, str]:
    """A method that chooses labels is after an Eb/N0, which the distances do not show."""
    metrics, method = measure(design), settings.algorithm
    row = {"Design": design.name, "MED": f"{metrics.med:.4f}", "MPD": f"{metrics.mpd:.4g}"}
    row["Diversity"] = f"{metrics.diversity} of {metrics.k}"
    if method.needs_labels:
        needed_db = required_ebn0(design, settings.used_link).db
        row["Eb/N0 needed (dB)"] = f"{needed_db:.2f}" if needed_db < math.inf else "never reached"
    return row


def _show(result: DesignResult, given: Constellation | None) -> None:
    rows = [_row(design, result.settings) for design in (given, result.design) if design]
    print_table(list(rows[0]), [list(row.values()) for row in rows])
    if len(result.starts) > 1:
        click.echo(f"Of {len(result.starts):,} starts, the one chosen has {result.settings.algorithm.rule}.")


@click.command(
    "design",
    cls=LinkCommand,
    channels=CHANNELS.copy,
    defaults=_LINK_DEFAULTS,
    without=tuple(own.name for own in parameters_of(Coding) if own.name not in _LINK_DEFAULTS),
    context_settings={"show_default": True},
)
@click.option("-K", "k", type=int, help="The number of complex dimensions, 1 to 12.")
@click.option("-M", "m", type=int, help="The number of points, 2 to 256.")
@click.option("--method", type=Listed(METHODS), default=DesignSettings.method)
@click.option("--start", metavar="SOURCE", help="Improve this design, which also gives K and M.")
@_setting("--lambda", "lam", "The trade-off factor λ.")
@_setting("--min-med", "min_med", "The least MED that the design may have.")
@_setting("--engine", "engine", "The solver of each step.", type=click.Choice(ENGINES))
@_setting("--min-distance", "min_distance", "The paper's D_E. The trade-off depends on λ·D_E.")
@_setting("--epsilon", "epsilon", "Stop at a step this small.")
@_setting("--max-iterations", "max_iterations", "The iteration limit.")
@_setting("--hops", "hops", "How often each start is perturbed and optimised again.")
@search_options
@click.pass_context
def command(context: click.Context, start: str | None, link_values: dict[str, Any], **values: Any) -> None:
    """Design a constellation of M points in K complex dimensions. Ctrl-C keeps the best so far.

    The methods ber and gmi design for the link that --channel and the options after it describe.
    """
    run = {name: values.pop(name) for name in ("workers", "output", "as_json")}
    if given := read_start(start, k=values["k"]):
        given = as_constellation(given, "; improve that with conlab codebook --start")
    for name in ("k", "m"):
        if values[name] is None and given is None:
            raise InputError(
                f"A design needs -{name.upper()}, as in -K 2 -M 16, or a design to --start from."
            )
        values[name] = getattr(given, name) if values[name] is None else values[name]
    settings = DesignSettings(link=LinkSettings(**link_values), **values)
    if given and not settings.algorithm.random:
        settings = replace(settings, starts=settings.starts or 1)
    who = f"The {settings.method} method"
    used = ("k", "m", "method", "starts", "seed", *settings.algorithm.parameters)
    for option in context.command.params:
        typed = context.get_parameter_source(option.name or "") != ParameterSource.DEFAULT
        if typed and option.name in values and option.name not in used:
            note(f"{who} does not use {option.opts[0]}.")
    if context.get_parameter_source("link_channel") == ParameterSource.DEFAULT:
        del link_values["channel"]
    note_unused(who, settings, link_values)
    run_search(settings, given, as_design([[1, -1]]), _show, **run)
