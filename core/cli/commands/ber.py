"""`conlab ber`."""

from itertools import product
from typing import Any

import click

from core.channels import CHANNELS, LinkSettings
from core.cli.link_options import LinkCommand
from core.cli.simulating import Subject, run_and_report, simulation_options
from core.cli.source import sources_argument
from core.links.coded import with_code
from core.links.links import SingleUserLink
from core.model.constellation import Design, as_constellation


@click.command("ber", cls=LinkCommand, channels=CHANNELS.copy, defaults={"channel": "rayleigh"})
@sources_argument
@click.option(
    "--with-awgn", is_flag=True, help="Simulate the same designs without fading too, as the page does."
)
@simulation_options
def command(designs: list[Design], link_values: dict[str, Any], with_awgn: bool, **options: Any) -> None:
    """Simulate the error rate of one user with ML detection.

    Each SOURCE is a file, gallery:METHOD-KxM or baseline:NAME-KxM.
    """
    subjects, settings = [], LinkSettings(**link_values)
    links = dict.fromkeys([settings.replace(channel="awgn"), settings] if with_awgn else [settings])
    for each, design in product(links, [as_constellation(design, "; use conlab scma") for design in designs]):
        link = with_code(SingleUserLink(design, each))
        title = f"{design.name}: one user, {link.model.label}, ML detection"
        subjects.append(Subject(design, link, title, {"k": design.k, "m": design.m}))
    run_and_report(subjects, **options)
