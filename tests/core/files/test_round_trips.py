import io
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from core.files import load, read_bytes, save, writable, write_bytes
from core.model.constellation import Codebook, Constellation
from core.model.errors import InputError

BOTH_WAYS = [suffix for suffix, kind in writable().items() if kind.read]
SHAPES = [(1, 2), (1, 4), (2, 2), (4, 4), (9, 8), (64, 2), (3, 5), (2, 64)]
SHAPES += [(4, 4, 6), (4, 2, 1), (1, 2, 1), (1, 4, 2), (6, 3, 2), (2, 2, 2)]


def design_of(points, *about):
    return (Codebook if points.ndim == 3 else Constellation)(points, *about)


def assert_round_trip(design, suffix):
    reading = read_bytes(write_bytes(design, suffix), f"file{suffix}")
    assert type(reading.design) is type(design)
    np.testing.assert_array_equal(reading.design.points, design.points, strict=True)
    assert reading.notes == ()
    return reading.design


@pytest.mark.parametrize("suffix", BOTH_WAYS)
@pytest.mark.parametrize("values", ["complex", "real", "counting"])
def test_every_shape_comes_back_with_no_option(suffix, values):
    for shape in SHAPES:
        real, imaginary = np.random.default_rng(1).normal(size=(2, *shape))
        counting = np.arange(real.size).reshape(shape)
        points = {"complex": real + 1j * imaginary, "real": real, "counting": counting}[values]
        assert_round_trip(design_of(points), suffix)


@pytest.mark.parametrize("suffix", BOTH_WAYS)
@settings(max_examples=15)
@given(
    points=arrays(
        complex,
        st.sampled_from([(1, 2), (2, 4), (3, 3), (2, 2, 2), (3, 4, 2)]),
        elements=st.complex_numbers(allow_nan=False, allow_infinity=False),
        fill=st.nothing(),
    )
)
def test_any_finite_numbers_come_back_exactly(suffix, points):
    try:
        design = design_of(points)
    except InputError:
        assume(False)
    assert_round_trip(design, suffix)


@pytest.mark.parametrize("suffix", [".json", ".xlsx", ".mat", ".npy", ".npz", ".m", ".py", ".h"])
@pytest.mark.parametrize("name", ["=1+1", " λ  ![a](b)\n../x 😀 ", "a " * 20_000])
def test_name_and_recipe_come_back(points, suffix, name):
    recipe = {"method": "cccp", "lambda": 0.5, "seed": np.int64(3)}
    back = assert_round_trip(Constellation(points, name, recipe), suffix)
    assert (back.name, back.recipe) == (name, recipe)


def test_a_design_with_no_name_in_its_file_takes_the_files(constellation, tmp_path):
    save(constellation, tmp_path / "My Points.CSV")
    assert load(tmp_path / "My Points.CSV").name == "My Points"


def test_save_takes_arrays_and_names_wrong_types(points, codebook_points, tmp_path):
    for array in (points, points.tolist(), codebook_points):
        save(array, tmp_path / "a.json")
        np.testing.assert_array_equal(load(tmp_path / "a.json").points, array)
    for call in (
        lambda: save("points", tmp_path / "b.json"),
        lambda: save({"re": 1}, tmp_path / "b.json"),
        lambda: save(tmp_path / "b.json", points),
        lambda: load(points),
        lambda: load(tmp_path / "a.json", {"k": 2}),
    ):
        with pytest.raises(InputError):
            call()


def test_other_programs_read_what_is_written(constellation, codebook, points):
    def stream(design, suffix):
        return io.BytesIO(write_bytes(design, suffix))

    np.testing.assert_array_equal(np.load(stream(constellation, ".npy")), points)
    np.testing.assert_array_equal(np.load(stream(codebook, ".npz"))["CB"], codebook.points)
    np.testing.assert_array_equal(scipy.io.loadmat(stream(constellation, ".mat"))["MC"], points)
    assert scipy.io.matlab.matfile_version(stream(codebook, ".mat")) == (1, 0)
    frame = pd.read_csv(stream(constellation, ".csv"), dtype={"bits": str})
    assert list(frame.bits[:4]) == ["000", "001", "010", "011"]
    np.testing.assert_allclose(frame.re2 + 1j * frame.im2, points[1])
    sheet = openpyxl.load_workbook(stream(constellation, ".xlsx")).active
    assert [cell.value for cell in sheet[3]][:4] == [1, "001", points[0, 1].real, points[0, 1].imag]
    lines = write_bytes(codebook, ".cb").decode().splitlines()
    assert lines[0] == "6 4 8"
    assert float(lines[1 + 4 * 2 + 1].split()[2 * 5 + 1]) == codebook.points[1, 5, 2].imag
    assert json.load(stream(constellation, ".json"))["im"] == points.imag.tolist()


def test_a_description_that_no_longer_fits_the_array_is_dropped(constellation, points):
    variables = scipy.io.loadmat(io.BytesIO(write_bytes(constellation, ".mat")))
    edited = {"MC": points[:1].T, "constellation_lab": variables["constellation_lab"]}
    scipy.io.savemat(stream := io.BytesIO(), edited)
    design = read_bytes(stream.getvalue(), "edited.mat").design
    assert (design.name, design.recipe, design.k, design.m) == ("edited", {}, 1, 8)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".cb", ".npy"])
def test_a_file_too_large_to_read_again_is_not_written(suffix):
    design = Codebook(np.arange(64 * 4096 * 6).reshape(64, 4096, 6))
    with pytest.raises(InputError, match=r"at most 1,000,000 cells|limit is 20 MB"):
        write_bytes(design, suffix)


def test_importing_loads_no_heavy_library():
    code = (
        "import sys, core.files, core.files.tables, core.store.library, core.files.names, core.store.sources;"
        "print([m for m in ('h5py', 'openpyxl', 'scipy.io', 'pandas') if m in sys.modules])"
    )
    root = Path(__file__).parents[3]
    assert subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True).strip() == "[]"
