"""What `conlab ber` and `conlab scma` share: their options, the run and the report."""

from collections.abc import Callable
from typing import Any

import click

from core.channels.channel import MAX_ANTENNAS
from core.channels.rician import Rician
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
from core.links.cost import estimate_seconds
from core.links.curves import BerCurve, BerPoint, BerSettings, fraction_done
from core.links.links import Link
from core.links.monte_carlo import simulate
from core.methods.effort import LONG_SECONDS
from core.model.ranges import parse_values


def link_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options that the link, `settings_from` and `run_link` take."""
    options = [
        click.option(
            "--rice-factor",
            type=float,
            help="The power of the line of sight over the scattered power; a ratio, not dB.  "
            f"[default: {Rician.rice_factor:g} for rician, otherwise 0]",
        ),
        click.option("--antennas", type=int, help=f"Receive antennas, 1 to {MAX_ANTENNAS}.  [default: 1]"),
        click.option(
            "--ebn0", default="0:2:20", show_default=True, help="Eb/N0 in dB: values such as 6,10 or a range."
        ),
        click.option(
            "--min-errors",
            type=Count(),
            default=BerSettings.min_errors,
            show_default=True,
            help="End a point at this many bit errors.",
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


def run_link(link: Link, settings: BerSettings, workers: int | None) -> BerCurve:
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


def _row(point: BerPoint) -> list[str]:
    return [
        f"{point.ebn0_db:g}",
        f"{point.bits:,}",
        f"{point.bit_errors:,}",
        f"{point.ber:.3e}" if point.bit_errors else f"< {point.ci_high:.1e}",
        f"{point.ci_low:.2e} to {point.ci_high:.2e}",
        f"{point.ser:.3e}",
        point.stop,
    ]


def report(curve: BerCurve, title: str, details: dict[str, Any], as_json: bool) -> None:
    """Print a table under `title`, or JSON with `details` beside the points."""
    link, settings = curve.link, curve.settings
    if as_json:
        limits = {"min_errors": settings.min_errors, "max_bits": settings.max_bits, "seed": settings.seed}
        points = [point.as_dict() for point in curve.points]
        channel = {"channel": link.channel, **link.model.settings}
        print_json({"name": link.design.name, **channel, **details, **limits, "points": points})
    else:
        click.echo(title)
        print_table(
            ["Eb/N0 dB", "bits", "errors", "BER", "95% interval", "SER", "stop"], map(_row, curve.points)
        )
