"""`conlab information`: the bits that a design can carry."""

import math
from dataclasses import asdict
from typing import Any

import click

from core.analysis.information import Information
from core.channels import CHANNELS, LinkSettings
from core.channels.catalogue import all_channels
from core.cli.choices import Listed
from core.cli.console import (
    cancel_on_interrupt,
    json_option,
    note,
    print_json,
    print_table,
    progress_bar,
    workers_option,
)
from core.cli.link_options import LinkCommand
from core.cli.source import source_argument
from core.links.curves import BerSettings
from core.links.detectors import DETECTORS
from core.links.information import link_ebn0_for_rate, link_information
from core.links.links import Link, ScmaLink, SingleUserLink
from core.links.scma import build_codebook
from core.model.constellation import Codebook, Design
from core.model.ranges import parse_values

_COLUMNS = {"mi": "MI", "gmi": "GMI", "gaussian_limit": "Gaussian limit"}


def _link(design: Design, link_values: dict[str, Any], iterations: int, detector: str) -> Link:
    usual = "uplink" if isinstance(design, Codebook) else "rayleigh"
    settings = LinkSettings(**{"channel": usual} | link_values)
    if settings.channel in CHANNELS and not isinstance(design, Codebook):
        return SingleUserLink(design, settings)
    return ScmaLink(build_codebook(design, None, settings), settings, iterations, detector)


@click.command("information", cls=LinkCommand, channels=all_channels)
@source_argument
@click.option("--ebn0", default="-6:2:20", show_default=True, help="Eb/N0 in dB, on the axis with no code.")
@click.option("--iterations", default=ScmaLink.iterations, show_default=True, help="For SCMA, rounds of MPA.")
@click.option("--detector", type=Listed(DETECTORS), default=ScmaLink.detector, show_default=True)
@workers_option
@json_option
def command(design: Design, ebn0: str, workers: int | None, as_json: bool, **settings: Any) -> None:
    """Show the mutual information (MI) and the GMI of a design.

    SOURCE is a file, gallery:METHOD-KxM or baseline:NAME-KxM. MI is the most that any code can carry, and
    GMI the most that a binary code with a bitwise decoder can carry. For SCMA it shows the GMI of the
    detector's output, for the average user. With a code rate, it also finds the Eb/N0 that an ideal code
    needs.

    The channel is rayleigh, or uplink for a codebook, unless you name one. With uplink or downlink, a
    constellation is first mapped onto the default factor graph.
    """
    values = BerSettings(ebn0_db=parse_values(ebn0, "Eb/N0")).ebn0_db
    link, points, needed = _link(design, **settings), list[Information](), None
    code_rate = link.coding.code_rate
    with cancel_on_interrupt() as cancel, progress_bar("Computing") as show:
        for value in values:
            point = link_information(link, value, workers=workers, cancel=cancel)
            if cancel.is_set():
                break
            points.append(point)
            show(len(points) / (len(values) + (3 if code_rate else 0)))
        if code_rate and not cancel.is_set():
            needed = link_ebn0_for_rate(link, code_rate, workers=workers, cancel=cancel)
    if cancel.is_set():
        needed = None
        note("Cancelled; these are the points so far.")
    if as_json:
        about = {"name": design.name, "m": design.m, "users": link.users, "channel": link.channel}
        rate = {"code_rate": code_rate, "needed_ebn0_db": None if needed == math.inf else needed}
        rows = [asdict(point) for point in points]
        print_json(link.model.settings | about | (rate if code_rate else {}) | {"points": rows})
        return
    whose = " for each user" if isinstance(link, ScmaLink) else ""
    click.echo(f"{design.name}: {link.model.label}; bits a symbol{whose}")
    names = [name for name in _COLUMNS if all(getattr(point, name) is not None for point in points)]
    print_table(
        ["Eb/N0 dB", *map(_COLUMNS.__getitem__, names)],
        ([f"{p.ebn0_db:g}", *(f"{getattr(p, name):.3f}" for name in names)] for p in points),
    )
    if needed == math.inf:
        click.echo(f"The GMI does not carry a code of rate {code_rate:.3g} at any Eb/N0.")
    elif needed is not None:
        click.echo(
            f"An ideal code of rate {code_rate:.3g} needs an Eb/N0 of {needed:.2f} dB, where Eb is the "
            "energy of an information bit."
        )
