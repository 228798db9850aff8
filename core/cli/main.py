"""The entry point: finds the sub-command, and turns bad input into one sentence and exit code 2."""

import io
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module

import click

from core.cli import commands
from core.model.errors import InputError

# Each is the `command` of the module of that name, imported when called so that the others start quickly.
COMMANDS = tuple(module.name for module in pkgutil.iter_modules(commands.__path__))


class _Commands(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta["words"] = [*args]  # a file that a command writes says how to make it again
        return super().parse_args(ctx, args)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"core.cli.commands.{cmd_name}").command if cmd_name in COMMANDS else None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="constellation-lab")
def conlab() -> None:
    """Design and understand multi-dimensional constellations. With no command, open the dashboard."""


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "app")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy console has no λ
    try:
        return conlab.main(words, prog_name="conlab", standalone_mode=False) or 0
    except click.ClickException as error:
        problem = " ".join(error.format_message().split())
    except InputError as error:
        problem = str(error)
    except OSError as error:
        problem = f"Cannot use {error.filename}: {error.strerror}." if error.filename else f"{error}."
    except click.Abort:
        return 130
    click.echo(f"Error: {problem}", err=True)
    return 2
