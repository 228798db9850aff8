"""Other people's files against the values published with them."""

import csv

import numpy as np
import pytest

from core.analysis.metrics import measure
from core.files import AmbiguousFile, ReadOptions, load
from core.model.errors import InputError

pytestmark = pytest.mark.filterwarnings("ignore::core.files.ReadingNote")

KNOWN = {
    "c4_32_X.txt": ((2, 32), 0.9394, 0.0378),
    "codebooks/CS1.cb": ((4, 4, 6), 1.4141, 0.8490),
    "codebooks/StarQAM.mat": ((4, 4, 6), 1.2173, 0.7216),
    "codebooks/StartQAM_M8.mat": ((4, 8, 6), 0.4364, 0.0859),
    "codebooks/StarQAM_M16.mat": ((4, 16, 6), 0.2169, 0.0212),
    "codebooks/NearOPT_upLink.mat": ((4, 4, 6), 1.4142, 1.0),
    "codebooks/Chen_uplink_M8.mat": ((4, 8, 6), 1.3333, 0.7697),
    "codebooks/CODEBOOK_GAM16.mat": ((4, 16, 6), 0.7207, 0.1941),
}


def distances(design):
    metrics = measure(design)
    return pytest.approx((metrics.med, metrics.mpd), abs=1e-4)


@pytest.mark.parametrize("name", KNOWN)
def test_opens_with_no_option(reference, name):
    design = load(reference / name)
    assert design.points.shape == KNOWN[name][0]
    assert KNOWN[name][1:] == distances(design)


@pytest.mark.parametrize(("name", "shape"), [("Huawei_CB", (4, 4, 6)), ("HUAWEI_M4F5x10", (5, 4, 10))])
def test_huawei_codebooks(reference, name, shape):
    design = load(reference / f"codebooks/{name}.mat")
    metrics = measure(design)
    assert (design.points.shape, round(metrics.med, 3), round(metrics.mpd, 4)) == (shape, 1.414, 0.8490)


def test_low_projection_codebook(reference):
    metrics = measure(load(reference / "codebooks/LPCB_A43.mat"))
    assert (round(metrics.med, 4), metrics.diversity) == (1.2261, 1)


def test_the_papers_files_give_its_table(reference):
    with (reference.parent / "targets.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["K"] in ("2", "3")]
    assert len(rows) == 10
    for row in rows:
        k, m = int(row["K"]), int(row["M"])
        paper = load(reference / f"wen/MPD_MAX_{k}x{m}_ver4.mat")
        assert (float(row["paper_med"]), float(row["paper_mpd"])) == distances(paper)
        flat = reference / f"wen/Multi_dim_com{2 * k}x{m}.mat"
        with pytest.raises(AmbiguousFile, match="-K") as asked:
            load(flat)
        assert asked.value.choices[k] == f"K = {k}, M = {m}"
        assert (float(row["beko_med"]), float(row["beko_mpd"])) == distances(load(flat, ReadOptions(k=k)))


def test_two_codebooks_in_one_file(reference):
    path = reference / "codebooks/Uplink_MIMO_SCMA_Codebook_M4.mat"
    with pytest.raises(AmbiguousFile, match="--variable") as asked:
        load(path)
    first, second = (load(path, ReadOptions(variable=name)) for name in asked.value.choices)
    assert distances(first) == (0.9475, 0.4411)
    assert distances(second) == (1.0974, 0.2824)


def test_the_flat_copy_of_a_codebook_is_recognised(reference):
    path = reference / "codebooks/Huawei_CB.mat"
    with pytest.raises(AmbiguousFile, match="--users"):
        load(path, ReadOptions(variable="Huawei_M4F4x6"))
    flat = load(path, ReadOptions(variable="Huawei_M4F4x6", users=6))
    np.testing.assert_array_equal(flat.points, load(path).points)


def test_a_table_of_error_rates_is_no_design(reference):
    with pytest.raises(InputError, match="holds error rates"):
        load(reference / "aff3ct_cs1_ber.csv")
