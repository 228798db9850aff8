import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from plotly.graph_objects import Figure
from plotly.io.json import to_json_plotly

import core
from core.figures.results import view

ROOT = Path(__file__).parents[3]
NAME = "<img src=x onerror=alert(1)>"
QPSK = core.Constellation([[1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]], NAME)
SETTINGS = core.BerSettings(ebn0_db=(0, 4), max_bits=2000)


def curves():
    return core.simulate([core.SingleUserLink(QPSK, name) for name in ("awgn", "rayleigh")], SETTINGS)


def codebook():
    return core.build_codebook(core.Constellation(core.load_source("baseline:chen-2x4").points, NAME))


PLOTTED = {
    "design": lambda: QPSK,
    "codebook": codebook,
    "optimise": lambda: core.optimise(core.DesignSettings(k=2, m=4, starts=2)),
    "polish": lambda: core.polish(QPSK),
    "design_codebook": lambda: core.design_codebook(core.CodebookSettings(m=2, starts=1, hops=0)),
    "simulate": curves,
    "curve": lambda: curves()[0],
    "coded": lambda: core.simulate([core.CodedLink(core.SingleUserLink(QPSK, "awgn"), block=128)], SETTINGS),
}
TABLED = {
    "measure": lambda: core.measure(QPSK),
    "information": lambda: core.information(QPSK, 3),
    "trace": lambda: PLOTTED["optimise"]().trace,
}


@pytest.mark.parametrize("name", PLOTTED | TABLED)
def test_a_result_is_short_as_text_and_a_table_in_jupyter(name):
    result = (PLOTTED | TABLED)[name]()
    assert len(repr(result)) < 400
    assert len(result.to_frame()) > 0
    page = result._repr_html_()
    assert "<table" in page and "<img" not in page
    if name in PLOTTED:
        figure, described = result.plot(), view(result).figure().spec
        assert isinstance(figure, Figure) and len(figure.data) == len(described["data"]) > 0
        Figure(described)  # Plotly refuses a property that it does not know
        assert "<img" not in str(json.loads(to_json_plotly([trace.name for trace in figure.data])))


def test_a_link_is_short_as_text():
    assert len(repr(core.CodedLink(core.ScmaLink(codebook(), "uplink")))) < 400


def test_the_tables_hold_the_results_own_numbers():
    found = curves()
    assert found.to_frame()["ber"].tolist() == [point.ber for curve in found for point in curve.points]
    assert found.to_frame()["channel"].tolist() == ["awgn", "awgn", "rayleigh", "rayleigh"]
    assert QPSK.to_frame()["x1"].tolist() == pytest.approx(QPSK.points[0] / np.sqrt(2))
    assert core.measure(QPSK).to_frame()["MED"].tolist() == pytest.approx([np.sqrt(2)])


def test_what_simulate_returns_is_still_a_tuple():
    found = curves()
    first, second = found
    assert isinstance(found, tuple) and found == (first, second)
    assert [curve.points for curve in pickle.loads(pickle.dumps(found))] == [first.points, second.points]


@pytest.mark.slow
def test_the_example_notebook_runs(monkeypatch, tmp_path):
    import nbclient
    import nbformat

    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "examples" / "first-design.ipynb", 4)
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=300)
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("application/vnd.plotly.v1+json" in data for data in shown) == 3
    assert sum("<table" in data.get("text/html", "")[:500] for data in shown) == 3
