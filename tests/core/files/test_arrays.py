import io
import itertools
import pickle
import zipfile

import h5py
import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from core.files import AmbiguousFile, read_bytes
from core.files.formats import matlab
from core.kernels import child
from core.model.errors import InputError


def npy(array, **options):
    np.save(stream := io.BytesIO(), array, **options)
    return stream.getvalue()


def npz(**arrays):
    np.savez_compressed(stream := io.BytesIO(), **arrays)
    return stream.getvalue()


def mat(**variables):
    scipy.io.savemat(stream := io.BytesIO(), variables, do_compression=True)
    return stream.getvalue()


def hdf5(fill):
    with h5py.File(stream := io.BytesIO(), "w", userblock_size=512) as file:
        fill(file)
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM" + stream.getvalue()[128:]


def matlab_array(group, name, array):
    """As MATLAB stores it: axes reversed, and complex numbers as a compound type."""
    values = np.ascontiguousarray(array.T)
    values = values.view([("real", float), ("imag", float)]) if np.iscomplexobj(values) else values
    dataset = group.create_dataset(name, data=values, compression="gzip")
    dataset.attrs["MATLAB_class"] = np.bytes_("double")
    return dataset


def mat73(**variables):
    return hdf5(lambda file: [matlab_array(file, name, np.atleast_2d(a)) for name, a in variables.items()])


def xlsx(**sheets):
    workbook = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(list(row))
    workbook.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize("write", [npz, mat, mat73])
def test_any_name_scale_and_orientation(read, write, points, codebook_points):
    pairs = points.T.copy().view(float)
    order = np.array([3, 0, 6, 1, 7, 2, 5, 4])
    for variables in (
        {"anything": points, "K": 2},
        {"X": points.T},
        {"X": pairs},
        {"X": pairs.T},
        {"C_im": points.imag, "C_re": points.real},
        {"X": points[:, order], "labels": order + 1},
    ):
        assert_array_equal(read(write(**variables), "a.bin").design.points, points)
    assert_array_equal(read(write(X=points * 2**40), "a").design.points, points * 2**40)
    assert_array_equal(read(write(x=pairs.ravel()), "a", k=2).design.points, points)
    assert_array_equal(read(write(book=codebook_points), "a").design.points, codebook_points)


@pytest.mark.parametrize("write", [npz, mat, mat73])
def test_two_arrays_are_asked_about(read, write, points):
    data = write(first=points, second=2 * points)
    with pytest.raises(
        AmbiguousFile, match=r"--variable first \(K = 2, M = 8\) or --variable second \("
    ) as asked:
        read(data, "a")
    assert asked.value.choices == {"first": "first (2×8)", "second": "second (2×8)"}
    reading = read(data, "a", variable="SECOND")
    assert_array_equal(reading.design.points, 2 * points)
    assert (reading.options.variable, reading.variables) == ("second", ("first", "second"))
    with pytest.raises(InputError, match="named 'third', only first and second"):
        read(data, "a", variable="third")


def test_copies_beside_a_codebook_need_no_choice_but_other_arrays_do(read, codebook_points, points):
    users = codebook_points.transpose(2, 0, 1)
    copies = {"CB": codebook_points, "C2": users[1], "wide": np.hstack(users), "tall": np.vstack(users)}
    assert_array_equal(read(npz(**copies), "a").design.points, codebook_points)
    with pytest.raises(
        AmbiguousFile, match=r"--users 6 \(K = 2, M = 8, 6 users on 4 resources\) or --users 1"
    ):
        read(npz(**copies), "a", variable="wide")
    for name in ("wide", "tall"):
        flat = read(npz(**copies), "a", variable=name, users=6, orientation="columns")
        assert_array_equal(flat.design.points, codebook_points)
    with pytest.raises(AmbiguousFile, match="--variable"):
        read(npz(**copies, mother=points), "a")


