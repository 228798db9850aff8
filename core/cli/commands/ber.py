"""`conlab ber`."""

from typing import Any

import click

from core.channels import CHANNELS, LinkSettings
from core.cli.link_options import LinkCommand
from core.cli.simulating import report, run_link, settings_from, simulation_options
from core.cli.source import source_argument
from core.links.coded import with_code
from core.links.links import SingleUserLink
from core.model.constellation import Design, as_constellation


@click.command("ber", cls=LinkCommand, channels=CHANNELS.copy, defaults={"channel": "rayleigh"})
@source_argument
@simulation_options
def command(
    design: Design, link_values: dict[str, Any], workers: int | None, as_json: bool, **limits: Any
) -> None:
    """Simulate the error rate of one user with ML detection.

    SOURCE is a file, gallery:METHOD-KxM or baseline:NAME-KxM.
    """
    settings, design = settings_from(**limits), as_constellation(design, "; use conlab scma")
    link = with_code(SingleUserLink(design, LinkSettings(**link_values)))
    title = f"{design.name}: one user, {link.model.label}, ML detection"
    report(run_link(link, settings, workers), title, {"k": design.k, "m": design.m}, as_json)
