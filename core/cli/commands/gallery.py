"""`conlab gallery`: list the precomputed designs, or rebuild some."""

from dataclasses import replace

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
from core.store import gallery


@click.group("gallery", invoke_without_command=True)
@json_option
@click.pass_context
def command(context: click.Context, as_json: bool) -> None:
    """List the precomputed designs; use one as gallery:METHOD-KxM."""
    if context.invoked_subcommand:
        return
    rows = []
    for entry in gallery.entries():
        metrics = measure(gallery.load_entry(*entry))
        rows.append((f"gallery:{gallery.entry_name(*entry)}", metrics.med, metrics.mpd, metrics.diversity))
    if as_json:
        print_json([dict(zip(("source", "med", "mpd", "diversity"), row, strict=True)) for row in rows])
    else:
        print_table(
            ["Source", "MED", "MPD", "Diversity"], [(s, f"{a:.4f}", f"{b:.4g}", d) for s, a, b, d in rows]
        )


@command.command()
@click.argument("names", nargs=-1, required=True)
@click.option("--seed", type=int, help="Another seed searches somewhere new.")
@click.option("--starts", type=int, help="Number of starts.")
@click.option("--hops", type=int, help="Hops per start, for med, mpd and ber.")
@click.option("--max-iterations", type=int, help="Iteration cap, for cccp and beko.")
@workers_option
def rebuild(names: tuple[str, ...], workers: int | None, **changes: int | None) -> None:
    """Compute entries (METHOD-KxM, or all) again from their recipes, keeping each only if it is better."""
    chosen = gallery.entries() if names == ("all",) else [gallery.parse_entry(name) for name in names]
    given: dict = {name: value for name, value in changes.items() if value is not None}
    plans = [replace(gallery.entry_settings(*entry), **given) for entry in chosen]
    with cancel_on_interrupt() as cancel:
        for entry, settings in zip(chosen, plans, strict=True):
            with progress_bar(name := gallery.entry_name(*entry)) as advance:
                better = gallery.rebuild(
                    settings,
                    name=entry[0],
                    workers=workers,
                    progress=lambda p: advance(p.fraction),
                    cancel=cancel,
                )
            if cancel.is_set():
                raise click.Abort
            click.echo(
                f"{name}: " + ("better, so stored" if better else "no better, so the stored one stays")
            )