@pytest.mark.parametrize("axes", ["".join(order) for order in itertools.permutations("nmj")])
def test_a_codebooks_axes_are_found_or_asked_for(read, codebook_points, axes):
    data = npy(codebook_points.transpose(["nmj".index(axis) for axis in axes]))
    if axes == "jmn":  # just as well four users on six resources
        with pytest.raises(AmbiguousFile, match=r"--axes nmj .* or --axes jmn"):
            read(data, "a.npy")
    else:
        assert_array_equal(read(data, "a.npy").design.points, codebook_points)
    assert_array_equal(read(data, "a.npy", axes=axes).design.points, codebook_points)


def test_a_last_axis_of_two_reals_is_asked_about(read, points):
    data = npy(np.stack([points.real, points.imag], axis=2))
    with pytest.raises(AmbiguousFile, match="--axes pairs"):
        read(data, "a.npy")
    assert_array_equal(read(data, "a.npy", axes="pairs").design.points, points)


@given(k=st.integers(1, 12), bits=st.integers(1, 6), turned=st.booleans(), real=st.booleans())
def test_a_centred_constellation_is_read_rightly_or_asked_about(k, bits, turned, real):
    points = np.random.default_rng(k).normal(size=(k, 2 ** (bits + 1))).view(complex)
    points -= points.mean(axis=1, keepdims=True)
    rows = points.T.copy().view(float) if real else points.T
    try:
        assert_array_equal(read_bytes(npy(rows.T if turned else rows), "a.npy").design.points, points)
    except AmbiguousFile as asked:
        assert asked.option == "orientation"
        assert rows.shape[1] >= rows.shape[0]


def test_matlab_structs_cells_sparse_and_version_4(read, points, codebook_points):
    assert read(mat(result={"note": "text", "C": points}), "a.mat").options.variable == "result.C"
    cells = np.empty(6, object)
    cells[:] = list(codebook_points.transpose(2, 0, 1))
    assert_array_equal(read(mat(CB=cells), "a.mat").design.points, codebook_points)

    def fill(file):
        references = [matlab_array(file, f"#refs#/{j}", user).ref for j, user in enumerate(cells)]
        file.create_dataset("CB", data=references, dtype=h5py.ref_dtype)

    assert_array_equal(read(hdf5(fill), "a.mat").design.points, codebook_points)
    assert_array_equal(read(mat(S=scipy.sparse.csc_array(points)), "a.mat").design.points, points)
    scipy.io.savemat(stream := io.BytesIO(), {"C": points}, format="4")
    assert_array_equal(read(stream.getvalue(), "a.mat").design.points, points)


def test_workbooks(read, points):
    rows = [[None, int(f"{m:b}"), *points[:, m].copy().view(float)] for m in reversed(range(8))]
    sheet = [["Design 3"], [], [None, "BITS", "Re 1", "Im 1", "Re 2", "Im 2"], *rows]
    assert_array_equal(read(xlsx(Notes=[["Made by hand"]], Data=sheet), "a.xlsx").design.points, points)
    as_text = [[str(z).strip("()").replace("j", "i").replace(".", ",") for z in row] for row in 2 * points]
    with pytest.raises(AmbiguousFile, match=r"2 sheets .* --variable Data .* or --variable Text"):
        read(xlsx(Data=sheet, Text=as_text), "a.xlsx")
    assert_array_equal(
        read(xlsx(Data=sheet, Text=as_text), "a.xlsx", variable="Text").design.points, 2 * points
    )
    rows[2][3] = "=1+1"
    with pytest.raises(InputError, match="Row 6, column 4 is empty"):
        read(xlsx(Data=sheet), "a.xlsx")


class Marks:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


def test_pickles_are_never_loaded(tmp_path):
    objects = np.array([Marks(tmp_path / "ran")], object)
    for data in (npy(objects, allow_pickle=True), npz(a=objects), pickle.dumps(objects)):
        with pytest.raises(InputError, match="pickle"):
            read_bytes(data, "a.npy")
    assert not (tmp_path / "ran").exists()


def padded_workbook():
    with zipfile.ZipFile(stream := io.BytesIO(xlsx(A=[[1, 2]])), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 21 * 2**20)
    return stream.getvalue()


