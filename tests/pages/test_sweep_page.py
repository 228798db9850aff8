import json
import threading
from types import SimpleNamespace

import numpy as np
import pytest

from core.channels import CHANNELS
from core.methods.baselines import baseline
from core.store.library import Library
from core.store.recent import fingerprint
from core.studies.sweep import compute
from core.studies.sweep.columns import metrics_of
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.running import run_sweep
from core.studies.sweep.store import create_sweep, list_sweeps
from pages.shell import jobs
from pages.shell.text import plain
from tests.toys.channel import ToyChannel

SMALL = {
    "ks": "2",
    "form": "2",
    "ms": "4,8",
    "lambdas": "0.25,0.5",
    "methods": ["CCCP", "Beko"],
    "run_starts": "2",
}


def stored(**changes):
    usual = {"ks": (2,), "ms": (4, 8), "methods": ("cccp", "beko"), "seeds": (0, 1), "starts": 2}
    sweep = create_sweep(SweepPlan(**usual | changes))
    run_sweep(sweep)
    return sweep


def button(app, label):
    (found,) = (each for each in app.button if each.label == label)
    return found


def select(app, label):
    (found,) = (each for each in app.selectbox if each.label == label)
    return found


def progress(app):
    return app.get("progress")[0].proto.text.replace("\\", "")


def traces(app):
    (figure,) = app.get("bidi_component")
    return json.loads(json.loads(figure.proto.json)["figure"])["data"]


def run_in(app, view):
    """AppTest cannot click a tab."""
    app.query_params["view"] = app.session_state["view"] = view
    return app.run()


def wait_for_sweeps():
    assert all(job.ended.wait(180) for job in jobs._shared.values())


@pytest.fixture
def gate(monkeypatch):
    """Holds every run after the third until it opens or the sweep is stopped."""
    gate, real = SimpleNamespace(open=threading.Event(), reached=threading.Event()), compute.compute_row

    def held(run, cancel):
        while run.number > 3 and not gate.open.wait(0.01) and not cancel.is_set():
            gate.reached.set()
        return real(run, cancel)

    monkeypatch.setattr(compute, "compute_row", held)
    yield gate
    gate.open.set()
    wait_for_sweeps()


def test_the_runs_and_the_time_show_before_anything_starts(open_page):
    app = open_page("sweep")
    assert app.sidebar.markdown[0].value.startswith("**16 runs, ")
    assert select(app, "Stored sweeps").value == "example" and len(traces(app)) > 1
    app.multiselect(key="methods").set_value(["beko"]).run()
    assert app.sidebar.markdown[0].value.startswith("**2 runs, ")
    assert list_sweeps() == ([], [])


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({"ks": "0"}, "K must be a whole number from 1 to 12, not 0."),
        ({"ms": "![a](b)"}, "not '![a](b)'."),
        ({"seeds": "0:19999"}, "at most 100,000 runs"),
        ({"ber_at": "loud"}, "not 'loud'."),
    ],
)
def test_bad_settings_are_explained_and_cannot_start(open_page, query, words):
    app = open_page("sweep", form="2", **query)
    assert plain(words) in app.sidebar.warning[0].value
    assert button(app, "Start sweep").disabled


def test_a_sweep_outlives_its_tab_and_can_be_stopped_and_resumed_from_another(open_page, settle, gate):
    first = open_page("sweep", **SMALL, ber_at="5", name="Mine")
    button(first, "Start sweep").click().run()
    (sweep,), _ = list_sweeps()
    assert first.query_params["sweep"] in (sweep.id, [sweep.id])
    assert (sweep.plan.name, sweep.plan.count, sweep.plan.ebn0_db, sweep.plan.starts) == ("Mine", 12, (5,), 2)
    assert gate.reached.wait(180)
    second = open_page("sweep", sweep=sweep.id)
    assert progress(second).startswith("Running: ")
    button(second, "Stop").click().run()
    wait_for_sweeps()
    assert progress(settle(second)).startswith("Stopped: ")
    assert 0 < len(run_in(second, "Table").dataframe[0].value) <= 3
    gate.open.set()
    button(second, "Resume").click().run()
    wait_for_sweeps()
    assert progress(settle(first)) == "Finished: 12 of 12 runs."
    assert list(run_in(first, "Table").dataframe[0].value["MED"]) == [
        row.metrics["med"] for row in sweep.journal.rows()
    ]


