"""`conlab scma`."""

import click

from core.channels import SCMA_CHANNELS, as_scma_channel
from core.cli.choices import Listed
from core.cli.console import note
from core.cli.graph_option import read_graph
from core.cli.link_options import add_code, link_options, report, run_link, settings_from
from core.cli.source import source_argument
from core.links.detectors import DETECTORS
from core.links.links import ScmaLink
from core.links.scma import build_codebook, superimposed_med
from core.model.constellation import Codebook, Design
from core.model.errors import InputError
from core.model.graph import GRAPHS, Graph


def _read_graph(text: str | None, k: int) -> Graph:
    if text is None and k != 2:
        raise InputError(
            f"The 4x6 graph needs a design with K = 2, not K = {k}; --graph auto makes one that fits."
        )
    return read_graph("auto" if text is None else text, k)


@click.command("scma")
@source_argument
@click.option("--channel", type=Listed(SCMA_CHANNELS), default="uplink", show_default=True)
@click.option(
    "--graph",
    help=f"{', '.join(GRAPHS)}, auto (a regular graph for any K), a file, or a 0/1 matrix with a row for "
    "each resource such as '110;011'.  [default: 4x6]",
)
@click.option(
    "--iterations", default=ScmaLink.iterations, show_default=True, help="Rounds of message passing."
)
@click.option("--detector", type=Listed(DETECTORS), default=ScmaLink.detector, show_default=True)
@link_options
def command(
    design: Design,
    channel: str,
    graph: str | None,
    iterations: int,
    detector: str,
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
    """Simulate the error rate of SCMA with message passing.

    SOURCE is a file, gallery:METHOD-KxM or baseline:NAME-KxM. A constellation is mapped onto the factor
    graph; a codebook is taken as it is.
    """
    settings = settings_from(ebn0, min_errors, max_bits, seed)
    if isinstance(design, Codebook) and graph is not None:
        note("A codebook has its own factor graph, so --graph is not used.")
    chosen = None if isinstance(design, Codebook) else _read_graph(graph, design.k)
    model = as_scma_channel(channel, rice_factor=rice_factor, antennas=antennas)
    codebook = build_codebook(design, chosen, model)
    link = add_code(ScmaLink(codebook, model, iterations, detector), code_rate, block)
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
    report(run_link(link, settings, workers), title, details, as_json)
