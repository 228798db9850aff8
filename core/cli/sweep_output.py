"""What `conlab sweep` prints and writes for a stored sweep."""

import json
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any

import click

from core.cli.console import json_option, note, print_table
from core.cli.output import Outputs, output_options
from core.model.parameters import Parameter, parameters_of
from core.reports.report import FORMATS
from core.studies.sweep.columns import cells_of, main_columns, metrics_of, styles_of
from core.studies.sweep.need import Need
from core.studies.sweep.sweep import Sweep

RESULT_OPTIONS = ("outputs", "as_json", *(own.name for own in parameters_of(Need)))

_MOST_ROWS = 200
_MOST_FAILURES = 10


def _limit(own: Parameter, context: click.Context, option: click.Parameter, text: str | None) -> float | None:
    return None if text is None else own.parse(text)


def result_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options that `show_sweep` takes."""
    function = output_options([*FORMATS])(json_option(function))
    for own in reversed(parameters_of(Need)):
        option = click.option(own.flag, metavar="NUMBER", callback=partial(_limit, own), help=own.help)
        function = option(function)
    return function


def show_sweep(sweep: Sweep, outputs: Outputs, as_json: bool, **limits: float | None) -> None:
    from core.reports.sweep import sweep_report  # pandas is slow to import
    from core.studies.sweep.answer import answers
    from core.studies.sweep.decision import Decision
    from core.studies.sweep.table import table_of
    from core.studies.sweep.verdict import verdict

    decision, status = Decision(sweep.plan, table_of(sweep), Need(**limits)), sweep.status()
    if outputs.paths:
        outputs.write(sweep_report(sweep, decision.need))
    if as_json:
        winners = [decision.as_dict(link) for link in range(len(sweep.plan.links))]
        _print_json(sweep, {"winner": winners[0], "winners": winners})
    else:
        _print_rows(sweep)
        for sentence in answers(decision):
            note(sentence)
        if others := verdict(sweep.plan, decision.table):
            note(f"By other measures: {' '.join(others)}")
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


def _print_json(sweep: Sweep, more: dict[str, Any]) -> None:
    """A row at a time, so that the designs of a long sweep are never all in memory."""
    click.echo(json.dumps(about(sweep) | more)[:-1] + ', "rows": [', nl=False)
    for index, row in enumerate(sweep.journal.rows()):
        click.echo((",\n" if index else "\n") + row.to_line().decode().rstrip(), nl=False)
    click.echo("\n]}")


def _print_rows(sweep: Sweep) -> None:
    names, styles = [*main_columns(sweep.plan), "Outcome"], styles_of(sweep.plan)
    rows = [cells_of(row, metrics_of(sweep.plan)) for row in islice(sweep.journal.rows(), _MOST_ROWS)]
    print_table(names, [["" if row.get(n) is None else styles[n] % row[n] for n in names] for row in rows])
    if sweep.journal.done > _MOST_ROWS:
        note(f"These are the first {_MOST_ROWS} rows; conlab sweep show {sweep.id} -o rows.csv writes all.")
