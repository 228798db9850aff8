"""The public surface as plain data. `python -m tests.release.surface` prints it, to pin a release."""

import dataclasses
import inspect
import json

import click

import core
from core.cli.main import conlab


def parameters(function):
    """Each parameter as [name, kind, default]."""
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def attributes(kind):
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    return sorted({*fields, *(name for name in dir(kind) if not name.startswith("_"))})


def names():
    found = {name: getattr(core, name) for name in core.__all__}
    return {
        name: {
            "parameters": [] if isinstance(item, type) and issubclass(item, Exception) else parameters(item),
            "attributes": attributes(item) if isinstance(item, type) else [],
        }
        for name, item in found.items()
    }


def results():
    """The attributes of what the public functions return."""
    seen = []
    result = core.optimise(core.DesignSettings(k=1, m=2, starts=1), progress=seen.append)
    link = core.SingleUserLink(result.design, "awgn")
    (curve,) = core.simulate([link], core.BerSettings(ebn0_db=(0,), max_bits=100))
    samples = {
        "result": result,
        "trace": result.trace,
        "start": result.chosen,
        "stop": result.stop,
        "progress": seen[-1],
        "metrics": core.measure(result.design),
        "curve": curve,
        "point": curve.points[0],
    }
    found = {name: attributes(type(sample)) for name, sample in samples.items()}
    return found | {"stop": [f"{stop.name}={stop.value}" for stop in type(result.stop)]}


def commands(command=conlab, path="conlab"):
    """For each command, each flag or argument with its default and its choices."""
    context = click.Context(command)
    flags = {
        flag: {
            "default": p.default if isinstance(p.default, str | int | float) else None,
            "choices": list(getattr(p.type, "choices", ())),
            "required": p.required,
        }
        for p in command.params
        for flag in (*p.opts, *p.secondary_opts)
    }
    found = {path: flags}
    for name in command.list_commands(context) if isinstance(command, click.Group) else ():
        found |= commands(command.get_command(context, name), f"{path} {name}")
    return found


if __name__ == "__main__":
    parts = {"names": names(), "results": results(), "commands": commands()}
    blocks = (
        f'"{title}": {{\n' + ",\n".join(f" {json.dumps(k)}: {json.dumps(v)}" for k, v in part.items()) + "\n}"
        for title, part in parts.items()
    )
    print("{\n" + ",\n".join(blocks) + "\n}")
