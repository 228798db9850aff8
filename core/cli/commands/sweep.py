"""`conlab sweep`: design every combination of some settings, and manage the stored sweeps."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from core.channels.catalogue import all_channels
from core.cli.console import (
    cancel_on_interrupt,
    json_option,
    note,
    print_json,
    print_table,
    progress_bar,
    workers_option,
)
from core.cli.link_options import LinkCommand
from core.cli.sweep_options import plan_from, plan_options
from core.cli.sweep_output import RESULT_OPTIONS, about, result_options, show_sweep
from core.files import save
from core.methods.effort import describe_seconds
from core.model.errors import InputError
from core.model.parameters import Parameter
from core.studies.sweep import store
from core.studies.sweep.cluster import connect
from core.studies.sweep.estimate import total_seconds
from core.studies.sweep.local import LocalRunner
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.running import Runner, run_sweep
from core.studies.sweep.sweep import Sweep
from core.studies.sweep.wording import counted, title


def _running_options(function: Callable[..., Any]) -> Callable[..., Any]:
    scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")
    return workers_option(scheduler(function))


class _LinkGroup(LinkCommand, click.Group):
    """A command with commands of its own, whose options of a link each take a set of values."""

    def _option(self, own: Parameter) -> click.Option:
        option = super()._option(own)
        option.type, option.metavar = click.STRING, ",".join(own.choices) or "SET"
        return option


@click.group(
    "sweep",
    cls=_LinkGroup,
    channels=all_channels,
    defaults={"channel": SweepPlan.channel},
    read=lambda _, text: text,
    invoke_without_command=True,
    no_args_is_help=False,
    context_settings={"show_default": True},
)
@plan_options
@click.option("--dry-run", is_flag=True, help="Only count the runs and estimate the time.")
@_running_options
@result_options
@click.pass_context
def command(
    context: click.Context, dry_run: bool, workers: int | None, scheduler: str | None, **values: Any
) -> None:
    """Design and measure every combination of the values given. Each finished row is stored at once.

    A SET is a list such as 2,3, or a range such as 1-4, "0 to 5" or 0:0.25:1. Each setting of the link takes
    a set too. The channel of an SCMA sweep is by default its first goal's, or else the uplink. Ctrl-C stops
    the sweep, and conlab sweep resume continues it.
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
    wanted = {name: values.pop(name) for name in RESULT_OPTIONS}
    plan = plan_from(values, given)
    with _runner(workers, scheduler) as runner:
        seconds = total_seconds(plan, runner.workers)
        forecast = f"{counted(plan.count, 'run')}, {describe_seconds(seconds)}."
        if dry_run:
            print_json({"runs": plan.count, "seconds": seconds}) if wanted["as_json"] else click.echo(
                forecast
            )
            return
        sweep = store.create_sweep(plan)
        note(f"Sweep {sweep.id}: {forecast}")
        _run(sweep, runner, retry_failed=False)
    show_sweep(sweep, **wanted)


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


@command.command()
@click.argument("id")
@click.option("--retry-failed", is_flag=True, help="Also try the failed runs again.")
@_running_options
@result_options
def resume(id: str, retry_failed: bool, workers: int | None, scheduler: str | None, **wanted: Any) -> None:
    """Compute the rows that a sweep still lacks."""
    sweep = store.open_sweep(id)
    with _runner(workers, scheduler) as runner:
        note(f"{sweep.status()}.")
        _run(sweep, runner, retry_failed)
    show_sweep(sweep, **wanted)


@command.command()
@click.argument("id")
@result_options
def show(id: str, **wanted: Any) -> None:
    """Print or export the rows stored so far."""
    show_sweep(store.open_sweep(id), **wanted)


@command.command("list")
@json_option
def list_command(as_json: bool) -> None:
    """List the stored sweeps, newest first."""
    sweeps, damaged = store.list_sweeps()
    if as_json:
        print_json([about(sweep) for sweep in sweeps])
    elif sweeps:
        print_table(["Id", "Name", "State"], [(s.id, title(s.plan), s.status()) for s in sweeps])
    else:
        note("No sweeps are stored; start one with, say, conlab sweep -K 2,3 -M 4,8.")
    for item in damaged:
        note(item.reason)


@command.command()
@click.argument("id")
@click.argument("run", type=int)
@click.argument("output", type=click.Path(path_type=Path, dir_okay=False))
def design(id: str, run: int, output: Path) -> None:
    """Save the design of one RUN, in the format of OUTPUT's suffix."""
    save(store.open_sweep(id).journal.row(run).design(), output)
    note(f"Saved to {output}.")


@command.command()
@click.argument("id")
def stop(id: str) -> None:
    """Stop a sweep that the dashboard or another terminal is running."""
    sweep = store.open_sweep(id)
    sweep.ask_to_stop()
    note(f"{sweep.status()}.")


@command.command()
@click.argument("id")
def delete(id: str) -> None:
    """Move a sweep out of the list; restore brings it back."""
    store.delete_sweep(id)
    note(f"Deleted. Undo with: conlab sweep restore {id}")


@command.command()
@click.argument("id")
def restore(id: str) -> None:
    """Bring back a deleted sweep."""
    store.restore_sweep(id)
    note("Restored.")
