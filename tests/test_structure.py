import subprocess
import sys
from pathlib import Path

from pages.shell.routes import PAGE_AT

ROOT = Path(__file__).parents[1]


def test_each_address_has_the_script_that_streamlit_looks_for_at_a_first_deep_link():
    assert {path.stem[1:] for path in ROOT.glob("pages/*.py")} == set(PAGE_AT) - {"home"}


def test_the_first_pages_open_without_the_compiler():
    program = """
import sys
from streamlit.testing.v1 import AppTest
app = AppTest.from_file("app.py", default_timeout=120).run().switch_page("pages/design/page.py").run()
print("MED 1.1368" in app.get("bidi_component")[0].proto.json, "numba" in sys.modules)
"""
    done = subprocess.run(
        [sys.executable, "-"], input=program, cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["True", "False"]
