import dataclasses
import inspect
import re
import shlex
from pathlib import Path

import pytest

import core
from pages.shell.routes import ROUTES

ROOT = Path(__file__).parents[1]


def blocks(language):
    return re.findall(
        rf"```{language}\n(.*?)```", (ROOT / "docs" / "command-line.md").read_text("utf-8"), re.S
    )


def test_the_commands_in_the_manual_run(conlab, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = "".join(blocks("sh")).splitlines()
    assert [conlab(*shlex.split(line)[1:]).code for line in lines] == [0] * 12


def test_the_python_in_the_manual_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("".join(blocks("python")), {})
    assert capsys.readouterr().out.count("min-errors") == 4


@pytest.mark.parametrize("page", [ROOT / "README.md", *ROOT.glob("docs/*.md")], ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"`[^`\n]*`", "", page.read_text("utf-8"))
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_manual_lists_exactly_the_pages_that_there_are():
    listed = re.findall(r"\| `/([a-z-]*)` \|", (ROOT / "docs" / "dashboard.md").read_text("utf-8"))
    assert [address or "home" for address in listed] == list(ROUTES)


@pytest.mark.parametrize("name", core.__all__)
def test_each_public_name_is_in_the_manual_and_has_an_example(name):
    assert f"`{name}" in (ROOT / "docs" / "command-line.md").read_text("utf-8")
    item = getattr(core, name)
    assert name in dir(core)
    assert inspect.isclass(item) or ">>>" in item.__doc__
    for field in dataclasses.fields(item) if dataclasses.is_dataclass(item) else ():
        assert not field.init or re.search(rf"\b{field.name}\b", item.__doc__), field.name
