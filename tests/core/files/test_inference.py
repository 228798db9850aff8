"""Inputs that have a plausible wrong reading: each is read rightly, or asked about."""

import io
import warnings

import numpy as np
import openpyxl
import pytest
import scipy.io
from numpy.testing import assert_allclose, assert_array_equal

import core
from core.files import AmbiguousFile, ReadingNote, ReadOptions, load, read_bytes

ORDER = np.array([3, 0, 6, 1, 7, 2, 5, 4])
BITS = ORDER[:, None] >> np.array([2, 1, 0]) & 1


def npz(**arrays):
    np.savez(stream := io.BytesIO(), **arrays)
    return stream.getvalue()


def mat(**arrays):
    scipy.io.savemat(stream := io.BytesIO(), arrays)
    return stream.getvalue()


def table(header, *columns):
    rows = (",".join(str(cell).strip("()") for cell in row) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows])


def question(data, name="a"):
    """The question about a file, after a check that each reading's answers give the design that it shows."""
    data = data.encode() if isinstance(data, str) else data
    with pytest.raises(AmbiguousFile) as asked:
        read_bytes(data, name)
    for way in asked.value.readings:
        assert_array_equal(
            read_bytes(data, name, ReadOptions(**way.answers)).design.points, way.design.points
        )
        assert f"M = {way.design.m}" in way.size
    assert asked.value.readings[0].size in str(asked.value)
    return asked.value


def offers(asked, points):
    return any(
        way.design.points.shape == points.shape and np.allclose(way.design.points, points)
        for way in asked.readings
    )


@pytest.mark.parametrize("write", [npz, mat])
@pytest.mark.parametrize(
    "labels",
    [BITS, BITS.T, BITS == 1, 2 * BITS - 1, BITS @ [100, 10, 1], np.array([f"{m:03b}" for m in ORDER])],
    ids=["rows", "columns", "logical", "signs", "digits", "text"],
)
def test_bits_beside_the_points_under_any_name(read, points, write, labels):
    assert_array_equal(read(write(a=points[:, ORDER], b=labels, snr=np.arange(8)), "a").design.points, points)


@pytest.mark.parametrize("first", [0, 1])
def test_a_permutation_can_be_meant_in_either_direction(read, points, first):
    for permutation, answer in ((ORDER, "index"), (ORDER.argsort(), "order")):
        data = npz(a=points[:, ORDER], b=permutation + first)
        assert offers(question(data), points)
        assert_array_equal(read(data, "a", labels=answer).design.points, points)
    assert_array_equal(read(npz(a=points[:, ::-1], b=np.arange(8)[::-1]), "a").design.points, points)


def test_two_labellings_are_asked_about(points):
    asked = question(npz(X=points[:, ORDER], A=BITS[::-1], B=BITS))
    assert asked.option == "label_variable" and offers(asked, points)


def test_labels_in_a_table_under_any_heading(read, points):
    x, y = points[:, ORDER]
    for text in (
        table("re,im,re,im,c1,c2,c3", x.real, x.imag, y.real, y.imag, *BITS.T),
        table("index,x1,x2,sym_map", range(8), x, y, ORDER),
        table("point,L,re1,im1,re2,im2", range(8), ORDER, x.real, x.imag, y.real, y.imag),
        table("x1,x2,Etikett", x, y, ORDER),
    ):
        assert_array_equal(read(text).design.points, points)


def test_labels_in_another_sheet(read, points):
    workbook = openpyxl.Workbook()
    for title, rows in (("A", BITS), ("B", points[:, ORDER].T.copy().view(float))):
        sheet = workbook.create_sheet(title)
        for row in rows.tolist():
            sheet.append(row)
    workbook.save(stream := io.BytesIO())
    assert_array_equal(read(stream.getvalue(), "a.xlsx").design.points, points)


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("abs,rad", 1),
        ("mag,deg", 180 / np.pi),
        ("Amplitude,Phase (°)", 180 / np.pi),
        ("r,theta", 1),
        ("ρ,φ", 180 / np.pi),
        ("|x|,∠x", 180 / np.pi),
        ("Radius,Angle [rad]", 1),
        ("rad,ang", 180 / np.pi),
        ("Betrag,Winkel", 180 / np.pi),
        ("magnitude,phase/pi", 1 / np.pi),
        ("AmplitudeValue,PhaseDeg", 180 / np.pi),
    ],
)
def test_magnitudes_and_angles(read, points, header, unit):
    reading = read(table(header, abs(points[0]), np.angle(points[0]) * unit))
    assert_allclose(reading.design.points, points[:1])
    assert "Converted magnitudes and angles" in reading.notes[0]


def test_more_polar_forms(read, points):
    size, angle = abs(points), np.angle(points, deg=True)
    assert_allclose(read(table("phase2,phase1,mag1,mag2", *angle[::-1], *size)).design.points, points)
    assert_allclose(read(table("mag (dB),phase", 20 * np.log10(size[0]), angle[0])).design.points, points[:1])
    assert_allclose(read(npz(amplitude=size, phase=angle), "a").design.points, points)
    assert_array_equal(read("bits,phase\n00,0\n01,90\n11,180\n10,270").design.points, [[1, 1j, -1j, -1]])
    assert question("mag,phase\n1,0\n1,0.5\n1,1\n1,1.5").option == "angles"
    assert offers(
        question("1.5,45.0\n1.5,135.0\n1.5,-45.0\n1.5,-135.0"),
        1.5 / 2**0.5 * np.array([[1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j]]),
    )
    assert offers(question(table("gain,turn", size[0], angle[0])), points[:1])


