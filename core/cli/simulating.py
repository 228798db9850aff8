"""What `conlab ber` and `conlab scma` share: the limits of a simulation, its run and its report."""

from collections.abc import Callable, Sequence
from itertools import cycle, groupby
from pathlib import Path
from typing import Any, NamedTuple

import click

from core.cli.choices import Count, Listed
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
from core.cli.output import Outputs, output_options
from core.figures.error_rates import simulated_figure
from core.files.curves import AXES, ImportedCurve, read_curves
from core.links.coded import AnyLink, CodedLink
from core.links.cost import estimate_seconds
from core.links.curves import BerCurve, BerPoint, BerSettings, fraction_done
from core.links.monte_carlo import simulate
from core.methods.effort import LONG_SECONDS
from core.model.constellation import Design
from core.model.errors import InputError, check_number, check_whole
from core.model.limits import MAX_FILE_BYTES
from core.model.ranges import parse_values
from core.reports.error_rates import bits_per_dimension, curves_origin, error_report, findings, needs_of
from core.reports.report import FORMATS
from core.store.imported import PREFIX, kept_curves


class Subject(NamedTuple):
    """One source, ready to be simulated.

    Parameters
    ----------
    design, link : as it was given, and as it is sent.
    title : the line above its table.
    details : what its JSON has besides the link and the counts.
    """

    design: Design
    link: AnyLink
    title: str
    details: dict[str, Any]


def simulation_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options that `run_and_report` takes."""
    options = [
        click.option(
            "--ebn0",
            default="0:2:20",
            show_default=True,
            help="Eb/N0 in dB: values such as 6,10 or a range. "
            "Several sources may have a list each, divided by |.",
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
        click.option(
            "--target",
            type=float,
            help="The error rate at which curves are compared.  [default: 1e-5; with a code, 1e-2 of blocks]",
        ),
        click.option(
            "--reference", type=int, help="The source, from 1, that gains are over.  [default: Beko's, or 2]"
        ),
        click.option(
            "--overlay",
            "overlays",
            multiple=True,
            metavar="FILE",
            help="Compare with the curves in a table of Eb/N0 and error rates, or in AFF3CT's results.",
        ),
        click.option(
            "--overlay-axis", type=Listed(AXES), help="What that table's first column is, if it does not say."
        ),
        click.option(
            "--overlay-bits",
            type=float,
            help="SNR over Eb/N0 in that table.  [default: the information bits per dimension]",
        ),
        output_options(FORMATS),
        seed_option,
        workers_option,
        json_option,
    ]
    for option in reversed(options):
        function = option(function)
    return function


def _imported(source: str, axis: str | None, bits: float) -> list[ImportedCurve]:
    if source.startswith(PREFIX):
        return kept_curves(source)
    with open(Path(source).expanduser(), "rb") as file:
        curves = read_curves(file.read(MAX_FILE_BYTES + 1), Path(source).name)
    if axis is None and not all(curve.axis for curve in curves):
        raise InputError(
            f"The headings of {source} do not say whether its axis is Eb/N0 or SNR. Which is it? Add "
            "--overlay-axis ebn0 or --overlay-axis snr."
        )
    if any((curve.axis or axis) == "snr" for curve in curves):
        note(f"Took Eb/N0 in {source} as its SNR over {bits:.4g} bits; --overlay-bits changes that.")
    return [curve.on_ebn0(axis, bits) for curve in curves]


def _run(runs: Sequence[tuple[AnyLink, BerSettings]], workers: int | None) -> list[BerCurve]:
    """Simulate with a progress bar; Ctrl-C ends the run and keeps what was counted."""
    seconds = sum(estimate_seconds([link], settings, workers) for link, settings in runs)
    if seconds >= LONG_SECONDS:
        length = "minutes" if seconds < 2 * 3600 else "hours" if seconds < 2 * 86400 else "days"
        note(f"This may take {length}; a lower --max-bits shortens it, and Ctrl-C keeps what was counted.")
    curves: list[BerCurve] = []
    with cancel_on_interrupt() as cancel, progress_bar("Simulating") as show:

        def progress(now: Sequence[BerCurve]) -> None:
            show((len(curves) + len(now) * fraction_done(now)) / len(runs))

        for settings, group in groupby(runs, key=lambda run: run[1]):
            links = [link for link, _ in group]
            curves += simulate(links, settings, workers=workers, cancel=cancel, progress=progress)
    if not all(curve.finished for curve in curves):
        note("Cancelled; these are the counts so far.")
    return curves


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


def _print_curve(curve: BerCurve, title: str) -> None:
    columns = ["bits", "errors", "BER", "95% interval", "SER"]
    if isinstance(curve.link, CodedLink):
        title = f"{title}, {curve.link.code.title}"
        columns = ["blocks", "errors", "BLER", "95% interval", "BER", "95% interval"]
    click.echo(title)
    print_table(["Eb/N0 dB", *columns, "stop"], map(_row, curve.points))


def _as_json(curve: BerCurve, details: dict[str, Any]) -> dict[str, Any]:
    link, settings = curve.link, curve.settings
    details = details | _code_details(link) if isinstance(link, CodedLink) else details
    limits = {"min_errors": settings.min_errors, "max_bits": settings.max_bits, "seed": settings.seed}
    settings_used = link.settings.as_dict()
    about = {"name": link.design.name, **settings_used, "link": settings_used}
    return about | details | limits | {"points": [point.as_dict() for point in curve.points]}


def run_and_report(
    subjects: Sequence[Subject],
    *,
    ebn0: str,
    target: float | None,
    reference: int | None,
    overlays: Sequence[str],
    overlay_axis: str | None,
    overlay_bits: float | None,
    outputs: Outputs,
    workers: int | None,
    as_json: bool,
    **limits: Any,
) -> None:
    """Print each curve. Several, or one with an overlay, are followed by the Eb/N0 that each needs."""
    links, lists = [subject.link for subject in subjects], ebn0.split("|")
    designs = [subject.design for subject in subjects if subject.link.settings == links[-1].settings]
    if len(lists) not in (1, len(links)):
        raise InputError(f"--ebn0 has {len(lists)} lists, but there are {len(links)} curves.")
    settings = [BerSettings(ebn0_db=parse_values(text, "Eb/N0"), **limits) for text in lists]
    target = (1e-2 if isinstance(links[0], CodedLink) else 1e-5) if target is None else target
    check_number("The target error rate", target, 1e-12, 0.1)
    if reference is not None:
        check_whole("--reference", reference, 1, len(designs))
    bits = bits_per_dimension(links[-len(designs)]) if overlay_bits is None else overlay_bits
    imported = [curve for source in overlays for curve in _imported(source, overlay_axis, bits)]
    curves = _run(list(zip(links, cycle(settings))), workers)
    compared = len(curves) > 1 or bool(imported)
    needs = (
        needs_of(curves, target, imported, reference and reference - 1) if compared or outputs.paths else []
    )
    if as_json:
        each = [_as_json(curve, subject.details) for curve, subject in zip(curves, subjects, strict=True)]
        summary = {"target": target, "summary": [need.as_dict() for need in needs]} if compared else {}
        print_json((each[0] if len(each) == 1 else {"curves": each}) | summary)
    else:
        for curve, subject in zip(curves, subjects, strict=True):
            _print_curve(curve, subject.title)
            if compared:
                click.echo()
        if compared:
            click.echo("\n".join(findings(needs, target)))
    if outputs.paths:
        figure = simulated_figure(curves, target, imported) if outputs.want_figure else None
        origin = curves_origin(curves, designs, target)
        outputs.write(error_report(curves, target, needs, origin, figure))
