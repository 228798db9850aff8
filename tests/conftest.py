import os
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from core.cli.main import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("thorough", deadline=None, max_examples=600, database=None)
settings.load_profile(os.environ.get("CONLAB_PROPERTY_TESTS", "seeded"))


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="Also run the tests that are marked slow.")


def pytest_collection_modifyitems(config, items):
    """Every browser test is slow. Without --slow, the slow tests are left out."""
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker("slow")
    if not config.getoption("slow"):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the user's own saved work."""
    monkeypatch.setenv("CONLAB_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(autouse=True)
def own_main_module(monkeypatch):
    """Streamlit makes a page the main module, which a process that a later test spawns would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture(scope="session")
def reference():
    folder = os.environ.get("CONLAB_REFERENCE_DIR")
    if not folder:
        pytest.skip("CONLAB_REFERENCE_DIR is not set, so other people's data files are not at hand")
    return Path(folder)


@pytest.fixture(scope="session")
def program():
    """Finds the first of some programs. Without any, a test skips; in CI, which installs them, it fails."""

    def find(*names):
        if path := next(filter(None, map(shutil.which, names)), None):
            return path
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{' or '.join(names)} is not installed")

    return find


@pytest.fixture
def conlab(capsys):
    """Run the command in this process."""

    def run(*words):
        code = main([str(word) for word in words])
        out, err = capsys.readouterr()
        return SimpleNamespace(code=code, out=out, err=err)

    return run


@pytest.fixture
def toy_channel(monkeypatch):
    """Lists the channel "toy", which is Nakagami fading with a parameter `m` of its own."""
    from core.channels import CHANNELS
    from tests.toys.channel import ToyChannel

    monkeypatch.setitem(CHANNELS, ToyChannel.name, ToyChannel())


@pytest.fixture
def toy_method(monkeypatch):
    """Lists the method "ring", whose designs have the MED 2 sin(π/M)."""
    from core.methods.catalogue import METHODS
    from tests.toys.method import Ring

    monkeypatch.setitem(METHODS, Ring.name, Ring())
