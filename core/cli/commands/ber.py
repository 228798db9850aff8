"""`conlab ber`."""

import click

from core.cli.link_options import link_options, report, run_link, settings_from
from core.cli.source import source_argument
from core.links.links import SINGLE_USER_CHANNELS, SingleUserLink
from core.model.constellation import Codebook, Design
from core.model.errors import InputError


@click.command("ber")
@source_argument
@click.option("--channel", type=click.Choice(SINGLE_USER_CHANNELS), default="rayleigh", show_default=True)
@link_options
def command(
    design: Design,
    channel: str,
    ebn0: str,
    min_errors: int,
    max_bits: int,
    seed: int,
    workers: int | None,
    as_json: bool,
) -> None:
    """Simulate the error rate of one user with ML detection.

    SOURCE is a file, gallery:METHOD-KxM or baseline:NAME-KxM.
    """
    settings = settings_from(ebn0, min_errors, max_bits, seed)
    if isinstance(design, Codebook):
        raise InputError(
            f"ber takes a constellation, not a codebook of {design.users} users; use conlab scma."
        )
    curve = run_link(SingleUserLink(design, channel), settings, workers)
    report(
        curve, f"{design.name}: one user, {channel}, ML detection", {"k": design.k, "m": design.m}, as_json
    )
