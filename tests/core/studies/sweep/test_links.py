"""Rows on other links than the usual one are what the same settings give outside a sweep."""

import math
from itertools import product

import numpy as np
import pytest

from core.analysis.information import information
from core.links.coded import CodedLink
from core.links.curves import BerSettings
from core.links.links import ScmaLink, SingleUserLink
from core.links.monte_carlo import simulate
from core.links.scma import build_codebook
from core.methods.joint.settings import CodebookSettings
from core.methods.multistart import design_codebook, optimise
from core.methods.settings import DesignSettings
from core.model.graph import parse_graph
from core.studies.sweep.local import LocalRunner
from core.studies.sweep.running import run_sweep
from core.studies.sweep.table import table_of

TRIANGLE = "110;101;011"


def simulated(link, *ebn0_db):
    (curve,) = simulate([link], BerSettings(ebn0_db=ebn0_db, max_bits=20_000))
    return [point.as_dict() for point in curve.points]


def test_rice_factors_and_antennas_are_swept(plan, finished):
    link = {"channel": "rician", "link": {"rice_factor": (0, 1e9), "antennas": (1, 2)}}
    table = table_of(finished(plan(ks=(1,), ms=(2,), methods=("qam",), seeds=(0,), **link)))
    assert list(zip(table["Rice factor"], table["Antennas"], strict=True)) == list(product((0, 1e9), (1, 2)))
    bpsk = [43.98, 21.35, 9.59, 9.59 - 3.01]  # at a BER of 1e-5, from the closed forms
    assert list(table["Link Eb/N0 (dB)"]) == pytest.approx(bpsk, abs=0.02)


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
