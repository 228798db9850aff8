"""Every class names its parameters, in NumPy's style."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def parameters(node):
    """The arguments of a class's own constructor, or else the fields that it declares for one."""
    for item in node.body:
        if isinstance(item, ast.FunctionDef) and item.name == "__init__":
            given = item.args
            arguments = [*given.posonlyargs, *given.args, given.vararg, *given.kwonlyargs, given.kwarg]
            return [argument.arg for argument in arguments[1:] if argument]
    if not re.search("dataclass|NamedTuple", " ".join(map(ast.unparse, node.decorator_list + node.bases))):
        return []
    fields = [item for item in node.body if isinstance(item, ast.AnnAssign)]
    return [
        item.target.id for item in fields if not re.search("ClassVar|KW_ONLY|init=False", ast.unparse(item))
    ]


def faults(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            text = ast.get_docstring(node) or ""
            if re.search(r"(?m)^(Args|Arguments|Parameters|Attributes|Returns):$|^:param ", text):
                yield f"{getattr(node, 'name', 'the module')} is in another style"
        if isinstance(node, ast.ClassDef):
            section = text.partition("Parameters\n----------\n")[2]
            named = re.findall(r"\w+", " ".join(re.findall(r"(?m)^([\w*, ]+) : \S", section)))
            if missing := [name for name in parameters(node) if name not in named]:
                yield f"{node.name} does not name {', '.join(missing)}"


@pytest.mark.parametrize("package", ["core", "pages"])
def test_every_class_names_its_parameters(package):
    files = sorted((ROOT / package).rglob("*.py"))
    assert [f"{f.relative_to(ROOT)}: {fault}" for f in files for fault in faults(f.read_text("utf-8"))] == []


def test_the_check_finds_faults():
    source = 'class A(NamedTuple):\n """B.\n\n Parameters\n ----------\n x : one.\n """\n x: int\n y: int'
    assert list(faults(source)) == ["A does not name y"]
    assert list(faults('def f(x):\n """B.\n\n Args:\n  x: one.\n """')) == ["f is in another style"]
