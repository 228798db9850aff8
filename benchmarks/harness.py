"""What the benchmarks share: the baseline they are timed against, and how they print."""

import importlib.util
import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from types import ModuleType


def load_baseline() -> ModuleType | None:
    """The independent program that CONLAB_BASELINE names, if it is set. It is not part of this project."""
    if not os.environ.get("CONLAB_BASELINE"):
        return None
    path = Path(os.environ["CONLAB_BASELINE"])
    spec = importlib.util.spec_from_file_location("baseline", path)
    if not path.is_file() or spec is None or spec.loader is None:
        sys.exit(f"CONLAB_BASELINE must name a Python file, and {path} is not one.")
    module = importlib.util.module_from_spec(spec)
    sys.dont_write_bytecode, before = True, sys.dont_write_bytecode
    spec.loader.exec_module(module)
    sys.dont_write_bytecode = before
    return module


def print_markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table a row at a time, as the rows are measured."""
    print("| " + " | ".join(header) + " |\n|" + "---|" * len(header), flush=True)
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
