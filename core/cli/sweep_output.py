"""What `conlab sweep` prints and writes for a stored sweep."""

import json
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import Any

import click

from core.cli.console import check_output, json_option, note, print_table
from core.files.atomic import write_atomic
from core.reports.sweep import check_format, export_bytes
from core.studies.sweep.columns import main_columns, records, styles_of
from core.studies.sweep.sweep import Sweep

RESULT_OPTIONS = ("outputs", "as_json")

_MOST_ROWS = 200
_MOST_FAILURES = 10


def _checked(context: click.Context, option: click.Parameter, paths: tuple[Path, ...]) -> tuple[Path, ...]:
    """Find a wrong name before the work, not after it."""
    for path in paths:
        check_format(path.suffix)
        check_output(path)
    return paths


def result_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options that `show_sweep` takes."""
    output = click.option(
        "-o",
        "--output",
        "outputs",
        type=click.Path(path_type=Path, dir_okay=False),
        multiple=True,
        callback=_checked,
        help="Also write the rows here, as .csv, .xlsx, .tex or .html; may be repeated.",
    )
    return output(json_option(function))


def show_sweep(sweep: Sweep, outputs: tuple[Path, ...], as_json: bool) -> None:
    status = sweep.status()
    for path in outputs:
        write_atomic(path, export_bytes(sweep, path.suffix))
        note(f"Saved to {path}.")
    (_print_rows_as_json if as_json else _print_rows)(sweep)
    for row in islice(sweep.journal.rows(only_failed=True), _MOST_FAILURES):
        note(f"{row.title} failed: {row.error}")
    note(
        f"{status}. Continue with: conlab sweep resume {sweep.id}"
        if status.state == "stopped"
        else f"{status}."
    )


def about(sweep: Sweep) -> dict[str, Any]:
    status = sweep.status()
    counts = {"state": status.state, "runs": status.total, "done": status.done, "failed": status.failed}
    return {"id": sweep.id, "created": sweep.created.isoformat(), **counts, "plan": sweep.plan.to_document()}


def _print_rows_as_json(sweep: Sweep) -> None:
    """A row at a time, so that a long sweep needs no more memory than a short one."""
    click.echo(json.dumps(about(sweep))[:-1] + ', "rows": [', nl=False)
    for index, row in enumerate(sweep.journal.rows()):
        click.echo((",\n" if index else "\n") + row.to_line().decode().rstrip(), nl=False)
    click.echo("\n]}")


def _print_rows(sweep: Sweep) -> None:
    names, styles = [*main_columns(sweep.plan), "Outcome"], styles_of(sweep.plan)
    rows = records(islice(sweep.journal.rows(), _MOST_ROWS), sweep.plan)
    print_table(names, [["" if row.get(n) is None else styles[n] % row[n] for n in names] for row in rows])
    if sweep.journal.done > _MOST_ROWS:
        note(f"These are the first {_MOST_ROWS} rows; conlab sweep show {sweep.id} -o rows.csv writes all.")
    from core.studies.sweep.table import table_of  # pandas is slow to import
    from core.studies.sweep.verdict import verdict

    for sentence in verdict(sweep.plan, table_of(sweep)):
        note(sentence)