@pytest.mark.parametrize(
    "make",
    [
        lambda: npz(a=np.zeros(3_000_000)),
        lambda: npz(a=np.zeros(3_000_000, np.int8)),
        lambda: npy(np.zeros(4)).replace(b"(4,), }" + b" " * 12, b"(4000000000000,), }"),
        lambda: mat(a=np.zeros(3_000_000)),
        lambda: mat(a=scipy.sparse.csc_array((10**6, 10**3))),
        lambda: hdf5(lambda file: file.create_dataset("a", (10**6, 10**6), float, chunks=(8, 8))),
        padded_workbook,
    ],
)
def test_small_files_that_unpack_past_the_limit(make):
    data = make()
    assert len(data) < 2**20
    with pytest.raises(InputError, match=r"Once unpacked, .* limit is 20 MB"):
        read_bytes(data, "a")


def test_hdf5_never_opens_other_files(tmp_path, points):
    other, raw = str(tmp_path / "other.h5"), tmp_path / "raw"
    with h5py.File(other, "w") as file:
        file["C"] = points.real
    raw.write_bytes(points.real.tobytes())
    layout = h5py.VirtualLayout((2, 8), float)
    layout[:] = h5py.VirtualSource(other, "C", (2, 8))
    for fill in (
        lambda file: file.__setitem__("C", h5py.ExternalLink(other, "C")),
        lambda file: file.create_dataset("C", (2, 8), float, external=[(str(raw), 0, 128)]),
    ):
        with pytest.raises(InputError, match="data in other files"):
            read_bytes(hdf5(fill), "a.mat")
    with h5py.File(tmp_path / "virtual.mat", "w") as file:
        file.create_virtual_dataset("C", layout)
    with pytest.raises(InputError, match="data in other files"):
        read_bytes((tmp_path / "virtual.mat").read_bytes(), "a.mat")


def test_a_file_that_crashes_scipy_gets_a_message_and_the_next_file_opens(read, points):
    scipy.io.savemat(stream := io.BytesIO(), {"C": points})
    data = bytearray(stream.getvalue())
    assert data[176] == 9  # the data type of the real parts, which SciPy looks up unchecked
    data[176] = 0
    with pytest.raises(InputError, match="damaged"):
        read_bytes(bytes(data), "a.mat")
    assert_array_equal(read(stream.getvalue(), "a.mat").design.points, points)


def test_a_parser_that_does_not_answer_is_ended(read, points, monkeypatch):
    dump = pickle.dump
    with monkeypatch.context() as patch:
        patch.setattr(matlab, "PATIENCE_SECONDS", 0.05)
        patch.setattr(
            child.pickle, "dump", lambda call, pipe: call[1] or dump(call, pipe)
        )  # the file is lost
        with pytest.raises(InputError, match="damaged"):
            read_bytes(mat(C=points), "a.mat")
    assert_array_equal(read(mat(C=points), "a.mat").design.points, points)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (npy(np.array([[1, 2, 3, 4], [1j, np.nan, 0, 1]])), "row 2, column 2 holds NaN"),
        (npy(np.array([[1, 2, 1, 4j], [1, 0, 1, 1]])), "columns 1 and 3 hold the same point"),
        (npy(np.ones((2, 3, 4, 5))), "not as an array of 2×3×4×5"),
        (npz(a=np.array("text"), b=3), "no array of numbers"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "save it as plain .xlsx"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text nor|not text"),
    ],
    ids=range(6),
)
def test_faults_are_named(data, message):
    with pytest.raises(InputError, match=message):
        read_bytes(data, "a")


def test_a_wrong_k_is_refused(read, points):
    with pytest.raises(InputError, match="with K = 2, but -K says 3"):
        read(npy(points), "a.npy", k=3)
    with pytest.raises(InputError, match="each point takes 6 numbers, which does not divide 32"):
        read(npy(points.view(float).ravel()), "a.npy", k=3)