def test_lambda_matters_in_the_example_and_the_page_says_what_won(open_page, settle, words):
    app = open_page("sweep", repeats="1")
    button(app, "Start sweep").click().run()
    wait_for_sweeps()
    assert "The winner is CCCP, λ = " in words(settle(app))
    assert "The largest MPD is 0.4" in words(run_in(app, "Lines"))
    cccp, beko, qam = traces(app)
    assert len(set(np.round(cccp["y"], 2))) >= 4
    assert min(cccp["y"]) > max(beko["y"]) > max(qam["y"]) == 0


def test_changing_the_need_changes_the_winner_and_computes_nothing(open_page, press, words, monkeypatch):
    monkeypatch.delattr(compute, "compute_row")
    monkeypatch.delattr(compute, "one_user_ebn0")
    app = open_page("sweep")
    assert "The winner is Best BER at K = 3, M = 4" in words(app)
    assert "the winner is Best BER at K = 2, M = " in words(
        app.number_input(key="min_bits").set_value(1.5).run()
    )
    assert "No design has at least 9 bits" in words(open_page("sweep", min_bits="9"))
    joined = [trace for trace in traces(app) if trace["name"].startswith("Best, K")]
    assert [trace["x"] for trace in joined] == [pytest.approx([2 / 3, 1, 4 / 3]), [1, 1.5, 2]]
    assert sorted(app.dataframe[0].value["Eb/N0 (dB)"]) == sorted(y for trace in joined for y in trace["y"])
    assert "Best BER (2," in words(press(app, "Open the winning design"))


def test_a_saved_design_takes_part_under_its_name(open_page, settle, words):
    design = Library().save_as(baseline("rotated-qam", 2, 4), "<b>Mine</b>")
    app = open_page("sweep", form="2", ms="4", methods="qam", repeats="1")
    app.multiselect(key="own").set_value([f"<b>Mine</b>~{fingerprint(design)}"]).run()
    button(app, "Start sweep").click().run()
    wait_for_sweeps()
    assert "The winner is <b>Mine</b> at K = 2, M = 4" in words(settle(app))
    for view in ("Answer", "Lines", "Heat map"):
        drawn = json.dumps([trace | {"legendgroup": ""} for trace in traces(run_in(app, view))])
        assert "&lt;b&gt;Mine" in drawn and "<b>Mine" not in drawn


def test_listed_methods_and_channels_are_offered_with_their_parameters(open_page, toy_method, monkeypatch):
    monkeypatch.setitem(CHANNELS, "toy", ToyChannel())
    app = open_page(
        "sweep", ks="2", ms="4-16", methods="Ring", ber_channel="Toy fading", run_antennas="1, 2", seeds="3"
    )
    assert "Rice factor" not in [each.label for each in app.text_input]
    assert app.text_input(key="lambdas").disabled and app.number_input(key="repeats").disabled
    button(app, "Start sweep").click().run()
    wait_for_sweeps()
    (sweep,), _ = list_sweeps()
    assert [(row.case.m, row.case.link.antennas, row.seed, row.error) for row in sweep.journal.rows()] == [
        (m, antennas, 3, "") for m in (4, 8, 16) for antennas in (1, 2)
    ]


def test_an_scma_sweep_with_a_code_runs_from_the_page_and_opens_a_codebook(open_page, settle, words):
    link = {
        "scma_channel": "AWGN",
        "run_rates": "1/2",
        "ber_at": "4",
        "run_block": "40",
        "ber_bits": "100 thousand",
    }
    app = open_page("sweep", kind="SCMA", graphs="11;11", repeats="1", run_starts="1", **link)
    button(app, "Start sweep").click().run()
    wait_for_sweeps()
    assert "on the graph 11;11 with M = 4" in words(settle(app))
    app = open_page("sweep", run="2")
    assert app.dataframe[0].value["BLER at 4 dB"].notna().all()
    assert "2 users on 2 resources" in words(app)


