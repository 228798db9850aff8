"""`conlab reproduce`: the paper's table and claims beside our own measurements."""

from dataclasses import asdict

import click

from core.cli.console import (
    cancel_on_interrupt,
    json_option,
    note,
    print_json,
    print_table,
    progress_bar,
    workers_option,
)
from core.kernels.workers import worker_count
from core.methods.effort import describe_seconds
from core.studies.behind_a_code import finding
from core.studies.reproduce.claims import HOW_JUDGED, claim_cells, claims, tally
from core.studies.reproduce.report import table_cells, table_rows
from core.studies.reproduce.run import FULL_SECONDS, reproduce


@click.command("reproduce")
@click.option(
    "--full/--quick",
    help="The full check makes new designs and simulates SCMA down to a BER of 1e-5.  [default: quick]",
)
@workers_option
@json_option
def command(full: bool, workers: int | None, as_json: bool) -> None:
    """Check the paper: Table I and each claim in dB, beside what we measure."""
    seconds = FULL_SECONDS / min(worker_count(workers), worker_count())
    if full:
        note(f"This may take {describe_seconds(seconds)}; Ctrl-C keeps what is done.")
    with cancel_on_interrupt() as cancel, progress_bar("Checking the paper") as advance:
        report = reproduce(full=full, workers=workers, progress=lambda r: advance(r.fraction), cancel=cancel)
    if report.fraction < 1:
        note("Stopped early; this is what was done.")
    if as_json:
        curves = [
            {"channel": channel, "method": method, "k": k, "m": m, "points": [p.as_dict() for p in c.points]}
            for (channel, method, (k, m)), c in report.curves.items()
        ]
        summary = {"full": full, "tally": tally(report), "with_a_code": finding()}
        tables = {"table": table_rows(report), "claims": [*map(asdict, claims(report))], "curves": curves}
        print_json(summary | tables)
        return
    parts = {"Table I, as MED / MPD": table_cells(report), "\nThe claims": claim_cells(report)}
    for title, cells in parts.items():
        click.echo(title)
        print_table(list(cells[0]), [list(row.values()) for row in cells])
    click.echo(f"\n{tally(report)}\n{finding()}\n\n{HOW_JUDGED}")
