"""`conlab codebook`: design the codebooks of all users together."""

from pathlib import Path
from typing import Any

import click
import numpy as np

from core.cli.choices import Listed
from core.cli.console import (
    cancel_on_interrupt,
    check_output,
    json_option,
    note,
    print_json,
    print_table,
    progress_bar,
    seed_option,
    workers_option,
)
from core.cli.graph_option import read_graph
from core.files import ReadOptions, save
from core.files.design_json import to_document
from core.methods.effort import LONG_SECONDS, describe_seconds
from core.methods.joint.effort import wall_seconds
from core.methods.joint.goals import GOALS
from core.methods.joint.results import CodebookResult
from core.methods.joint.search import design_codebook
from core.methods.joint.settings import POWERS, CodebookSettings
from core.model.constellation import Codebook, Design
from core.model.graph import GRAPHS, default_graph
from core.store.published import codebook_record
from core.store.sources import read_source
from core.studies.codebooks import user_figures


def _settings(given: Design | None, graph: str | None, m: int | None, **values: Any) -> CodebookSettings:
    """A starting design gives the graph and M where they are not typed."""
    k = 2 if given is None or isinstance(given, Codebook) else given.k
    if graph is not None:
        matrix = read_graph(graph, k)
    elif isinstance(given, Codebook):
        users = sorted(given.graph.T.tolist())
        matrix = next((g for g in GRAPHS.values() if sorted(g.T.tolist()) == users), given.graph)
    else:
        matrix = default_graph(k)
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


@click.command("codebook", context_settings={"show_default": True})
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
@click.option(
    "--rice-factor", type=float, help="The Rice factor, a power ratio and not dB. For goals with fading."
)
@click.option("--antennas", default=CodebookSettings.antennas, help="The number of receive antennas.")
@click.option("--start", metavar="SOURCE", help="Improve this design, which also gives the graph and M.")
@click.option("--variable", help="The array to read, where the file to start from holds several.")
@click.option("--starts", type=int, help="The number of starts.  [default: to suit the size]")
@click.option(
    "--hops", default=CodebookSettings.hops, help="How often each start is perturbed and optimised again."
)
@seed_option
@workers_option
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, dir_okay=False),
    help="Save the codebook here, in the format of the suffix.",
)
@json_option
def command(
    start: str | None,
    variable: str | None,
    workers: int | None,
    output: Path | None,
    as_json: bool,
    **values: Any,
) -> None:
    """Design the SCMA codebooks of all users together. Ctrl-C keeps the best so far."""
    given = None
    if start is not None:
        reading = read_source(start, ReadOptions(variable=variable))
        given = reading.design
        for sentence in reading.notes:
            note(sentence)
    settings = _settings(given, **values)
    seconds = wall_seconds(settings, workers)
    for name in ("rice_factor", "antennas"):
        if values[name] != getattr(CodebookSettings, name) and name not in settings.objective.parameters:
            note(f"The {settings.goal} goal does not use --{name.replace('_', '-')}.")
    if output:
        check_output(output, Codebook(np.array([[[1, 1j], [-1, -1j]]])))
    if seconds > LONG_SECONDS:
        note(f"This may take {describe_seconds(seconds)}; Ctrl-C keeps the best so far.")
    with cancel_on_interrupt() as cancel, progress_bar(settings.title) as advance:
        result = design_codebook(
            settings, start_from=given, workers=workers, progress=lambda p: advance(p.fraction), cancel=cancel
        )
    note(result.explanation)
    if output:
        save(result.design, output)
        note(f"Saved to {output}.")
    if as_json:
        print_json(to_document(result.design))
    else:
        _print_result(result, given)