def test_a_row_opens_its_design_without_computing(open_page, monkeypatch):
    sweep = stored()
    monkeypatch.delattr("core.methods.driver._Run")
    app, row = open_page("sweep", sweep=sweep.id, run="3"), sweep.journal.row(3)
    assert app.metric[0].value == f"{row.metrics['med']:.4f}"
    button(app, "Save").click().run()
    assert (Library().entries()[0].design.points == row.design().points).all()
    button(app, "Close").click().run()
    assert not app.metric


@pytest.mark.parametrize(("run", "words"), [("2", "Run 2 failed"), ("99", "not 99"), ("<b>", "not '<b>'")])
def test_a_row_with_no_design_says_why(open_page, run, words):
    app = open_page("sweep", sweep=stored(ms=(4, 6), methods=("ber",)).id, run=run)
    assert plain(words) in app.main.warning[0].value
    assert plain("Runs 2, 4 failed: Bit labels") in app.main.warning[1].value


@pytest.mark.parametrize("view", ["Heat map", "Lines"])
def test_every_metric_is_drawn_across_every_setting(open_page, view):
    app = open_page("sweep", sweep=stored(lambdas=(0, 1), ebn0_db=(5, 90), max_bits=1000).id)
    run_in(app, view)
    keys = [metric.key for metric in metrics_of(list_sweeps()[0][0].plan)]
    for label, options in {"Show": keys, "Across": select(app, "Across").options}.items():
        for option in options:
            select(app, label).set_value(option)
            run_in(app, view)
            assert not (app.error or app.exception), option
            drawn = [np.array(trace.get("z", trace["y"]), dtype=float) for trace in traces(app)]
            assert drawn and all(np.isfinite(values).any() for values in drawn), option


def test_the_plots_show_the_mean_and_the_range_over_seeds(open_page):
    sweep = stored()
    low, high = sorted(sweep.journal.row(number).metrics["mpd"] for number in (4, 8))  # Beko at M = 8
    (heat,) = traces(run_in(open_page("sweep"), "Heat map"))
    assert heat["text"][1][1] == f"<b>{(low + high) / 2:.4g}</b><br>{low:.4g} – {high:.4g}"
    app = run_in(open_page("sweep"), "Lines")
    assert [trace["name"] for trace in traces(app)] == ["CCCP", "Beko"]
    select(app, "Method").set_value("Beko")
    (line,) = traces(run_in(app, "Lines"))
    assert line["hovertext"][1].endswith(f"the mean of 2 repeats<br>Range: {low:.4g} – {high:.4g}")


def test_the_newest_sweep_opens_first_and_deleting_can_be_undone(open_page):
    older, newer = stored(ms=(4,)), stored()
    app = open_page("sweep")
    assert progress(app) == "Finished: 8 of 8 runs."
    button(app, "Delete").click().run()
    assert (progress(app), list_sweeps()[0]) == ("Finished: 4 of 4 runs.", [older])
    button(app, "Undo").click().run()
    assert (progress(app), list_sweeps()[0][0].id) == ("Finished: 8 of 8 runs.", newer.id)
    select(app, "Stored sweeps").set_value(older.id).run()
    assert progress(app) == "Finished: 4 of 4 runs."


def test_a_damaged_or_missing_sweep_hides_no_other(open_page):
    good, broken = stored(), stored()
    (broken.folder / "plan.json").write_text("{")
    app = open_page("sweep", sweep="../![a](b)")
    assert plain("sets sweep to “../![a](b)”, which cannot be used") in app.info[0].value
    assert select(app, "Stored sweeps").value == good.id and len(app.warning) == 1
    assert progress(app) == "Finished: 8 of 8 runs."
    button(app, "Delete it").click().run()
    assert not app.warning
