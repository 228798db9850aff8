import io
import re
import shlex

import numpy as np
import pandas as pd
import pytest

from core.analysis.union_bound import ebn0_needed
from core.channels import CHANNELS
from core.files.curves import ImportedCurve
from core.links.links import Link
from core.methods.baselines import baseline
from core.model.constellation import Constellation
from core.store.imported import keep_curves
from core.store.library import Library
from pages.widgets import error_view
from tests.toys.channel import ToyChannel

QUICK = {"bits": "1e5"}
CHEN = {"designs": "Chen (2,4)", **QUICK}


def drawn(figure, mode):
    """The traces of a mode that hold at least two points."""
    return [trace for trace in figure["data"] if trace["mode"] == mode and len(trace["x"]) > 1]


def cell(app, row, column):
    return app.table[0].value.iloc[row, column].replace("\\", "").replace("\u2060", "")


def bits(words, app):
    return int(re.search(r"([\d,]+) bits simulated", words(app))[1].replace(",", ""))


def test_the_page_shows_bounds_points_gains_and_plain_qam(open_page, figures, words):
    app = open_page("error-rate", **QUICK)
    figure = figures(app)["Error rate"]
    lines, points = drawn(figure, "lines"), drawn(figure, "markers")
    assert [trace["name"].split()[0] for trace in points] == ["CCCP", "Beko", "Gray"] * 2
    assert all(min(trace["error_y"]["array"]) > 0 for trace in points)
    assert any("↓" in note["text"] for note in figure["layout"]["annotations"])
    assert len({line["line"]["dash"] for line in lines}) == len({p["marker"]["symbol"] for p in points}) == 3
    gain = re.search(r"gains ([\d.]+) dB", cell(app, 0, 3))[1]
    assert f"as “Beko (3,8), precomputed” in AWGN and {gain} dB less in Rayleigh fading" in words(app)
    assert "N0 = 1 / (log₂ M · Eb/N0)" in words(app)


def test_counts_and_run_longer_reach_a_new_tab(open_page, press, words, figures, monkeypatch):
    app = open_page("error-rate", **CHEN)
    before = bits(words, app)
    assert bits(words, press(app, "Run longer")) > 2 * before
    monkeypatch.setattr(Link, "count", None)
    assert figures(open_page("error-rate", **CHEN)) == figures(app)


def test_a_stopped_run_stays_stopped_in_a_new_tab_until_it_is_continued(open_page, settle, words):
    app = open_page("error-rate", **CHEN, qam="false")
    app.number_input(key="errors").set_value(10**6)
    app.text_input(key="noise").set_value("20")
    app.text_input(key="fading-ebn0").set_value("60")
    app.select_slider(key="bits").set_value("1e9").run()
    app.session_state["job:simulated"].cancel.set()
    counted = bits(words, settle(app))
    other = open_page(
        "error-rate", designs="Chen (2,4)", qam="false", errors="1000000", noise="20", fading="60", bits="1e9"
    )
    assert "Stopped" in words(other) and bits(words, other) == counted
    next(button for button in other.button if button.label == "Continue").click().run()
    assert other.get("progress")
    other.session_state["job:simulated"].cancel.set()


@pytest.mark.parametrize(
    ("query", "channel"),
    [
        (
            {"channel": "rician", "rice_factor": "3", "antennas": "2"},
            CHANNELS["rician"].with_settings(rice_factor=3, antennas=2),
        ),
        ({"channel": "Toy fading", "antennas": "2", "m": "3"}, ToyChannel(antennas=2, m=3)),
    ],
)
def test_any_listed_channel_is_simulated_under_its_own_bound(open_page, figures, monkeypatch, query, channel):
    monkeypatch.setitem(CHANNELS, "toy", ToyChannel())
    app = open_page("error-rate", **CHEN, **query, target="1e-3")
    assert channel.label in figures(app)["Error rate"]["layout"]["annotations"][1]["text"]
    true, simulated, bound = (float(cell(app, 0, column).split()[0]) for column in (3, 4, 5))
    assert bound == pytest.approx(ebn0_needed(baseline("chen", 2, 4), 1e-3, channel), abs=0.005)
    assert true < bound and simulated == pytest.approx(true, abs=0.5)


