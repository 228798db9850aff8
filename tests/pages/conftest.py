import json
import re
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from pages.shell import jobs

APP = str(Path(__file__).parents[2] / "app.py")


def _components(app):
    return [json.loads(element.proto.json) for element in app.get("bidi_component")]


@pytest.fixture(autouse=True)
def own_shared_jobs():
    """A test stands for one server, so the jobs that outlive their tabs end with it."""
    yield
    while jobs._shared:
        jobs._shared.popitem()[1].cancel.set()


@pytest.fixture
def settle():
    """Run a page until its jobs have ended, as a browser's timer does. Sweeps are not waited for."""

    def run(app):
        for _ in range(4):
            app.run()
            shared = [job for slot, job in jobs._shared.items() if not slot.startswith("job:sweep:")]
            held = [*app.session_state.values(), *shared]
            going = [job for job in held if isinstance(job, jobs.Job) and not job.waiting]
            if not app.get("progress"):
                break
            for job in going:
                assert job.ended.wait(180)
        assert not app.exception
        assert not [error.value for error in app.error]
        return app

    return run


@pytest.fixture
def open_page(settle):
    """A fresh tab at a page's address, with query parameters."""

    def visit(address, **query):
        app = AppTest.from_file(APP, default_timeout=180)
        if address != "home":
            app.switch_page(f"pages/_{address}.py")
        app.query_params.update(query)
        return settle(app)

    return visit


@pytest.fixture
def figures():
    """The Plotly figures on a page, by name. None of them may be empty."""

    def read(app):
        found = {data["name"]: json.loads(data["figure"]) for data in _components(app) if "figure" in data}
        for name, figure in found.items():
            values = (x for trace in figure["data"] for x in trace.get("x") or trace.get("z") or ())
            assert any(x is not None for x in values), f"the figure {name!r} is empty"
        return found

    return read


@pytest.fixture
def overview():
    """The scene of the overview on a page, or None."""
    return lambda app: next((data["scene"] for data in _components(app) if "scene" in data), None)


@pytest.fixture
def press(settle):
    """Click the button with this label, and wait for the page."""

    def click(app, label):
        next(button for button in app.button if button.label == label).click()
        return settle(app)

    return click


@pytest.fixture
def words():
    """A page's text as a reader sees it, without Markdown's escapes."""

    def read(app):
        shown = [
            *app.markdown,
            *app.caption,
            *app.info,
            *app.warning,
            *app.success,
            *app.title,
            *app.subheader,
        ]
        return " ".join(item.value for item in shown).replace("\\", "").replace("\u2060", "")

    return read


@pytest.fixture
def table():
    """A page's first table as a reader sees it, by the text of its first column."""

    def read(text):
        return re.sub(r"\\|\u2060|^\*\*|\*\*$", "", text)

    def first(app):
        frame = app.table[0].value.map(read).rename(columns=read)
        return frame.set_index(frame.columns[0])

    return first
