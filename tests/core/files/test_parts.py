"""Tables in parts: an axis at a time, Re apart from Im, in blocks of columns, or above a summary."""

import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from core.files import read_bytes, write_bytes
from core.model.errors import InputError
from tests.core.files.test_inference import ORDER, npz, offers, question
from tests.core.files.test_text import table


def qam(label_of):
    """16-QAM in which `label_of` joins the bits of I and of Q."""
    levels = {"00": -3, "01": -1, "11": 1, "10": 3}
    points = {int(label_of(a, b), 2): complex(levels[a], 2 * levels[b]) for a in levels for b in levels}
    return [[points[label] for label in range(16)]]


AXES = [["00", -3, "00", -6], ["01", -1, "11", 2], ["11", 1, "01", -2], ["10", 3, "10", 6]]


@pytest.mark.parametrize(
    ("header", "label_of"),
    [
        ("b0b1,I,b2b3,Q", lambda a, b: a + b),
        ("Input bits (b0 b1),I-out,Input bits (b2 b3),Q-out", lambda a, b: a + b),
        ("b3b2,Re,b1b0,Im", lambda a, b: a + b),
        ("b1b0,I,b3b2,Q", lambda a, b: b + a),
        ("b0b2,I,b1b3,Q", lambda a, b: a[0] + b[0] + a[1] + b[1]),
    ],
)
def test_a_table_with_an_axis_in_each_pair_of_columns(read, header, label_of):
    reading = read(f"{header}\n{table(AXES)}")
    assert_array_equal(reading.design.points, qam(label_of))
    assert "one axis at a time" in reading.notes[-1]


def test_more_tables_of_axes(read):
    points = qam(lambda a, b: a + b)
    for text in (
        "b0,b1,I,b2,b3,Q\n" + table([*a, i, *b, q] for a, i, b, q in AXES),
        "no,b0b1,I,b2b3,Q,remark\n" + table([n, *row, "ok"] for n, row in enumerate(AXES)),
        "I,b0b1,Q,b2b3\n" + table([i, a, q, b] for a, i, b, q in AXES),
        "b2b3,Q,b0b1,I\n" + table([b, q, a, i] for a, i, b, q in AXES),
    ):
        assert_array_equal(read(text).design.points, points)
    assert_array_equal(
        read("b0 I b1 Q\n0 -1 0 -1\n1 1 1 1").design.points, [[-1 - 1j, -1 + 1j, 1 - 1j, 1 + 1j]]
    )
    for header in ("", "bits,I,bits,Q\n"):
        assert_array_equal(question(header + table(AXES)).readings[0].design.points, points)


@pytest.mark.parametrize(
    ("header", "labels", "column"),
    [
        ("bits,gray,", lambda m: [f"{m:03b}", f"{m ^ m >> 1:03b}"], 2),
        ("bits,bits,", lambda m: [f"{m:03b}", f"{m:03b}"], 2),
        ("index,bits,", lambda m: [m ^ 1, f"{m:03b}"], 1),
        ("label,other,", lambda m: [m, 7 - m], 2),
        (None, lambda m: [f"{m:03b}", f"{7 - m:03b}"], 2),
    ],
)
def test_no_column_of_labels_is_dropped_in_silence(read, points, header, labels, column):
    rows = table([*labels(m), *points[:, m].copy().view(float)] for m in ORDER)
    reading = read(f"{header}re1,im1,re2,im2\n{rows}" if header else rows)
    assert_array_equal(reading.design.points, points)
    assert any(note.startswith(f"Left out column {column},") for note in reading.notes)


@pytest.mark.parametrize(
    "footer",
    [
        "Mean,0,0",
        "Total:,0.1,-0.2\nStd,1,1",
        "\nAverage (all),0,",
        "Keskiarvo,0,0",
        "合计,0,0",
        "**Mean**,0,0",
    ],
)
def test_a_summary_below_the_table(read, points, footer):
    for header in ("Point,Re,Im\n", ""):
        reading = read(header + table([m, z.real, z.imag] for m, z in enumerate(points[0])) + footer)
        assert_array_equal(reading.design.points, points[:1])
        assert reading.notes[0].startswith("Skipped the summary in row")


