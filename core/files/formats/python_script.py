"""Python source, with the literals of NumPy, PyTorch and TensorFlow."""

import ast
import re
import textwrap
import warnings
from typing import Any

from core.files.about import variable_name
from core.files.contents import Contents
from core.files.formats.format import File, Format
from core.files.formats.scripts.python_values import PythonValues
from core.files.formats.scripts.tables import is_in_language, read_script
from core.files.formats.scripts.writing import literal, printable_name, script
from core.files.options import Account
from core.model.constellation import Codebook, Design
from core.model.errors import InputError

# A notebook's commands, and Python 2's print.
_NOT_PYTHON = re.compile(r"(?m)^([ \t]{0,80})(?:[%!][A-Za-z%]|print[ \t]+[^\s(=]).*")


def _recognises(file: File) -> bool:
    """What NumPy prints may be saved as .py too; it has no commas."""
    printed = file.suffix == ".py" and not re.search("[,=]", file.start)
    return not printed and is_in_language("python", [".py"], file)


def parse_python(text: str) -> list[ast.stmt]:
    """A table that stands alone, as it is pasted, is a variable called `ans`."""
    # Warnings about a script are of no use to its reader. This is never taken back, so threads are safe.
    warnings.filterwarnings("ignore", module=r"<table>|core\.files\.formats\.scripts\.")
    try:
        body = ast.parse(textwrap.dedent(_NOT_PYTHON.sub(r"\1pass", text)), "<table>").body
    except SyntaxError as error:
        raise InputError(f"Line {error.lineno} is not valid Python: {error.msg:.100}.") from error
    except (MemoryError, ValueError) as error:
        raise InputError("The script is nested too deeply to be read.") from error
    assigns = any(isinstance(node, ast.Assign) for node in body)
    if body and isinstance(last := body[-1], ast.Expr) and not assigns:
        body[-1] = ast.copy_location(ast.Assign([ast.Name("ans")], last.value), last)
    return body


def _read(file: File, account: Account) -> Contents:
    return read_script(file.text, parse_python, PythonValues())


def _lines(values: list[Any], indent: str) -> list[str]:
    if not isinstance(values[0], list):
        return [f"{indent}[{', '.join(literal(number, 'j') for number in values)}],"]
    return [f"{indent}[", *(line for row in values for line in _lines(row, indent + "    ")), f"{indent}],"]


def _write(design: Design) -> bytes:
    name = variable_name(design)
    lines = [
        "import numpy as np\n",
        f"{name}_NAME = {printable_name(design)!a}",
        f"{name} = np.array(",
        *_lines(design.points.tolist(), "    "),
        ")",
    ]
    entry = f"{name}[n, m, j]" if isinstance(design, Codebook) else f"{name}[k, m]"
    return script(design, ".py", "#", entry, lines)


PYTHON = Format(
    name="python",
    title="Python module",
    suffix=".py",
    mime="text/x-python",
    recognises=_recognises,
    read=_read,
    write=_write,
    is_program=True,
)
