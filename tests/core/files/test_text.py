import io
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from core.files import AmbiguousFile, read_bytes, write_bytes
from core.files.cells import parse_number
from core.model.errors import InputError

SHUFFLE = [3, 0, 6, 1, 7, 2, 5, 4]
QPSK = [[1, 1j, -1, -1j]]


def table(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def reals(points):
    return points.T.copy().view(float).tolist()


def written(z, form="{:.4f}{:+.4f}i"):
    return form.format(z.real, z.imag)


def saved(array, **options):
    np.savetxt(text := io.StringIO(), array, **options)
    return text.getvalue()


def labelled(points, label):
    return [[*label(m), *reals(points)[m]] for m in SHUFFLE]


LAYOUTS = {
    "pairs": lambda p: table(reals(p)),
    "pairs, turned": lambda p: table(zip(*reals(p), strict=True), "\t"),
    "1+2i": lambda p: table([map(written, row) for row in p], ";"),
    "1+2j, turned": lambda p: table([[written(z, "{}{:+}J") for z in row] for row in p.T], " "),
    "MATLAB display": lambda p: "C =\n\n" + table([map(written, r) for r in p], "  ").replace("+", " + "),
    "MATLAB code": lambda p: "C = [" + ";\n ".join(" ".join(map(written, row)) for row in p) + "];",
    "MATLAB code, one line": lambda p: "[" + "; ".join(", ".join(map(str, r)) for r in reals(p)) + "]",
    "NumPy print": str,
    "NumPy repr": repr,
    "Python list": lambda p: repr(p.tolist()),
    "savetxt": saved,
    "savetxt with header": lambda p: saved(np.hstack([p.real.T, p.imag.T]), header="re1 re2 im1 im2"),
    "pandas": lambda p: pd.DataFrame(reals(p)).to_csv(),
    "pandas, no index": lambda p: pd.DataFrame(reals(p)).to_csv(index=False),
    "pandas, complex": lambda p: pd.DataFrame(p).to_csv(),
    "pandas, named": lambda p: pd.DataFrame(reals(p), columns=list("abcd")).to_csv(),
    "pandas print": lambda p: pd.DataFrame(reals(p), columns=["re1", "im1", "re2", "im2"]).to_string(),
    "Markdown": lambda p: "|I1|Q1|I2|Q2|\n|--|--|--|--|\n" + table([["", *r, ""] for r in reals(p)], "|"),
    "halves by header": lambda p: "Re(x1),Re(x2),Im(x1),Im(x2)\n" + table(np.vstack([p.real, p.imag]).T),
    "spaced header": lambda p: "Re 1 Re 2 Im 1 Im 2\n" + table(np.vstack([p.real, p.imag]).T, " "),
    "columns reversed": lambda p: "im2,re2,im1,re1\n" + table(row[::-1] for row in reals(p)),
    "names down the side": lambda p: table(
        zip(["Im1", "Re1", "Im2", "Re2"], *reals(1j * p.conj()), strict=True)
    ),
    "extra columns": lambda p: "re,im,re,im,energy,remark\n" + table([*r, 1.5, "ok"] for r in reals(p)),
    "point names": lambda p: table([name, *row] for name, row in zip("ABCDEFGH", reals(p), strict=True)),
    "index from 0": lambda p: table(labelled(p, lambda m: [m])),
    "index from 1, last": lambda p: table([*reals(p)[m], m + 1] for m in SHUFFLE),
    "bits": lambda p: table(labelled(p, lambda m: [f"{m:03b}"]), " "),
    "bits without zeros": lambda p: table(labelled(p, lambda m: [f"{m:b}"])),
    "a column per bit": lambda p: table(labelled(p, lambda m: f"{m:03b}")),
    "row number and bits": lambda p: table(labelled(p, lambda m: [SHUFFLE.index(m), f"{m:03b}"])),
    "labels on top": lambda p: table(zip(*labelled(p, lambda m: [f"{m:03b}"]), strict=True)),
    "headed label": lambda p: "Label,x1,y1,x2,y2\n" + table(labelled(p, lambda m: [f"s{m}"])),
    "headed bits": lambda p: (
        "bits;a;b;c;d\n" + table(labelled(p, lambda m: [list(map(int, f"{m:03b}"))]), ";")
    ),
    "headed bit columns": lambda p: "b2,b1,b0,I1,Q1,I2,Q2\n" + table(labelled(p, lambda m: f"{m:03b}")),
    "foreign label": lambda p: "Größe,re1,im1,re2,im2\n" + table(labelled(p, lambda m: [m])),
    "long": lambda p: (
        "index,dim,re,im\n" + table([m, k, p[k, m].real, p[k, m].imag] for m in SHUFFLE for k in (1, 0))
    ),
    "JSON pairs": lambda p: json.dumps(reals(p)),
    "JSON parts": lambda p: json.dumps({"K": 2, "real": p.real.tolist(), "imag": p.imag.tolist()}),
    "JSON text": lambda p: json.dumps({"data": {"C": [list(map(written, row)) for row in p]}}),
    "JSON objects": lambda p: json.dumps([[{"re": z.real, "im": z.imag} for z in row] for row in p]),
    "JSON records": lambda p: json.dumps(
        [{"bits": f"{m:03b}", "re": list(p[:, m].real), "im": list(p[:, m].imag)} for m in SHUFFLE]
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, points, layout):
    assert_array_equal(read(LAYOUTS[layout](points), "pasted").design.points, points)


HABITS = {
    "title": lambda text: "Design 3 of 12, made in 2024\n\n" + text,
    "comments": lambda text: "% K = 2, M = 8\n" + text.replace("\n", "\n# checked\n", 2),
    "footer": lambda text: text + "\nSource: own work\n",
    "empty rows": lambda text: "\n" + text.replace("\n", "\n\n,,,\n"),
    "Markdown fence": lambda text: f"```csv\n{text}```\n",
    "full-width digits": lambda text: text.replace("1", "１").replace(".", "．"),
    "upper case": str.upper,
    "semicolons": lambda text: "sep=;\n" + text.replace(",", ";").replace(".", ","),
    "tabs and decimal commas": lambda text: text.replace(",", "\t").replace(".", ","),
    "spaces and decimal commas": lambda text: text.replace(",", "   ").replace(".", ","),
    "quoted decimal commas": lambda text: table(
        [f'"{cell.replace(".", ",")}"' for cell in line.split(",")] for line in text.splitlines()
    ),
    "padding": lambda text: table(["", *line.split(","), "", ""] for line in text.splitlines()),
    "typeset signs": lambda text: text.replace("-", "−").replace(",", ",\u00a0"),
    "old Mac lines": lambda text: text.replace("\n", "\r").rstrip(),
}


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize("layout", ["pairs", "index from 0", "headed label", "halves by header"])
def test_habits_change_nothing(read, points, habit, layout):
    assert_array_equal(read(HABITS[habit](LAYOUTS[layout](points))).design.points, points)


@pytest.mark.parametrize("suffix", [".csv", ".cb", ".json"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252", "cp850"]
)
def test_encodings(read, codebook, suffix, encoding):
    text = write_bytes(codebook, suffix).decode().replace("\n", "\r\n")
    text = text.replace("Six", "Größe") if suffix == ".json" else "Größe\r\n" + text
    assert_array_equal(read(text.encode(encoding), f"a{suffix}").design.points, codebook.points)


def test_codebook_rows_in_any_order(read, codebook):
    header, *lines = write_bytes(codebook, ".csv").decode().splitlines()
    shuffled = "\n".join([header, *np.random.default_rng(0).permutation(lines)])
    assert_array_equal(read(shuffled).design.points, codebook.points)


def test_codebook_with_a_row_for_each_active_entry(read, codebook_points):
    rows = [[j + 1, n + 1, m + 1, z.real, z.imag] for (n, m, j), z in np.ndenumerate(codebook_points) if z]
    assert_array_equal(read("User,Resource,Codeword,Re,Im\n" + table(rows)).design.points, codebook_points)


def test_a_pasted_cb_file_is_recognised(read, codebook):
    assert_array_equal(read(write_bytes(codebook, ".cb"), "pasted").design.points, codebook.points)


@pytest.mark.parametrize(
    "text", ["1 1j -1 -1j", "1,i,-1,-i", "1\n1i\n-1\n-1i", "1,0\n0,1\n-1,0\n0,-1", "[1, 1j, -1, -1j]"]
)
def test_qpsk_as_typed(read, text):
    assert_array_equal(read(text).design.points, QPSK)


@pytest.mark.parametrize(
    ("text", "option", "flag", "answer", "expected"),
    [
        ("1 0 0 1 -1 0 0 -1", "k", "-K", 1, QPSK),
        ("1+1j,2\n3,5j", "orientation", "--orientation", "rows", [[1 + 1j, 3], [2, 5j]]),
        (
            "1.5 2 3\n4 5 6\n7 8 9\n1.5 1 1",
            "pairing",
            "--pairing",
            "real",
            [[1.5, 4, 7, 1.5], [2, 5, 8, 1], [3, 6, 9, 1]],
        ),
        ("1,.5\n0,.7\n3,.2\n2,.9", "labels", "--labels", "none", [[1 + 0.5j, 0.7j, 3 + 0.2j, 2 + 0.9j]]),
        ("0,1j\n1,2j\n1,3j\n3,4j", "labels", "--labels", "ignore", [[1j, 2j, 3j, 4j]]),
        ("0,5\n1,5\n-2,5\n-1,5", "decimal", "--decimal", "point", [[5j, 1 + 5j, -2 + 5j, -1 + 5j]]),
        (
            "idx,a,b,c\n1,1,2j,3\n2,4,5,6j",
            "orientation",
            "--orientation",
            "columns",
            [[1, 2j, 3], [4, 5, 6j]],
        ),
        (
            "1,000;500\n-500;7\n3;4\n5;6",
            "decimal",
            "--decimal",
            "point",
            [[1000 + 500j, -500 + 7j, 3 + 4j, 5 + 6j]],
        ),
        ("0,1\n1,0\n0,2\n-1,0\n0,-1", "skip_rows", "--skip-rows", 1, [[1, 2j, -1, -1j]]),
    ],
)
def test_ambiguous_text_is_asked_about(read, text, option, flag, answer, expected):
    with pytest.raises(AmbiguousFile, match=f"choose with {flag} ") as asked:
        read(text)
    assert asked.value.option == option
    assert answer in asked.value.choices
    assert asked.value.question.endswith("?") and flag not in asked.value.question
    assert_array_equal(read(text, **{option: answer}).design.points, expected)


def test_corrections(read, points):
    halves = table(np.vstack([points.real, points.imag]).T)
    assert_array_equal(read(halves, pairing="halves").design.points, points)
    along_rows = table(points.view(float))
    assert_array_equal(read(along_rows, pairing="neighbours", k=2).design.points, points)
    assert_array_equal(read(table(reals(points)), k=4).design.points, np.transpose(reals(points)))
    for layout in ("bits", "headed label"):
        assert_array_equal(read(LAYOUTS[layout](points), labels="ignore").design.points, points[:, SHUFFLE])
    with pytest.raises(InputError, match="cannot be neighbours"):
        read(LAYOUTS["bits"](points), pairing="neighbours")
    assert_array_equal(read("notes\n" * 300 + table(reals(points))).design.points, points)
    assert_array_equal(read("2 8\n" + table(reals(points), " "), skip_rows=1).design.points, points)
    assert_array_equal(read("0,5\n1,5", decimal="comma", pairing="real").design.points, [[0.5, 1.5]])


def test_the_reading_is_explained(read, points):
    reading = read(HABITS["semicolons"](LAYOUTS["bits without zeros"](points)))
    assert reading.notes == (
        "Skipped the text in row 1.",
        "Read commas as decimal marks.",
        "Read the 8×5 matrix as one point per row.",
        "Took the bits in column 1 as the points' labels.",
        "Took each point's numbers as Re and Im in turn.",
    )
    options = reading.options
    assert (options.k, options.delimiter, options.decimal, options.labels) == (
        2,
        "semicolon",
        "comma",
        "bits",
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "The file is empty"),
        ("\ufeff \n", "The file is empty"),
        ("text\n" * 1000 + "1,0\n-1,0", "No table starts in the first 1,000 rows"),
        ("re,im\n", "no rows of numbers"),
        ("re,im\n1,0\n0,1\n-1", "Row 4 has 1 value, but row 1 has 2, so the file may be cut off"),
        ("1.5,0\n0,1,7\n-1,0\n0,-1", "Row 2 has 3 values, but row 1 has 2"),
        ("re,im\n1,0\n0,\n-1,0\n0,-1", "Row 3, column 2 is empty"),
        ("re,im\n1,0\n\n0,NaN\n-1,0\n0,-1", "row 4, column 2 holds NaN"),
        ("1.5,0\n0,1e999\n-1,0\n0,-1", "row 2, column 2 holds inf"),
        ("1.5,0\n(0.5),1\n-1,0\n0,-1", r"Row 2, column 1 holds '\(0.5\)'"),
        ("O.5,1\n0,1\n-1,0\n0,-1", "Row 1, column 1 holds 'O.5'"),
        ("1.5,0\n#N/A,1\n-1,0\n0,-1", "Row 2, column 1 holds '#N/A'"),
        ("0.5;1.5\n0,7;1.5\n-1;0\n0;-1", "Row 2, column 1 holds '0,7'"),
        ("title\nre,im\n1,0\n0,1\n1,-0\n0,-1", "rows 3 and 5 hold the same point"),
        ("bits,re,im\n00,1,0\n01,0,1\n01,-1,0\n11,0,-1", "row 3 and row 4 both have"),
        ("index,re,im\n0,1,0\n1,0,1\n2,-1,0\n7,0,-1", "row 5 has 7"),
        ("bits,re,im\n00,1,0\n01,0,1", "Labels of 2 bits need 4 points, but the table ends after 2 in row 3"),
        ("user,re,im\n1,1,0\n1,0,1\n2,1,1", "needs 2 points, but user 2 has 1, ending in row 4"),
        ("user,re,im\n1,1,0\n1,0,1\n3,1,1\n3,1,2", "user 2 has no rows"),
        ("re1,im1,re2\n1,0,1\n0,1,2", "'re2' has no column for its imaginary part"),
        ("magnitude,phase\n1,0\n-1,90\n1,180\n1,270", "magnitude cannot be negative, but one is -1"),
        ("[1 2; 3 4; 5", "bracket is still open in row 1"),
        ('{"re": [[1, 2],\n [3', "JSON is cut off in row 2"),
        ("[[1, 2], [3]]", "Row 2 of 'the list' has length 1"),
        ("[[1, 2], [3, null]]", "Row 2 of 'the list' holds null"),
        ("[" * 100_000, "nested 32 deep"),
        (table([[n, 0.5] for n in range(2, 5000)]), "M must be a whole number from 2 to 4,096, not 4998"),
        ("1,2\n" * 2_000_000, "at most 1,000,000 cells"),
        ("0" * (20 * 2**20 + 1), "limit is 20 MB"),
    ],
    ids=lambda value: value[:25],
)
def test_faults_are_named(read, text, message):
    with pytest.raises(InputError, match=message) as error:
        read(text)
    assert not isinstance(error.value, AmbiguousFile)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2\n0.5 0 -1 0.5", "three whole numbers, J N M, not with '1 2 0.5'"),
        ("1 2 2\n1 0 -1 0", "calls for 8 numbers, but there are 4 when the file ends in row 2"),
        ("1 2 2\n1 0 -1\n1 0 -1 0 0", "Row 2 has 3 numbers"),
        ("1 1 2\n1 0 nan 0", "Row 2 holds 'nan'"),
        ("999999 64 4096\n1", "users J must be"),
    ],
)
def test_faults_in_cb_files(text, message):
    with pytest.raises(InputError, match=message):
        read_bytes(text.encode(), "a.cb")


@given(st.complex_numbers(allow_nan=False, allow_infinity=False), st.sampled_from(["i", "j", "*I", " im"]))
def test_complex_numbers_parse_as_python_prints_them(number, unit):
    assert parse_number(repr(number).replace("j", unit)) == number
    assert parse_number(repr(number).replace(".", ","), ",") == number
