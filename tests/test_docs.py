import dataclasses
import doctest
import inspect
import re
import shlex
from itertools import filterfalse
from pathlib import Path

import pytest

import core
from core.studies.sweep.store import list_sweeps
from pages.shell.routes import ROUTES

ROOT = Path(__file__).parents[1]


PAGES = pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda path: path.name
)
TESTED_ELSEWHERE = re.compile(r"python start\.py|pip install|dask |.* --scheduler ")
"""test_start.py and test_installed.py test installing, and test_cluster.py the cluster's commands."""


@pytest.mark.slow
@PAGES
def test_the_examples_of_a_page_run_in_their_order(page, conlab, tmp_path, monkeypatch):
    """ID stands for the sweep that an earlier example made."""
    monkeypatch.chdir(tmp_path)
    names, sweep = {}, ""
    for language, block in re.findall(r"```(sh|python)\n(.*?)```", page.read_text("utf-8"), re.S):
        if language == "python":
            exec(block, names)
            continue
        for line in filterfalse(TESTED_ELSEWHERE.match, block.replace("\\\n", " ").splitlines()):
            program, *words = shlex.split(line, comments=True)
            run = conlab(*(sweep if word == "ID" else word for word in words))
            assert (program, run.code) == ("conlab", 0), (line, run.err)
            sweep = next((stored.id for stored in list_sweeps()[0]), sweep)


@PAGES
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
    if not (inspect.isclass(item) and issubclass(item, Exception)):
        assert doctest.DocTestParser().get_examples(item.__doc__)
    if dataclasses.is_dataclass(item):
        section = item.__doc__.partition("Parameters\n    ----------\n")[2]
        named = re.findall(r"\w+", " ".join(re.findall(r"^    (\S.*?) : ", section, re.M)))
        assert set(inspect.signature(item).parameters) <= set(named)
