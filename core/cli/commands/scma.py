"""`conlab scma`."""

from typing import Any

import click

from core.channels import LinkSettings, as_scma_channel
from core.channels.catalogue import scma_channels
from core.cli.choices import Listed
from core.cli.console import note
from core.cli.graph_option import read_graph
from core.cli.link_options import LinkCommand
from core.cli.simulating import Subject, run_and_report, simulation_options
from core.cli.source import sources_argument
from core.links.coded import with_code
from core.links.detectors import DETECTORS
from core.links.links import ScmaLink
from core.links.scma import build_codebook, superimposed_med
from core.model.constellation import Codebook, Design
from core.model.errors import InputError
from core.model.graph import GRAPHS, Graph, format_graph


def _read_graph(text: str | None, k: int) -> Graph:
    if text is None and k != 2:
        raise InputError(
            f"The 4x6 graph needs a design with K = 2, not K = {k}; --graph auto makes one that fits."
        )
    return read_graph("auto" if text is None else text, k)


def _subject(
    design: Design, channel: LinkSettings, graph: str | None, iterations: int, detector: str
) -> Subject:
    chosen = None if isinstance(design, Codebook) else _read_graph(graph, design.k)
    model = as_scma_channel(channel)
    codebook = build_codebook(design, chosen, model)
    link = with_code(ScmaLink(codebook, channel, iterations, detector))
    med = None if model.turns_users else superimposed_med(codebook)
    if med == 0 and not model.per_user:
        note("Different codewords of these users add up to the same signal, so the BER has a floor.")
    title = (
        f"{design.name}: {codebook.users} users on {codebook.resources} resources, {model.label}, "
        f"{detector} with {iterations} iterations{'' if med is None else f', superimposed MED {med:.4f}'}"
    )
    details = {
        "m": codebook.m,
        "graph": codebook.graph.astype(int).tolist(),
        "iterations": iterations,
        "detector": detector,
        "superimposed_med": med,
    }
    return Subject(design, link, title, details)


@click.command("scma", cls=LinkCommand, channels=scma_channels, defaults={"channel": "uplink"})
@sources_argument
@click.option(
    "--graph",
    help=f"{', '.join(GRAPHS)}, auto (a regular graph for any K), a file, or a 0/1 matrix with a row for "
    "each resource such as '110;011'.  [default: 4x6]",
)
@click.option(
    "--iterations", default=ScmaLink.iterations, show_default=True, help="Rounds of message passing."
)
@click.option("--detector", type=Listed(DETECTORS), default=ScmaLink.detector, show_default=True)
@simulation_options
def command(
    designs: list[Design],
    link_values: dict[str, Any],
    graph: str | None,
    iterations: int,
    detector: str,
    **options: Any,
) -> None:
    """Simulate the error rate of SCMA with message passing.

    Each SOURCE is a file, gallery:METHOD-KxM or baseline:NAME-KxM. A constellation is mapped onto the factor
    graph, by default that of the first codebook among the sources; a codebook is taken as it is.
    """
    codebooks, channel = [d for d in designs if isinstance(d, Codebook)], LinkSettings(**link_values)
    if len(codebooks) == len(designs) and graph is not None:
        note("A codebook has its own factor graph, so --graph is not used.")
    if codebooks and graph is None:
        graph = format_graph(codebooks[0].graph)
    run_and_report([_subject(design, channel, graph, iterations, detector) for design in designs], **options)
