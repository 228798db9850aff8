"""What `conlab ber` and `conlab scma` share: the limits of a simulation, its run and its report."""

from collections.abc import Callable
from typing import Any

import click

from core.cli.choices import Count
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
from core.links.coded import AnyLink, CodedLink
from core.links.cost import estimate_seconds
from core.links.curves import BerCurve, BerPoint, BerSettings, fraction_done
from core.links.monte_carlo import simulate
from core.methods.effort import LONG_SECONDS
from core.model.ranges import parse_values


def simulation_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options that `settings_from`, `run_link` and `report` take."""
    options = [
        click.option(
            "--ebn0", default="0:2:20", show_default=True, help="Eb/N0 in dB: values such as 6,10 or a range."
        ),
        click.option(
            "--min-errors",
            type=Count(),
            default=BerSettings.min_errors,
            show_default=True,
            help="End a point at this many bit errors, or block errors with a code.",
        ),
        click.option(
            "--max-bits",
            type=Count(),
            default=BerSettings.max_bits,
            show_default=True,
            help="Or at this many bits, if that comes first.",
        ),
        seed_option,
        workers_option,
        json_option,
    ]
    for option in reversed(options):
        function = option(function)
    return function


def settings_from(ebn0: str, min_errors: int, max_bits: int, seed: int) -> BerSettings:
    return BerSettings(
        ebn0_db=parse_values(ebn0, "Eb/N0"), min_errors=min_errors, max_bits=max_bits, seed=seed
    )


def run_link(link: AnyLink, settings: BerSettings, workers: int | None) -> BerCurve:
    """Simulate with a progress bar; Ctrl-C ends the run and keeps what was counted."""
    seconds = estimate_seconds([link], settings, workers)
    if seconds >= LONG_SECONDS:
        length = "minutes" if seconds < 2 * 3600 else "hours" if seconds < 2 * 86400 else "days"
        note(f"This may take {length}; a lower --max-bits shortens it, and Ctrl-C keeps what was counted.")
    with cancel_on_interrupt() as cancel, progress_bar("Simulating") as show:
        (curve,) = simulate(
            [link],
            settings,
            workers=workers,
            cancel=cancel,
            progress=lambda curves: show(fraction_done(curves)),
        )
    if not curve.finished:
        note("Cancelled; these are the counts so far.")
    return curve


def _rate_cells(errors: int, trials: int, low: float | None, high: float | None) -> list[str]:
    rate = f"{errors / trials:.3e}" if errors else f"< {high:.1e}"
    return [f"{trials:,}", f"{errors:,}", rate, f"{low:.2e} to {high:.2e}"]


def _row(point: BerPoint) -> list[str]:
    bits = _rate_cells(point.bit_errors, point.bits, *point.interval)
    if point.coded:
        cells = _rate_cells(point.block_errors, point.blocks, *point.bler_interval) + bits[2:]
    else:
        cells = [*bits, f"{point.ser:.3e}"]
    return [f"{point.ebn0_db:g}", *cells, point.stop]


def _code_details(link: CodedLink) -> dict[str, Any]:
    sizes = {name: getattr(link.code, name) for name in ("length", "rate", "base_graph", "lifting")}
    code = sizes | {"decoder_iterations": link.decoder_iterations}
    return {"code": code}


def report(curve: BerCurve, title: str, details: dict[str, Any], as_json: bool) -> None:
    """Print a table under `title`, or JSON with `details` beside the points."""
    link, settings = curve.link, curve.settings
    columns = ["bits", "errors", "BER", "95% interval", "SER"]
    if isinstance(link, CodedLink):
        title, details = f"{title}, {link.code.title}", details | _code_details(link)
        columns = ["blocks", "errors", "BLER", "95% interval", "BER", "95% interval"]
    if as_json:
        limits = {"min_errors": settings.min_errors, "max_bits": settings.max_bits, "seed": settings.seed}
        points = [point.as_dict() for point in curve.points]
        settings_used = link.settings.as_dict()
        about = {"name": link.design.name, **settings_used, "link": settings_used}
        print_json(about | details | limits | {"points": points})
    else:
        click.echo(title)
        print_table(["Eb/N0 dB", *columns, "stop"], map(_row, curve.points))
