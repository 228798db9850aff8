"""`conlab choose`: the ranking of the pages Compare and SCMA."""

import math
from functools import partial
from typing import Any

import click

from core.channels import CHANNELS, LinkSettings
from core.channels.catalogue import all_channels
from core.cli.choices import Listed
from core.cli.console import json_option, print_json, print_table, progress_bar
from core.cli.link_options import LinkCommand
from core.cli.output import Outputs, output_options
from core.cli.source import source_argument
from core.links.curves import fraction_done
from core.links.detectors import DETECTORS
from core.model.constellation import Codebook, Design, bits_per_symbol
from core.model.errors import InputError, check_number, check_whole
from core.model.graph import GRAPHS, format_graph, parse_graph
from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M
from core.reports.origin import size_of, source_of
from core.reports.ranking import ranking_report
from core.reports.report import TABLE_FORMATS
from core.studies.comparison import usual_designs
from core.studies.gains import Decibels
from core.studies.ranking.confirm import confirming_runs, outcome
from core.studies.ranking.table import Ranking, cells, rank, stock, with_others
from core.studies.ranking.verdict import basis, verdict
from core.studies.simulations import simulate_runs
from core.studies.systems import System, fits, graph_to_suit, link_for, rivals


def _first(designs: list[Design], k: int | None, m: int | None, scma: bool) -> list[Design]:
    """The SOURCEs, which must have the size that was asked for; or with none, a built-in design of it."""
    for design in designs:
        if m not in (None, design.m):
            raise InputError(f"“{design.name}” has {size_of(design)}, which is not M = {m}.")
    if designs:
        return designs
    size = 2 if k is None else k, (4 if scma else 16) if m is None else m
    check_whole("K", size[0], 1, MAX_DESIGN_K)
    check_whole("M", size[1], 2, MAX_DESIGN_M)
    bits_per_symbol(size[1])
    return usual_designs(*size)[:1]


def _candidates(designs: list[Design], link: LinkSettings, system: System | None, only: bool) -> list[Design]:
    shapes = [link_for(design, link, system).design.points.shape for design in designs]
    if len(set(shapes)) > 1:
        raise InputError("Only designs of one size can be ranked together; rank each size by itself.")
    if only:
        return designs
    fitting = [rival for rival in (rivals(designs) if system else ()) if fits(rival, link, system)]
    return with_others([*designs, *fitting], stock(shapes[0]).values())


def _confirm(ranking: Ranking) -> dict[str, Decibels | None]:
    runs = confirming_runs(ranking)
    with progress_bar("Simulating") as show:
        curves = simulate_runs(runs, progress=lambda now: show(fraction_done(now))) if runs else []
    return {run.link.design.name: run.needed(curve) for run, curve in zip(runs, curves, strict=True)}


def _as_json(
    ranking: Ranking, sources: dict[str, str], simulated: dict[str, Decibels | None]
) -> dict[str, Any]:
    def figures(prefix: str, value: Decibels | None) -> dict[str, float | None]:
        known = value is not None and value.db < math.inf
        return {f"{prefix}ebn0_db": value.db if value and known else None} | {
            f"{prefix}margin_db": value.margin_db if value and known else None
        }

    def source(design: Design) -> str:
        return sources.get(design.name) or source_of(design)

    rows = [
        {
            "source": source(design),
            "name": design.name,
            **figures("", value),
            "papr_db": ranking.papr_db(design),
        }
        | (figures("simulated_", simulated[design.name]) if design.name in simulated else {})
        for design, value in [*ranking.entries, *((design, None) for design in ranking.lacking)]
    ]
    choice = ranking.choice and source(ranking.choice.design)
    return {"link": ranking.link.as_dict(), "target": ranking.target, "choice": choice, "ranking": rows}


@click.command("choose", cls=LinkCommand, channels=all_channels)
@partial(source_argument, many=True, required=False)
@click.option("-M", "m", type=int, help="Points.  [default: 16, for SCMA 4, or that of the sources]")
@click.option("--only", is_flag=True, help="Rank the sources alone, without the gallery and the baselines.")
@click.option(
    "--target", type=float, help="The BER to reach; with a code, the block error rate of --confirm."
)
@click.option("--confirm", is_flag=True, help="Simulate the three best designs and plain QAM.")
@click.option("--scma", is_flag=True, help="Rank for SCMA. A codebook, uplink or downlink implies this.")
@click.option("--graph", help=f"For SCMA: {', '.join(GRAPHS)}, or rows such as 110;011.")
@click.option("--iterations", default=System().iterations, show_default=True, help="For SCMA, rounds of MPA.")
@click.option("--detector", type=Listed(DETECTORS), default=System().detector, show_default=True)
@json_option
@output_options([*TABLE_FORMATS, ".html", ".bib"])
def command(designs: list[Design], link_values: dict[str, Any], outputs: Outputs, **options: Any) -> None:
    """Rank designs by the Eb/N0 that they need on a link.

    Each SOURCE, which is a file, gallery:METHOD-KxM or baseline:NAME-KxM, is ranked with the gallery's
    designs and the baselines of its size. With no SOURCE, -K and -M give the size, and K is 2 by default. The
    channel is rayleigh by default, and for SCMA uplink.
    """
    given = click.get_current_context().params
    typed = dict(zip((design.name for design in designs), given["source"], strict=True))
    graph, system = options["graph"], None
    scma = options["scma"] or graph or link_values.get("channel", "awgn") not in CHANNELS
    if scma := bool(scma or any(isinstance(design, Codebook) for design in designs)):
        chosen = graph and format_graph(GRAPHS[graph] if graph in GRAPHS else parse_graph(graph))
        system = System(graph_to_suit(designs) or chosen, options["iterations"], options["detector"])
    link = LinkSettings(**{"channel": "uplink" if scma else "rayleigh"} | link_values)
    if options["target"] is not None:
        check_number("The target error rate", options["target"], 1e-12, 0.1)
    listed = _first(designs, given["read_k"], options["m"], scma)
    with progress_bar("Ranking") as show:
        ranking = rank(
            _candidates(listed, link, system, options["only"]), link, options["target"], system, show
        )
    simulated = _confirm(ranking) if options["confirm"] else {}
    if options["as_json"]:
        print_json(_as_json(ranking, typed, simulated))
    else:
        click.echo(f"{link.label}\n{verdict(ranking)}")
        table = cells(ranking.to_frame(simulated))
        print_table([*table], table.to_numpy().tolist())
        click.echo(f"{outcome(ranking, simulated)} {basis(ranking)}" if simulated else basis(ranking))
    outputs.write(ranking_report(ranking, simulated))
