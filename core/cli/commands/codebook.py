"""`conlab codebook`: design the codebooks of all users together."""

from typing import Any

import click

from core.channels import SCMA_CHANNELS
from core.channels.coding import Coding
from core.cli.choices import Listed
from core.cli.console import print_table
from core.cli.graph_option import read_graph
from core.cli.link_options import LinkCommand
from core.cli.searching import note_unused, read_start, run_search, search_options
from core.methods.joint.goals import GOALS
from core.methods.joint.results import CodebookResult
from core.methods.joint.settings import POWERS, CodebookSettings
from core.model.constellation import Codebook, Design, as_design
from core.model.graph import GRAPHS, default_graph
from core.model.parameters import parameters_of
from core.store.published import codebook_record
from core.studies.codebooks import user_figures


def _settings(given: Design | None, graph: str | None, m: int | None, **values: Any) -> CodebookSettings:
    """A starting design gives the graph and M where they are not typed."""
    if graph is not None:
        matrix = read_graph(graph, getattr(given, "k", 2))
    elif isinstance(given, Codebook):
        users = sorted(given.graph.T.tolist())
        matrix = next((g for g in GRAPHS.values() if sorted(g.T.tolist()) == users), given.graph)
    else:
        matrix = default_graph(given.k if given else 2)
    return CodebookSettings(graph=matrix, m=(given or CodebookSettings).m if m is None else m, **values)


def _print_result(result: CodebookResult, given: Design | None) -> None:
    settings, goal = result.settings, result.settings.objective
    rows = [(result.design.name, result.score)]
    if given is not None and result.start_score is not None:
        rows.append((f"The start, {given.name}", result.start_score))
    if record := codebook_record(settings):
        rows.append((f"The best public file that we found, by {record.authors}", record.score))
    print_table(
        ["Codebook", goal.score_title],
        [(" ".join(name.split()), goal.describe(score)) for name, score in rows],
    )
    users = user_figures(result.design, settings.model, goal.med_from(result.score))
    bers = [f"{ber:.1e}" for ber in users.bers] or ["–"] * len(users.powers)
    click.echo()
    print_table(["User", "Power", "BER"], [(n + 1, f"{p:.3f}", bers[n]) for n, p in enumerate(users.powers)])
    click.echo(users.source)


@click.command(
    "codebook",
    cls=LinkCommand,
    channels=SCMA_CHANNELS.copy,
    defaults={"antennas": CodebookSettings.antennas},
    without=("channel", *(own.name for own in parameters_of(Coding))),
    context_settings={"show_default": True},
)
@click.option(
    "--graph",
    help=f"{', '.join(GRAPHS)}, a file, or a 0/1 matrix with a row for each resource, such as '111;111'.  "
    "[default: 4x6]",
)
@click.option("-M", "m", type=int, help="The number of codewords of each user, a power of two.  [default: 4]")
@click.option(
    "--goal",
    type=Listed(GOALS),
    default=CodebookSettings.goal,
    help="med raises the superimposed MED. The others lower the union bound on the BER on that channel.",
)
@click.option(
    "--power", type=Listed(POWERS), default=CodebookSettings.power, help="free lets the users' powers differ."
)
@click.option("--start", metavar="SOURCE", help="Improve this design, which also gives the graph and M.")
@click.option("--variable", help="The array to read, where the file to start from holds several.")
@click.option(
    "--hops", default=CodebookSettings.hops, help="How often each start is perturbed and optimised again."
)
@search_options
def command(start: str | None, variable: str | None, link_values: dict[str, Any], **values: Any) -> None:
    """Design the SCMA codebooks of all users together. Ctrl-C keeps the best so far."""
    run = {name: values.pop(name) for name in ("workers", "output", "as_json")}
    given = read_start(start, variable=variable)
    settings = _settings(given, link=CodebookSettings.link.replace(**link_values), **values)
    note_unused(f"The {settings.goal} goal", settings, link_values)
    run_search(settings, given, as_design([[[1, 1j], [-1, -1j]]]), _print_result, **run)