def test_a_summary_below_named_or_plain_points(read, points):
    rows = [[z.real, z.imag] for z in points[0]]
    named = table([name, *row] for name, row in zip("ABCDEFGH", rows, strict=True))
    remarked = "re,im,ring\n" + table([*row, "max"] for row in rows)
    for text in (remarked, named + "Sum,1,2", table(rows) + "Mean,0,0", table(rows) + "0,0,mean"):
        assert_array_equal(read(text).design.points, points[:1])


def workbook(**frames):
    with pd.ExcelWriter(stream := io.BytesIO()) as writer:
        for title, (frame, marked) in frames.items():
            frame.to_excel(writer, sheet_name=title, header=marked, index=marked)
    return stream.getvalue()


@pytest.mark.parametrize(
    "names", [("Real", "Imag"), ("I", "Q"), ("Cr", "Ci"), ("reC", "imC"), ("xreal", "ximag")]
)
def test_real_and_imaginary_parts_apart(read, points, names):
    parts = dict(zip(names[::-1], (points.imag, points.real), strict=True))
    for data in (
        workbook(**{name: (pd.DataFrame(part), False) for name, part in parts.items()}),
        workbook(**{name: (pd.DataFrame(part), True) for name, part in parts.items()}),
        npz(**parts, snr=np.arange(5)),
        "".join(f"{name} =\n\n{table(part, ' ')}\n" for name, part in parts.items()),
        "".join(f"{name}:\n{part}\n" for name, part in parts.items()),
        "".join(f"{name} = np.{part!r}\n" for name, part in parts.items()),
    ):
        assert_array_equal(read(data, "a").design.points, points)


def test_parts_under_headings_and_beside_labels(read, points):
    parts = {"Real part": points.real, "Imaginary part": points.imag}
    labelled = {
        name: (pd.DataFrame(part.T[ORDER], pd.Index(ORDER, name="label"), ["x1", "x2"]), True)
        for name, part in parts.items()
    }
    for data in (
        workbook(**labelled),
        "".join(f"{name}\n{part}\n" for name, part in parts.items()),
        "".join(f"# {name}\n{table(part, ' ')}\n" for name, part in parts.items()),
        "".join(f"{name}:\n{table(part.T)}" for name, part in parts.items()),
    ):
        assert_array_equal(read(data, "a").design.points, points)


def test_parts_without_telling_names_are_offered(points):
    parts = {"A": points.real, "B": points.imag}
    for data in (
        workbook(**{name: (pd.DataFrame(part), False) for name, part in parts.items()}),
        npz(**parts),
        f"{points.real}\n{points.imag}",
        f">>> C.real\n{points.real!r}\n>>> C.imag\n{points.imag!r}",
        "".join(f">> part(C)\n\nans =\n\n{table(part, ' ')}" for part in parts.values()),
    ):
        assert offers(question(data), points)


@pytest.mark.parametrize(
    "form", ["ans =\n\n    '{}'\n", 'ans = \n\n    "{}"', "s = '{}'", "'single({})'", "ans = {}"]
)
def test_the_output_of_mat2str(read, points, form):
    text = ";".join(" ".join(f"{z.real:g}{z.imag:+g}i" for z in row) for row in points)
    assert_array_equal(read(form.format(f"[{text}]"), "a.txt").design.points, points)


def test_a_pandas_table_that_wraps(read, points):
    reals = points.T.copy().view(float)
    bits = pd.Index([f"{m:03b}" for m in ORDER], name="index")
    for frame in (
        pd.DataFrame(points),
        pd.DataFrame(reals),
        pd.DataFrame(reals, columns=["re1", "im1", "re2", "im2"]),
        pd.DataFrame(reals[ORDER], bits, ["re1", "im1", "re2", "im2"]),
    ):
        text = frame.to_string(line_width=24, show_dimensions=True)
        assert "\\" in text
        assert_array_equal(read(f">>> frame\n{text}", "Pasted points").design.points, points)
        with pytest.raises(InputError, match="cut off"):
            read(text.partition("\n\n")[0])


def test_our_latex_says_that_it_cannot_be_read_back(constellation):
    for name in ("a.tex", "Pasted points"):
        with pytest.raises(InputError, match=r"LaTeX, .* cannot be read back"):
            read_bytes(write_bytes(constellation, ".tex"), name)
