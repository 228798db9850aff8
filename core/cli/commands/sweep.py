"""`conlab sweep`: design every combination of some settings, and manage the stored sweeps."""

import json
from collections import ChainMap
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from core.channels import CHANNELS, SCMA_CHANNELS
from core.cli.choices import Count, Listed
from core.cli.console import (
    cancel_on_interrupt,
    check_output,
    json_option,
    note,
    print_json,
    print_table,
    progress_bar,
    workers_option,
)
from core.cli.graph_option import read_graph
from core.files import save
from core.files.atomic import write_atomic
from core.methods.effort import describe_seconds
from core.methods.joint.goals import GOALS
from core.methods.joint.settings import POWERS
from core.model.errors import InputError
from core.studies.sweep import store
from core.studies.sweep.case import method_titles
from core.studies.sweep.cluster import connect
from core.studies.sweep.columns import main_columns, records, styles_of
from core.studies.sweep.estimate import total_seconds
from core.studies.sweep.export import check_format, export_bytes
from core.studies.sweep.local import LocalRunner
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.running import Runner, run_sweep
from core.studies.sweep.sweep import Sweep
from core.studies.sweep.wording import caution, counted, read_plan, scma_channel, title, uses_channel

_MOST_ROWS = 200
_MOST_FAILURES = 10


def _checked(context: click.Context, option: click.Parameter, paths: tuple[Path, ...]) -> tuple[Path, ...]:
    """Find a wrong name before the work, not after it."""
    for path in paths:
        check_format(path.suffix)
        check_output(path)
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
@click.option("-K", "ks", metavar="SET", help="The numbers of complex dimensions, such as 2,3 or 1-4.")
@click.option("-M", "ms", metavar="SET", help="The numbers of points, such as 4,6 or 4-16 (4, 8 and 16).")
@click.option("--method", "methods", default="cccp", help=f"Any of {', '.join(method_titles())}.")
@click.option("--lambda", "lambdas", metavar="SET", default="0.5", help="The values of λ, such as 0:0.25:1.")
@click.option("--repeats", type=int, help="Run everything this often, with the seeds 0, 1, 2 and so on.")
@click.option("--seeds", "--seed", metavar="SET", default="0", help="Or run everything with these seeds.")
@click.option("--starts", type=int, help="The random starts in each run.  [default: to suit the size]")
@click.option("--min-med", default=0.0, help="The minimum MED, for the methods that take one.")
@click.option("--graph", "graphs", help="Measure SCMA on these factor graphs, such as 4x6,5x10; each sets K.")
@click.option("--goal", "goals", help=f"Design whole SCMA codebooks for any of {', '.join(GOALS)}.")
@click.option("--power", type=Listed(POWERS), default=SweepPlan.power, help="The users' powers for --goal.")
@click.option(
    "--channel",
    type=Listed(ChainMap[str, Any](SCMA_CHANNELS, CHANNELS)),
    default=SweepPlan.channel,
    help="The channel to design for and to measure on. SCMA defaults to the first goal's, or the uplink.",
)
@click.option("--rice-factor", "rice_factors", metavar="SET", help="The Rice factors, as power ratios.")
@click.option("--antennas", metavar="SET", help="The numbers of receive antennas.")
@click.option("--code-rate", "code_rates", help="Use the 5G code at these rates, such as 1/2,0.8.")
@click.option("--block", type=int, help="The information bits in a code block.  [default: as in conlab ber]")
@click.option("--ebn0", metavar="SET", help="Also simulate the error rates at these Eb/N0, in dB.")
@click.option("--information", is_flag=True, help="Also compute the MI and the GMI at each Eb/N0.")
@click.option(
    "--min-errors", type=Count(), default=SweepPlan.min_errors, help="End a simulation at this many errors."
)
@click.option("--max-bits", type=Count(), default=SweepPlan.max_bits, help="Or end it at this many bits.")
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
    """Design and measure every combination of the values given. Each finished row is stored at once.

    A SET is a list such as 2,3, or a range such as 1-4, "0 to 5" or 0:0.25:1. Ctrl-C stops the sweep, and
    conlab sweep resume continues it.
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
    plan = _plan({name: value for name, value in values.items() if value is not None}, given)
    used = {
        "ks": plan.ks or "auto" in (values["graphs"] or "auto"),
        "lambdas": plan.lambdas,
        "min_med": plan.takes("min_med"),
        "power": plan.goals,
        "channel": uses_channel(plan),
        "block": plan.ebn0_db and plan.code_rates,
        "min_errors": plan.ebn0_db,
        "max_bits": plan.ebn0_db,
    }
    for name, needed in used.items():
        if name in given and not needed:
            note(f"This sweep does not use {given[name]}.")
    if warning := caution(plan):
        note(warning)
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


def _plan(values: dict[str, Any], given: dict[str, str]) -> SweepPlan:
    """Some defaults give way to other options, so `given` says which options the user wrote."""
    if "ms" not in given or not given.keys() & {"ks", "graphs", "goals"}:
        raise InputError(
            "A new sweep needs -K and -M, such as -K 2,3 -M 4,8, or --graph or --goal in place of -K; "
            "conlab sweep list shows the stored ones."
        )
    if "repeats" in given and "seeds" in given:
        raise InputError("Give --repeats or --seeds, not both.")
    if "repeats" in given:
        del values["seeds"]
    if "goals" in given and "methods" not in given:
        del values["methods"]
    for name in ("methods", "goals"):
        values[name] = values.get(name, "").lower().replace(",", " ").split()
    graphs = filter(None, map(str.strip, values.get("graphs", "").split(",")))
    values["graphs"] = [text if text == "auto" else read_graph(text) for text in graphs]
    if (values["graphs"] or values["goals"]) and "channel" not in given:
        values["channel"] = scma_channel(values["goals"])
    return read_plan(**values)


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
    names, styles = [*main_columns(sweep.plan), "Outcome"], styles_of(sweep.plan)
    rows = records(islice(sweep.journal.rows(), _MOST_ROWS), sweep.plan)
    print_table(names, [["" if row.get(n) is None else styles[n] % row[n] for n in names] for row in rows])
    if sweep.journal.done > _MOST_ROWS:
        note(f"These are the first {_MOST_ROWS} rows; conlab sweep show {sweep.id} -o rows.csv writes all.")
    from core.studies.sweep.table import table_of  # pandas is slow to import
    from core.studies.sweep.verdict import verdict

    for sentence in verdict(sweep.plan, table_of(sweep)):
        note(sentence)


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
        print_table(["Id", "Name", "State"], [(s.id, title(s.plan), s.status()) for s in sweeps])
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