def test_behind_a_code_plain_qam_beats_the_papers_design(open_page, figures, words):
    query = {
        "designs": "CCCP (2,16), precomputed",
        "code_rate": "1/2",
        "block": "256",
        "block-target": "1e-1",
    }
    app = open_page("error-rate", **query, **QUICK)
    assert float(
        re.search(r"needs ([\d.]+) ± [\d.]+ dB more power than “Gray QAM", words(app))[1]
    ) == pytest.approx(2.4, abs=0.4)
    traces = drawn(figures(app)["Error rate"], "lines+markers")
    blocks, after = traces[:4], traces[4:]
    assert len(blocks) == len(after) == 4
    assert all(np.greater(block["y"], bit["y"]).all() for block, bit in zip(blocks, after, strict=True))


def test_information_lies_under_the_gaussian_limit(open_page, figures, words):
    app = open_page("error-rate", designs="CCCP (2,16), precomputed", plot="Information")
    figure = figures(app)["Information"]
    (mi, *_, limit, _), gmi = drawn(figure, "lines"), drawn(figure, "lines+markers")[0]
    assert limit["name"] == "Gaussian limit"
    assert np.all(np.diff([gmi["y"], mi["y"], limit["y"]], axis=0) >= 0) and gmi["y"][0] < mi["y"][0]
    assert float(cell(app, 1, 1).split()[0]) == pytest.approx(0.19, abs=0.02)  # QPSK at rate 1/2
    assert "Gaussian limit needs 0.00 dB in AWGN" in words(app)


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"designs": "Three, saved"}, "power of two, such as 2 or 4"),
        ({"fading": "ten"}, "not 'ten'"),
        ({"code_rate": "half"}, "must be a number"),
        ({"code_rate": "0.05"}, "from 1/5 to 948/1024"),
    ],
)
def test_what_does_not_fit_gets_a_sentence(open_page, words, query, cause):
    Library().save(Constellation(np.array([[1, 2j, -1]]), "Three"))
    assert cause in words(open_page("error-rate", **CHEN | query))


def test_the_command_that_the_page_gives_makes_its_table_again(open_page, conlab, monkeypatch, tmp_path):
    reports = []
    monkeypatch.setattr(error_view, "download_report", lambda make, key: reports.append(make()))
    monkeypatch.chdir(tmp_path)
    theirs = keep_curves([ImportedCurve("Lee", (0, 30), (0.1, 1e-7), axis="ebn0")])
    open_page("error-rate", designs=["Chen (2,4)", "Star-QAM (2,4)"], bits="1e5", overlay=theirs)
    report = reports[-1]
    assert report.summary["Design"].tolist()[-1] == "Lee (imported)" and len(report.origin.links) == 2
    assert conlab(*shlex.split(dict(report.origin.rows("again.xlsx"))["Command"])[1:]).code == 0
    again, given = (
        pd.read_excel(file, None) for file in ("again.xlsx", io.BytesIO(report.to_bytes(".xlsx")))
    )
    assert again["Summary"].equals(given["Summary"]) and again["Runs"].equals(given["Runs"])


def test_the_true_curve_and_the_error_floor_need_no_simulation(open_page, figures, words, table):
    """BPSK with an estimation error σ² has the BER ½ (1 − √((1 − σ²) γ / (1 + γ)))."""
    long = {"errors": "1000000", "bits": "1e10", "noise": "10:0.1:20"}
    app = open_page("error-rate", designs="Gray QAM (1,2)", estimation_error="0.19", **long)
    assert app.session_state["job:simulated"].waiting and app.session_state["job:computed"].ended.wait(180)
    true = next(t for t in drawn(figures(app.run())["Error rate"], "lines") if t["xaxis"] == "x2")
    snr = 10 ** (np.array(true["x"]) / 10)
    assert true["y"] == pytest.approx((1 - np.sqrt(0.81 * snr / (1 + snr))) / 2, rel=0.05)
    assert table(app)["In Rayleigh fading"].iloc[0] == "never" and "error floor of 5.0e-02" in words(app)
