"""`conlab gallery`: list the precomputed designs, or rebuild some."""

from dataclasses import fields, replace
from typing import Any

import click

from core.analysis.metrics import measure
from core.cli.console import (
    cancel_on_interrupt,
    json_option,
    print_json,
    print_table,
    progress_bar,
    workers_option,
)
from core.links.scma import superimposed_med
from core.model.constellation import Codebook
from core.store import gallery


def _row(name: str) -> dict[str, Any]:
    metrics = measure(design := gallery.load(name))
    row = {"source": f"gallery:{name}"} | {key: getattr(metrics, key) for key in ("med", "mpd", "diversity")}
    return row | ({"superimposed_med": superimposed_med(design)} if isinstance(design, Codebook) else {})


@click.group("gallery", invoke_without_command=True)
@json_option
@click.pass_context
def command(context: click.Context, as_json: bool) -> None:
    """List the precomputed designs. Use one as gallery:METHOD-KxM or gallery:scma-GOAL-GRAPH-M.

    The MED, MPD and diversity of a codebook are those of its worst user.
    """
    if context.invoked_subcommand:
        return
    rows = [_row(name) for name in gallery.names()]
    if as_json:
        print_json(rows)
        return
    cells = []
    for row in rows:
        together = "" if row.get("superimposed_med") is None else f"{row['superimposed_med']:.4f}"
        cells.append((row["source"], f"{row['med']:.4f}", f"{row['mpd']:.4g}", row["diversity"], together))
    print_table(["Source", "MED", "MPD", "Diversity", "Superimposed MED"], cells)


@command.command()
@click.argument("names", nargs=-1, required=True)
@click.option("--seed", type=int, help="Another seed searches somewhere new.")
@click.option("--starts", type=int, help="The number of starts.")
@click.option("--hops", type=int, help="How often each start is perturbed and optimised again.")
@click.option("--max-iterations", type=int, help="The iteration limit, for cccp and beko.")
@workers_option
def rebuild(names: tuple[str, ...], workers: int | None, **changes: int | None) -> None:
    """Compute the named entries, or all, again from their recipes. Each is kept only if it is better."""
    plans = {}
    for name in gallery.names() if names == ("all",) else map(gallery.canonical_name, names):
        settings = gallery.entry_settings(name)
        given = {f.name: changes[f.name] for f in fields(settings) if changes.get(f.name) is not None}
        plans[name] = replace(settings, **given)
    with cancel_on_interrupt() as cancel:
        for name, settings in plans.items():
            with progress_bar(name) as advance:
                better = gallery.rebuild(
                    name, settings, workers=workers, progress=lambda p: advance(p.fraction), cancel=cancel
                )
            if cancel.is_set():
                raise click.Abort
            click.echo(
                f"{name}: " + ("better, so stored" if better else "no better, so the stored one stays")
            )
