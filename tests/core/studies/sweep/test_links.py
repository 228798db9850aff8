"""Rows on other links than the usual one are what the same settings give outside a sweep."""

import json
import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from core.analysis.information import information
from core.analysis.required import required_ebn0
from core.analysis.union_bound import ebn0_needed
from core.channels import LinkSettings
from core.links.coded import CodedLink
from core.links.curves import BerSettings
from core.links.links import ScmaLink, SingleUserLink
from core.links.monte_carlo import simulate
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from core.methods.joint.settings import CodebookSettings
from core.methods.multistart import design_codebook, optimise
from core.methods.settings import DesignSettings
from core.model.errors import InputError
from core.model.graph import parse_graph
from core.studies.sweep.local import LocalRunner
from core.studies.sweep.running import run_sweep
from core.studies.sweep.table import table_of
from core.studies.sweep.wording import read_plan

TRIANGLE = "110;101;011"


def simulated(link, *ebn0_db):
    (curve,) = simulate([link], BerSettings(ebn0_db=ebn0_db, max_bits=20_000))
    return [point.as_dict() for point in curve.points]


def test_rice_factors_and_antennas_are_swept(plan, finished):
    link = {"channel": "rician", "link": {"rice_factor": (0, 1e9), "antennas": (1, 2)}}
    table = table_of(finished(plan(ks=(1,), ms=(2,), methods=("qam",), seeds=(0,), **link)))
    assert list(zip(table["Rice factor"], table["Antennas"], strict=True)) == list(product((0, 1e9), (1, 2)))
    bpsk = [43.98, 21.35, 9.59, 9.59 - 3.01]  # at a BER of 1e-5, from the closed forms
    assert list(table["Link Eb/N0 (dB)"]) == pytest.approx(bpsk, abs=0.04)


def test_a_new_sweep_has_the_true_error_rate_and_an_early_one_keeps_the_bound(plan, finished):
    made = plan(ms=(16,), methods=("qam",), seeds=(0,))
    true, early = (finished(replace(made, early=early)).journal.row(1) for early in (False, True))
    assert true.metrics["rayleigh_ebn0_db"] == pytest.approx(
        43.98, abs=0.05
    )  # QPSK twice, by its closed form
    assert early.metrics["rayleigh_ebn0_db"] == ebn0_needed(early.design(), 1e-5, "rayleigh") > 44.3


def test_fading_that_is_slow_correlated_or_badly_known_is_swept(finished):
    axes = {"fading": "fast, slow", "outage": "0.01, 0.1", "correlation": "0, 0.9", "code_rate": "1/2"}
    sweep = finished(read_plan(ks="2", ms="4", methods=["rotated-qam"], link=axes))
    table, rows = table_of(sweep), list(sweep.journal.rows())
    assert list(table["Fading"]).count("slow") == 4 and table["Outage"].isna().sum() == 2
    for row, needed in zip(rows, table["Coded Eb/N0 (dB)"], strict=True):
        assert needed == pytest.approx(required_ebn0(row.design(), row.case.link).db, abs=0.05)
    floor = finished(read_plan(ks="1", ms="4", methods=["qam"], link={"estimation_error": "0, 0.01"}))
    assert list(table_of(floor)["Link Eb/N0 (dB)"].isna()) == [False, True]


@pytest.mark.parametrize(("early", "phase"), [(False, "own"), (True, "shared")])
def test_a_stored_run_says_which_phase_its_line_of_sight_had(plan, finished, early, phase):
    scma = {"graphs": (TRIANGLE,), "channel": "uplink", "link": {"rice_factor": (9,)}, "ebn0_db": (8,)}
    row = finished(plan(ms=(4,), methods=("qam",), seeds=(0,), early=early, **scma)).journal.row(1)
    link = LinkSettings("uplink", rice_factor=9, line_of_sight=phase)
    assert json.loads(row.to_line())["link"] == link.as_dict()
    assert row.ber == simulated(ScmaLink(build_codebook(row.design(), parse_graph(TRIANGLE), link), link), 8)


def test_an_scma_sweep_uses_the_detector_and_the_iterations_that_it_is_given(plan, finished):
    scma = {
        "graphs": (TRIANGLE,),
        "channel": "downlink",
        "ebn0_db": (8,),
        "detector": "max-log",
        "iterations": 1,
    }
    row = finished(plan(ms=(4,), methods=("qam",), seeds=(0,), **scma)).journal.row(1)
    codebook = build_codebook(row.design(), parse_graph(TRIANGLE), "downlink")
    assert row.ber == simulated(ScmaLink(codebook, "downlink", 1, "max-log"), 8)
    assert row.ber != simulated(ScmaLink(codebook, "downlink"), 8)