@pytest.mark.parametrize(
    "header",
    ["R=1/3,R=1/2", "1/3,1/2", "0.5,0.75", "rate1,rate2", "CR 2/15,CR 3/15", "old,new", "5 dB,10 dB"],
)
def test_columns_that_may_be_alternatives(read, points, header):
    text = table(header, *points)
    asked = question(text)
    assert [offers(asked, each) for each in (points, points[:1], points[1:])] == [True] * 3
    assert_array_equal(read(text, column=header.split(",")[1]).design.points, points[1:])


@pytest.mark.parametrize(
    "header", ["Re 1/3,Im 1/3,Re 1/2,Im 1/2", "R=1/3,,R=1/2,\nRe,Im,Re,Im", "I_old,Q_old,I_new,Q_new"]
)
def test_pairs_of_columns_that_may_be_alternatives(points, header):
    assert offers(question(table(header, *points.T.copy().view(float).T)), points[1:])


def test_users_in_one_matrix(codebook_points):
    users = codebook_points.transpose(2, 0, 1)
    tall, wide = np.vstack(users), np.hstack(users)
    for matrix in (tall, tall.T, wide, wide.T, tall.copy().view(float), wide.T.copy().view(float)):
        assert offers(question(npz(a=matrix)), codebook_points)
    headed = table(",".join(f"re{n},im{n}" for n in range(1, 5)), *wide.T.copy().view(float).T)
    assert offers(question(headed), codebook_points)


def test_users_without_their_zeros(points):
    users = np.stack([(points - points.mean(axis=1, keepdims=True)) * (1 + j) for j in range(6)])
    assert offers(question(npz(a=np.hstack(users).T)), users.transpose(1, 2, 0))


def test_real_pam_is_offered_first():
    asked = question("-3 -1 1 3")
    assert str(asked).endswith(
        "with --pairing real (no pairs: every coordinate is real; K = 1, M = 4) or -K 1 (K = 1, M = 2)."
    )


def test_a_workspace_opens_without_a_question(read, points, codebook_points):
    generator = np.random.default_rng(0)
    results = {
        "snr": np.arange(-4, 12, 2),
        "ber": 0.1 ** np.arange(8),
        "K": 4,
        "F": codebook_points.any(axis=1),
    }
    results |= {"noise": generator.normal(size=2000).view(complex), "errors": np.ones((6, 8))}
    for design in (points, codebook_points):
        assert_array_equal(read(mat(**results, X=design), "a").design.points, design)
    channel = generator.normal(size=(4, 12)).view(complex)
    assert_array_equal(
        read(mat(h=channel, y=channel[:, 0], X=codebook_points), "a").design.points, codebook_points
    )


@pytest.mark.parametrize("name", ["CB{}", "user_{}", "C{}_M8", "codebook_M8_u{}"])
@pytest.mark.parametrize("turned", [False, True])
def test_a_variable_a_user(read, codebook_points, name, turned):
    points = np.concatenate([codebook_points, 2 * codebook_points], axis=2)  # so that 10 sorts before 2
    users = {name.format(j + 1): points[..., j].T if turned else points[..., j] for j in range(12)}
    assert_array_equal(read(npz(**dict(sorted(users.items())), snr=np.arange(5)), "a").design.points, points)


def test_numbered_arrays_without_zeros_may_be_users_or_alternatives(points):
    asked = question(npz(C1=points, C2=2 * points))
    assert offers(asked, np.stack([points, 2 * points], axis=2)) and offers(asked, 2 * points)


def test_python_callers_get_every_judgement(points, tmp_path):
    np.save(tmp_path / "a.npy", np.vstack([points, 2 * points]).T)
    for function in (core.load_source, load):
        with pytest.warns(ReadingNote, match="a.npy: Read the 8×4 matrix as one point per row") as caught:
            assert function(str(tmp_path / "a.npy")).k == 4
        assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        assert load(tmp_path / "a.npy", ReadOptions(orientation="columns")).k == 8


def test_labels_for_each_user_and_in_a_cell_array(read, points, codebook_points):
    orders = np.array([np.roll(ORDER, user) for user in range(6)])
    shuffled = np.stack([codebook_points[:, order, user] for user, order in enumerate(orders)], axis=2)
    assert_array_equal(read(npz(CB=shuffled, labels=orders), "a").design.points, codebook_points)
    words = np.array([f"{m:03b}" for m in ORDER], object)
    assert_array_equal(read(mat(a=points[:, ORDER], b=words), "a").design.points, points)


def test_a_table_with_a_row_for_each_resource_of_each_user(read, codebook_points):
    rows = np.vstack(codebook_points.transpose(2, 0, 1)).T
    users, resources = np.repeat(range(1, 7), 4), np.tile(range(1, 5), 6)
    bits, names = (",".join(form.format(m) for m in range(8)) for form in ("{:03b}", "c{}"))
    for text in (
        table(f"user,resource,{bits}", users, resources, *rows),
        table(f"User,{names}", users, *rows),
    ):
        assert_array_equal(read(text).design.points, codebook_points)


def test_empty_lines_may_separate_users(points):
    users = np.stack([points[:, :4] - points[:, :4].mean(axis=1, keepdims=True)] * 3) * [[[1]], [[2]], [[3]]]
    for turned in (users, users.transpose(0, 2, 1)):
        assert offers(question("\n".join(table("", *user.T) for user in turned)), users.transpose(1, 2, 0))


def test_alternatives_in_rows_and_in_text_with_spaces(points):
    assert offers(question(table("", ["R=1/3", "R=1/2"], *points.T)), points[1:])
    for header in ("# R=1/3 R=1/2", "Rate 1/3   Rate 1/2"):
        assert offers(question(table(header, *points).replace(",", " ")), points[1:])
