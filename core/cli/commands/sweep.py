"""`conlab sweep`: design every combination of some settings, and manage the stored sweeps."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from core.cli.choices import Count
from core.cli.console import (
    cancel_on_interrupt,
    json_option,
    note,
    print_json,
    print_table,
    progress_bar,
    workers_option,
)
from core.files import save
from core.files.atomic import write_atomic
from core.links.links import SINGLE_USER_CHANNELS
from core.methods.effort import describe_seconds
from core.methods.settings import FLOOR_METHODS, METHODS
from core.model.errors import InputError
from core.model.ranges import parse_values
from core.studies.sweep import store
from core.studies.sweep.cluster import connect
from core.studies.sweep.columns import PLACE_COLUMNS, metrics_of, record
from core.studies.sweep.estimate import total_seconds
from core.studies.sweep.export import check_format, export_bytes
from core.studies.sweep.local import LocalRunner
from core.studies.sweep.plan import SweepPlan, counted, parse_whole
from core.studies.sweep.running import Runner, run_sweep
from core.studies.sweep.sweep import Sweep

_MOST_ROWS = 200
_MOST_FAILURES = 10


def _checked(context: click.Context, option: click.Parameter, paths: tuple[Path, ...]) -> tuple[Path, ...]:
    """Find a wrong name before the work, not after it."""
    for path in paths:
        check_format(path.suffix)
        if not path.parent.is_dir():
            raise InputError(f"The folder of the output file must exist, and {path.parent} does not.")
    return paths


_id_argument = click.argument("id")
_scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")
_output_option = click.option(
    "-o",
    "--output",
    "outputs",
    type=click.Path(path_type=Path, dir_okay=False),
    multiple=True,
    callback=_checked,
    help="Also write the rows here, as .csv, .xlsx, .tex or .html; may be repeated.",
)


@click.group(
    "sweep", invoke_without_command=True, no_args_is_help=False, context_settings={"show_default": True}
)
@click.option("-K", "ks", metavar="SET", help="Complex dimensions, such as 2,3 or 1:4.")
@click.option("-M", "ms", metavar="SET", help="Points, such as 4,8,16.")
@click.option("--method", "methods", default="cccp", help=f"Any of {','.join(METHODS)}.")
@click.option("--lambda", "lambdas", metavar="SET", default="0.5", help="cccp: such as 0:0.25:1.")
@click.option("--seeds", "--seed", metavar="SET", default="0", help="Each case runs once for each seed.")
@click.option("--starts", type=int, help="Random starts a run.  [default: to suit the size]")
@click.option("--min-med", default=0.0, help="mpd and ber: the floor on the MED.")
@click.option("--ebn0", metavar="SET", help="Also simulate the BER at these Eb/N0 in dB.")
@click.option("--channel", type=click.Choice(SINGLE_USER_CHANNELS), default=SweepPlan.channel)
@click.option(
    "--min-errors", type=Count(), default=SweepPlan.min_errors, help="End a BER at this many errors."
)
@click.option("--max-bits", type=Count(), default=SweepPlan.max_bits, help="Or at this many bits.")
@click.option("--name", default="", help="What to call the sweep.")
@click.option("--dry-run", is_flag=True, help="Only count the runs and estimate the time.")
@workers_option
@_scheduler_option
@_output_option
@json_option
@click.pass_context
def command(
    context: click.Context,
    dry_run: bool,
    workers: int | None,
    scheduler: str | None,
    outputs: tuple[Path, ...],
    as_json: bool,
    **values: Any,
) -> None:
    """Design every combination of K, M, method, λ and seed. Each finished row is stored at once.

    A SET is values such as 2,3 or a range such as 1:4 or 0:0.25:1. Ctrl-C stops; resume carries on.
    """
    given = {
        p.name: p.opts[-1]
        for p in context.command.params
        if context.get_parameter_source(p.name or "") == ParameterSource.COMMANDLINE
    }
    if context.invoked_subcommand:
        if given:
            raise InputError(
                f"Options go after {context.invoked_subcommand}, and {min(given.values())} is before it."
            )
        return
    plan = _plan(**values)
    used = {"lambdas": plan.lambdas, "min_med": set(plan.methods) & set(FLOOR_METHODS)}
    for name, needed in (used | dict.fromkeys(("channel", "min_errors", "max_bits"), plan.ebn0_db)).items():
        if name in given and not needed:
            note(f"This sweep does not use {given[name]}.")
    if plan.caution:
        note(plan.caution)
    with _runner(workers, scheduler) as runner:
        seconds = total_seconds(plan, runner.workers)
        forecast = f"{counted(plan.count, 'run')}, {describe_seconds(seconds)}."
        if dry_run:
            print_json({"runs": plan.count, "seconds": seconds}) if as_json else click.echo(forecast)
            return
        sweep = store.create_sweep(plan)
        note(f"Sweep {sweep.id}: {forecast}")
        _run(sweep, runner, retry_failed=False)
    _show(sweep, outputs, as_json)


def _plan(
    ks: str | None, ms: str | None, methods: str, lambdas: str, seeds: str, ebn0: str | None, **rest: Any
) -> SweepPlan:
    if ks is None or ms is None:
        raise InputError(
            "A new sweep needs -K and -M, such as -K 2,3 -M 4,8; conlab sweep list shows the stored ones."
        )
    return SweepPlan(
        ks=parse_whole(ks, "K"),
        ms=parse_whole(ms, "M"),
        methods=tuple(methods.lower().replace(",", " ").split()),
        lambdas=parse_values(lambdas, "λ"),
        seeds=parse_whole(seeds, "The seed"),
        ebn0_db=() if ebn0 is None else parse_values(ebn0, "Eb/N0"),
        **rest,
    )


@contextmanager
def _runner(workers: int | None, scheduler: str | None) -> Iterator[Runner]:
    if scheduler is None:
        yield LocalRunner(workers)
        return
    if workers is not None:
        raise InputError("Give --workers for this computer or --scheduler for a cluster, not both.")
    with connect(scheduler) as runner:
        if not runner.workers:
            note("The scheduler has no workers yet; the sweep waits for one.")
        yield runner


def _run(sweep: Sweep, runner: Runner, retry_failed: bool) -> None:
    with cancel_on_interrupt() as cancel, progress_bar(counted(sweep.plan.count, "run")) as advance:
        run_sweep(
            sweep, runner, progress=lambda s: advance(s.fraction), cancel=cancel, retry_failed=retry_failed
        )


def _show(sweep: Sweep, outputs: tuple[Path, ...], as_json: bool) -> None:
    status = sweep.status()
    for path in outputs:
        write_atomic(path, export_bytes(sweep, path.suffix))
        note(f"Saved to {path}.")
    (_print_rows_as_json if as_json else _print_rows)(sweep)
    for row in islice(sweep.journal.rows(only_failed=True), _MOST_FAILURES):
        note(f"{row.title} failed: {row.error}")
    note(f"{status}." + f" Carry on with: conlab sweep resume {sweep.id}" * (status.state == "stopped"))


def _about(sweep: Sweep) -> dict[str, Any]:
    status = sweep.status()
    counts = {"state": status.state, "runs": status.total, "done": status.done, "failed": status.failed}
    return {"id": sweep.id, "created": sweep.created.isoformat(), **counts, "plan": sweep.plan.to_document()}


def _print_rows_as_json(sweep: Sweep) -> None:
    """A row at a time, so that a long sweep needs no more memory than a short one."""
    click.echo(json.dumps(_about(sweep))[:-1] + ', "rows": [', nl=False)
    for index, row in enumerate(sweep.journal.rows()):
        click.echo("," * bool(index) + "\n" + row.to_line().decode().rstrip(), nl=False)
    click.echo("\n]}")


def _print_rows(sweep: Sweep) -> None:
    metrics = [metric for metric in metrics_of(sweep.plan) if metric.main]
    styles = ["%d", "%s", "%d", "%d", "%g", "%d", *(metric.style for metric in metrics)]
    lines = []
    for row in islice(sweep.journal.rows(), _MOST_ROWS):
        cells = record(row, sweep.plan)
        lines.append([*("" if c is None else s % c for s, c in zip(styles, cells, strict=False)), cells[-2]])
    print_table([*PLACE_COLUMNS, *(metric.title for metric in metrics), "Outcome"], lines)
    if sweep.journal.done > _MOST_ROWS:
        note(f"These are the first {_MOST_ROWS} rows; conlab sweep show {sweep.id} -o rows.csv writes all.")


@command.command()
@_id_argument
@click.option("--retry-failed", is_flag=True, help="Also try the failed runs again.")
@workers_option
@_scheduler_option
@_output_option
@json_option
def resume(
    id: str,
    retry_failed: bool,
    workers: int | None,
    scheduler: str | None,
    outputs: tuple[Path, ...],
    as_json: bool,
) -> None:
    """Compute the rows that a sweep still lacks."""
    sweep = store.open_sweep(id)
    with _runner(workers, scheduler) as runner:
        note(f"{sweep.status()}.")
        _run(sweep, runner, retry_failed)
    _show(sweep, outputs, as_json)


@command.command()
@_id_argument
@_output_option
@json_option
def show(id: str, outputs: tuple[Path, ...], as_json: bool) -> None:
    """Print or export the rows stored so far."""
    _show(store.open_sweep(id), outputs, as_json)


@command.command("list")
@json_option
def list_command(as_json: bool) -> None:
    """List the stored sweeps, newest first."""
    sweeps, damaged = store.list_sweeps()
    if as_json:
        print_json([_about(sweep) for sweep in sweeps])
    elif sweeps:
        print_table(["Id", "Name", "State"], [(s.id, s.plan.title, s.status()) for s in sweeps])
    else:
        note("No sweeps are stored; start one with, say, conlab sweep -K 2,3 -M 4,8.")
    for item in damaged:
        note(item.reason)


@command.command()
@_id_argument
@click.argument("run", type=int)
@click.argument("output", type=click.Path(path_type=Path, dir_okay=False))
def design(id: str, run: int, output: Path) -> None:
    """Save the design of one RUN, in the format of OUTPUT's suffix."""
    save(store.open_sweep(id).journal.row(run).design(), output)
    note(f"Saved to {output}.")


@command.command()
@_id_argument
def stop(id: str) -> None:
    """Stop a sweep that the dashboard or another terminal is running."""
    sweep = store.open_sweep(id)
    sweep.ask_to_stop()
    note(f"{sweep.status()}.")


@command.command()
@_id_argument
def delete(id: str) -> None:
    """Move a sweep out of the list; restore brings it back."""
    store.delete_sweep(id)
    note(f"Deleted. Undo with: conlab sweep restore {id}")


@command.command()
@_id_argument
def restore(id: str) -> None:
    """Bring back a deleted sweep."""
    store.restore_sweep(id)
    note("Restored.")