def test_the_users_designs_take_part_each_at_its_own_size(plan, finished):
    own = [replace(baseline("rotated-qam", 2, 16), name="Beko"), replace(baseline("qam", 1, 4), name="Beko")]
    sweep = finished(plan(ms=(4,), methods=("beko",), seeds=(0,), designs=tuple(own)))
    table = table_of(sweep)[["Method", "K", "M"]].to_numpy().tolist()
    assert table == [["Beko", 2, 4], ["Beko #2", 2, 16], ["Beko #3", 1, 4]]
    assert np.array_equal(sweep.journal.row(2).design().points, own[0].points)
    book = build_codebook(baseline("qam", 2, 4), parse_graph(TRIANGLE))
    scma = {"ms": (2,), "methods": (), "graphs": ("11;11",), "channel": "awgn", "seeds": (0,)}
    rows = finished(plan(designs=(book, baseline("chen", 2, 4)), **scma)).journal.rows()
    assert [(row.case.graph, row.error) for row in rows] == [(TRIANGLE, ""), ("11;11", "")]
    with pytest.raises(InputError, match="is a codebook, so it can take part only in a sweep of SCMA"):
        plan(designs=(book,))
    with pytest.raises(InputError, match="does not have the K of any"):
        plan(designs=(own[1],), **scma)


def test_a_coded_row_has_the_design_for_its_link_with_its_information_and_block_errors(plan, finished):
    link = {"channel": "rician", "link": {"rice_factor": (3,), "code_rate": (0.5,), "block": (40,)}}
    sweep = finished(
        plan(ks=(1,), ms=(4,), methods=("gmi",), seeds=(0,), ebn0_db=(2,), information=True, **link)
    )
    row, (cells,) = sweep.journal.row(1), table_of(sweep).to_dict("records")
    own = {"method": "gmi", "channel": "rician", "rice_factor": 3, "code_rate": 0.5}
    design = optimise(DesignSettings(k=1, m=4, starts=2, **own)).design
    assert np.array_equal(row.design().points, design.points)
    alone = SingleUserLink(design, "rician", rice_factor=3)
    assert row.ber == simulated(CodedLink(alone, 0.5, 40), 2)
    assert (
        cells["BLER at 2 dB, low"] < cells["BLER at 2 dB"] == row.ber[0]["bler"] < cells["BLER at 2 dB, high"]
    )
    half = 10 * math.log10(0.5)
    assert cells["MI at 2 dB"] == pytest.approx(information(design, 2 + half, alone.model).mi)
    assert information(design, cells["Coded Eb/N0 (dB)"] + half, alone.model).gmi == pytest.approx(
        1, abs=0.002
    )


def test_scma_rows_are_the_codebooks_and_error_rates_of_their_settings_and_resume(plan, finished):
    scma = {"graphs": (TRIANGLE,), "goals": ("med",), "channel": "awgn", "ebn0_db": (4,)}
    sweep = finished(plan(ms=(4,), methods=("beko",), seeds=(0,), **scma))
    mapped, joint = rows = list(sweep.journal.rows())
    designed = design_codebook(CodebookSettings(graph=TRIANGLE, m=4, goal="med", starts=2)).design
    assert np.array_equal(joint.design().points, designed.points)
    for row, codebook in (
        (mapped, build_codebook(mapped.design(), parse_graph(TRIANGLE), "awgn")),
        (joint, designed),
    ):
        assert row.ber == simulated(ScmaLink(codebook, "awgn"), 4)
        sums = np.array([sum(words) for words in product(*codebook.unit.T)])
        distances = np.linalg.norm(sums[:, None] - sums, axis=2)[np.triu_indices(len(sums), 1)]
        assert row.metrics["superimposed_med"] == pytest.approx(distances.min())
    assert joint.metrics["superimposed_med"] > mapped.metrics["superimposed_med"]
    assert joint.metrics["power_ratio_db"] == pytest.approx(0, abs=1e-6)
    sweep.journal.path.write_bytes(mapped.to_line())
    assert sweep.status().done == 1
    run_sweep(sweep, LocalRunner(2))
    assert list(sweep.journal.rows()) == rows
