"""`conlab ber`."""

import click

from core.channels import CHANNELS
from core.cli.choices import Listed
from core.cli.link_options import add_code, link_options, report, run_link, settings_from
from core.cli.source import source_argument
from core.links.links import SingleUserLink
from core.model.constellation import Codebook, Design
from core.model.errors import InputError


@click.command("ber")
@source_argument
@click.option("--channel", type=Listed(CHANNELS), default="rayleigh", show_default=True)
@link_options
def command(
    design: Design,
    channel: str,
    rice_factor: float | None,
    antennas: int | None,
    code_rate: float | None,
    block: int | None,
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
    link = add_code(
        SingleUserLink(design, channel, rice_factor=rice_factor, antennas=antennas), code_rate, block
    )
    title = f"{design.name}: one user, {link.model.label}, ML detection"
    report(run_link(link, settings, workers), title, {"k": design.k, "m": design.m}, as_json)
