import io
import re
from functools import cache

import numpy as np
import pytest
from pypdf import PdfReader

import core
from core.figures.error_rates import ARROW, BOUND, SIMULATED, TRUE, UNSEEN, simulated_figure
from core.figures.points import dimensions
from core.figures.results import view
from core.figures.styles import STYLES
from core.figures.trade_off import frontier_figure
from core.files.curves import ImportedCurve
from core.reports.paper import Look
from core.reports.report import Report
from core.reports.sheet import lay_out
from core.studies.frontier import known_frontier

NAME = "50%_a&b\\input $x$ <b>星"
QAM = core.load_source("baseline:qam-2x16")
THEIRS = ImportedCurve("_Theirs, {]", (0, 10, 20), (0.2, 1e-2, 1e-4), axis="ebn0")


@cache
def rates():
    designs = core.Constellation(core.load_source("gallery:cccp-2x16").points, NAME), QAM
    settings = core.BerSettings(ebn0_db=(0, 10, 20, 40), max_bits=20_000)
    return simulated_figure(
        core.simulate([core.SingleUserLink(d, "rayleigh") for d in designs], settings), 1e-3, [THEIRS]
    )


FIGURES = {
    "error rates": rates,
    "points": lambda: dimensions(core.load_source("baseline:rotated-qam-4x16").unit, STYLES[0]),
    "convergence": lambda: view(core.optimise(core.DesignSettings(k=2, m=8, starts=1))).figure(),
    "trade-off": lambda: frontier_figure(found := known_frontier(2, 16), 2, 16, found.designs[2]),
}


def names(sheet):
    return [" ".join(lines) for lines, _ in sheet.legend]


def test_the_legend_says_what_kind_each_line_is():
    expected = [NAME, QAM.name, f"{THEIRS.name} (imported)", TRUE, BOUND, SIMULATED, UNSEEN]
    assert sorted(names(lay_out(rates(), Look()))) == sorted(expected)


def test_a_point_with_no_errors_is_an_arrow_on_the_axis_and_no_marker():
    link = core.CodedLink(core.SingleUserLink(QAM, "awgn"), block=128)
    curves = core.simulate([link], core.BerSettings(ebn0_db=(0, 2, 9, 10), max_bits=12_800))
    assert [point.bit_errors > 0 for point in curves[0].points] == [True, True, False, False]
    panels = simulated_figure(curves)
    assert max(x for trace in panels.data for x in trace["x"] if x is not None) == 2
    assert [(n["x"], n["y"]) for n in panels.layout["annotations"] if n["text"] == ARROW] == [(9, 0)] * 2
    (plot,) = lay_out(panels, Look()).plots
    assert [(text.x, text.y) for text in plot.texts] == [(9, plot.y.low)]


def test_print_shows_the_numbers_of_the_screen():
    screen = next(trace for trace in rates().data if trace.get("meta") == SIMULATED)
    text = Report("A", figure=rates()).to_bytes(".pgf.tex").decode()
    printed = np.array(re.findall(r"\(([^(),]+),([^(),]+)\) -=", text), float)[: len(screen["x"])]
    assert printed == pytest.approx(np.transpose([screen["x"], screen["y"]]))


def test_the_user_picks_the_panels_and_edits_the_legend():
    whole = lay_out(rates(), Look())
    edited = lay_out(rates(), Look(2, panels=(1, 2), legend={NAME: "Ours", QAM.name: "", BOUND: ""}))
    assert (len(whole.plots), len(edited.plots)) == (1, 2)
    assert "Ours" in names(edited) and not {NAME, QAM.name, BOUND} & set(names(edited))
    assert len(edited.plots[0].series) == len(whole.plots[0].series) - 4  # QAM's three, and our bound
    for look, cause in ((Look(panels=(3,)), "panels 1, 2"), (Look(legend={"A": "B"}), "no entry 'A'")):
        with pytest.raises(core.InputError, match=cause):
            lay_out(rates(), look)


@pytest.mark.parametrize("name", ["error rates", "trade-off"])
def test_entries_differ_without_their_colours(name):
    samples = [series for _, series in lay_out(FIGURES[name](), Look()).legend]
    assert len({(s.symbol, s.hollow, s.dash, s.width) for s in samples}) == len(samples) > 5
    assert max(np.dot(s.colour, (0.299, 0.587, 0.114)) for s in samples) < 0.5


def test_every_printed_plane_has_numbers_on_its_axes():
    plots = lay_out(FIGURES["points"](), Look()).plots
    assert len(plots) == 4 and all(len(axis.ticks) >= 2 for plot in plots for axis in (plot.x, plot.y))


@pytest.mark.parametrize("width", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_a_pdf_is_vector_with_embedded_type_and_needs_no_other_program(width, monkeypatch):
    monkeypatch.setenv("PATH", "")
    data = Report("A", figure=rates(), heading="K = 2").to_bytes(".pdf", Look(width))
    (page,) = PdfReader(io.BytesIO(data)).pages
    assert page.mediabox.width == pytest.approx({1: 251, 2: 514}[width], abs=2.1)
    assert not page.images and b"/Type3" not in data and b"/FontFile2" in data
    assert "50%_a&b\\input $x$ <b>[U+661F]" in page.extract_text() and "_Theirs" in page.extract_text()


@pytest.mark.slow
def test_pgfplots_compiles_at_the_width_of_its_columns(typeset):
    reports = [Report(name, figure=figure(), heading=NAME) for name, figure in FIGURES.items()]
    assert all(report.to_bytes(".pdf").startswith(b"%PDF") for report in reports)
    wide = reports[0].to_bytes(".pgf.tex", Look(2, panels=(1, 2)))
    widths, pages = typeset([*(report.to_bytes(".pgf.tex") for report in reports), wide])
    assert all(220 < width <= 252 for width in widths[:4]) and 480 < widths[4] <= 516
    assert all("50%" in page and "input" in page for page in pages)
