"""Random designs, printed in each style and read back."""

import io
import json
import pprint

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core.files import AmbiguousFile, read_bytes
from core.model.errors import InputError

GRAPH = np.array([[0, 1, 1, 0, 1, 0], [1, 0, 1, 0, 0, 1], [0, 1, 0, 1, 0, 1], [1, 0, 0, 1, 1, 0]])


def designs(seed):
    """Centred designs of each kind, with numbers of different lengths, which printers pad."""
    generator = np.random.default_rng(seed)
    for shape in (
        (2 ** generator.integers(2, 6),),
        (generator.integers(2, 4), 2 ** generator.integers(3, 5)),
        (4, 4, 6),
    ):
        axis = min(1, len(shape) - 1)
        half = [n // 2 if place == axis else n for place, n in enumerate(shape)]
        parts = generator.normal(size=(2, *half)) * 10.0 ** generator.integers(0, 3)
        parts = np.where(generator.random(parts.shape) < 0.2, parts.round(1), parts.round(4))
        points = parts[0] + 1j * parts[1]
        points = np.concatenate([points, -np.flip(points, axis)], axis)
        yield points * GRAPH[:, None, :] + 0.0 if len(shape) == 3 else points


def numpy_printed(show, **options):
    def printed(array):
        with np.printoptions(**options):
            return show(array)

    return printed


def torch_printed(array):
    body = np.array2string(array, separator=", ", prefix="tensor(", floatmode="fixed", precision=4)
    extras = "device='cuda:0',\n       dtype=torch.complex128, grad_fn=<DivBackward0>"
    return f"Parameter containing:\ntensor({body}, {extras})"


def console(array, each=3, factor=1.0, octave=False):
    pages, lines = np.atleast_2d(array).reshape(*np.atleast_2d(array).shape[:2], -1) / factor, [">> CB"]
    for page in range(pages.shape[2]):
        lines += ["", f"{'ans' if octave else 'CB'}(:,:,{page + 1}) =" if array.ndim == 3 else "CB =", ""]
        lines += [f"   {factor:.1e} *", ""] * (factor != 1)
        for first in range(0, pages.shape[1], each):
            last = min(first + each, pages.shape[1])
            word = "and" if octave and last == first + 2 else "through"
            span = f"Column {last}" if last == first + 1 else f"Columns {first + 1} {word} {last}"
            lines += [f"  {span}{':' * octave}", ""] * (each < pages.shape[1])
            for row in pages[:, first:last, page]:
                lines.append(
                    "".join(f"{z.real:14.8f} {'+-'[int(z.imag < 0)]}{abs(z.imag):11.8f}i" for z in row)
                )
    return "\n".join([*lines, "", ">> "])


def octave_text(array):
    array = np.atleast_2d(array)
    pair = "({0.real!r},{0.imag!r})".format
    if array.ndim == 2:
        size = f"# rows: {len(array)}\n# columns: {array.shape[1]}\n"
        body = "".join(" " + " ".join(map(pair, row)) + "\n" for row in array.tolist())
    else:
        size = f"# ndims: 3\n {' '.join(map(str, array.shape))}\n"
        body = "".join(f" {pair(z)}\n" for z in array.ravel("F").tolist())
    others = "# name: snr\n# type: double_range\n# base, limit, increment\n0 10 2\n\n\n"
    others += "# name: K\n# type: scalar\n4\n"
    return f"# Created by Octave 7.3.0\n# name: C\n# type: complex matrix\n{size}{body}\n\n{others}"


def braces(array, form):
    return (
        "{" + ",\n".join(braces(row, form) for row in array) + "}" if np.ndim(array) else form.format(array)
    )


def matlab_source(array):
    def matrix(rows):
        return "[" + "; ...\n".join(" ".join(f"{z.real:g}{z.imag:+.9g}i" for z in row) for row in rows) + "]"

    pages = np.atleast_2d(array).reshape(*np.atleast_2d(array).shape[:2], -1)
    return "".join(f"C(:,:,{j + 1}) = {matrix(2 * pages[..., j].T)}.' / 2;\n" for j in range(pages.shape[2]))


STYLES = {
    "print": str,
    "repr": repr,
    "narrow": numpy_printed(str, linewidth=50),
    "wide": numpy_printed(str, linewidth=130),
    "fixed": numpy_printed(str, floatmode="fixed", precision=4, suppress=True, sign="+"),
    "named": lambda a: f"CB = {a!r}",
    "titled": lambda a: f"Constellation (normalised):\n {a}\nDone.",
    "single precision": lambda a: repr(a.astype(np.complex64)),
    "session": lambda a: f">>> import numpy as np\n>>> np.load('a.npy')[0]\n{a!r}\n>>> ",
    "IPython": lambda a: f"In [3]: points\nOut[3]: \n{a!r}",
    "list": lambda a: repr(a.tolist()),
    "pprint": lambda a: pprint.pformat(a.tolist(), compact=True),
    "list of arrays": lambda a: repr(list(a)),
    "PyTorch": torch_printed,
    "TensorFlow": lambda a: f"tf.Tensor(\n{a}, shape={a.shape}, dtype=complex64)",
    "TensorFlow's repr": lambda a: f"<tf.Variable 'c:0' shape={a.shape} dtype=complex64, numpy=\n{a!r}>",
    "console": console,
    "console with a factor": lambda a: console(a, 5, 1000),
    "Octave's console": lambda a: console(a, 2, octave=True),
    "Octave's text": octave_text,
    "pairs in braces": lambda a: braces(a, "({0.real}, {0.imag})"),
    "C++": lambda a: f"std::complex<double> t{'[]' * a.ndim} = {braces(a, '{{{0.real}, {0.imag}}}')};",
    "MATLAB source": matlab_source,
    "Python source": lambda a: f"import numpy as np\nC = np.{2 * a!r} / 2\n",
}


@pytest.mark.parametrize("style", STYLES)
def test_random_designs_come_back(style):
    for seed in range(6):
        for array in designs(seed):
            text = STYLES[style](array)
            points = read_bytes(text.encode(), "Pasted points").design.points
            assert_allclose(points, np.atleast_2d(array), rtol=1e-5, atol=1e-4, err_msg=text, strict=True)


@pytest.mark.parametrize("m", [4, 8, 16, 32, 64])
@pytest.mark.parametrize("digits", [2, 4, 8, 17])
def test_psk_as_numpy_prints_it(m, digits):
    points = np.exp(2j * np.pi * np.arange(m) / m).round(digits)
    assert_allclose(read_bytes(str(points).encode(), "a.txt").design.points, [points], atol=1e-7)


NUMBERS = [
    "{0:.4f} {2} j{3:.4f}",
    "{0:.4f}{2}j{3:.4f}",
    "{0:.4f} {2} i*{3:.4f}",
    "{0:.4f} {2} 1j * {3:.4f}",
    "{0:.4f} + j{1:.4f}",
    "{0:.4f} + j({1:.4f})",
    "{0:.4f} + {1:.4f}i",
    "{0:.4f}+{1:.4f}j",
    "{0:.4f} {2} {3:.4f} i",
    "{0:.4f} {2} {3:.4f}*I",
    "{0:.4f} {2} {3:.4f}im",
    "{0:.4e} {1:+.4e}i",
    "({0},{1})",
    "( {0:+.4f} , {1:+.4f} )",
]


@pytest.mark.parametrize("form", NUMBERS)
@pytest.mark.parametrize("separator", ["  ", "\t", ", ", ";"])
def test_spellings_of_a_complex_number(read, points, form, separator):
    cells = [
        [form.format(z.real, z.imag, "+-"[z.imag < 0], abs(z.imag)) for z in row] for row in points.T.tolist()
    ]
    for width in (1, 2):
        text = "\n".join(separator.join(row[:width]) for row in cells)
        assert_allclose(read(text, "a.txt").design.points, points[:width], atol=1e-4)


QPSK = [[1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[2 +3i -2 -3i 1i]", [[2, 3j, -2, -3j, 1j]]),
        ("[1 -1 +1j -1j]", [[1, -1, 1j, -1j]]),
        ("[1 +1i -1 +1i 1 -1i -1 -1i]", QPSK),
        ("[1+1j, -1+1j,\n 1-1j, -1-1j]", QPSK),
        ("1+1j, -1+1j, 1-1j,\n-1-1j", QPSK),
        ("[(1, 1), (-1, 1), (1, -1), (-1, -1)]", QPSK),
        ("((1+1j), (-1+1j), (1-1j), (-1-1j))", QPSK),
        ("{1, 1},\n{-1, 1},\n{1, -1},\n{-1, -1},", QPSK),
        ("[ 1.  1.]\n[-1.  1.]\n[ 1. -1.]\n[-1. -1.]", QPSK),
        ("[complex(1, 1), complex(-1, 1), complex(1, -1), complex(-1, -1)]", QPSK),
        ("[tensor(1.+1.j), tensor(-1.+1.j), tensor(1.-1.j), tensor(-1.-1.j)]", QPSK),
        ("01: -1+1j\n00: 1+1j\n11: -1-1j\n10: 1-1j", QPSK),
        ("s2 = (-1, 1)\ns1 = (1, 1)\ns4 = (-1, -1)\ns3 = (1, -1)", QPSK),
        ("{1.f, 1.f},\n{-1.f, 1.f},\n{1.f, -1.f},\n{-1.f, -1.f}", QPSK),
        ("C =\n 列 1 至 2\n 1 + 1i  -1 + 1i\n 列 3 至 4\n 1 - 1i  -1 - 1i", QPSK),
        ("0    1+1j\n1   -1+1j\n2    1-1j\n3   -1-1j\ndtype: complex128", QPSK),
        ("[-1. +1.j  1.00+1.j -1. -1.j  1. -1.j]\n[[0 1]\n [0 0]\n [1 1]\n [1 0]]", QPSK),
        ("\x1b[31mOut[1]:\x1b[0m [1+1j, -1+1j, 1-1j, -1-1j]", QPSK),
        ("x2,x1,x4,x3\n-1+1j,1+1j,-1-1j,1-1j", QPSK),
        ("(1,1) (-1,1) (1,-1) (-1,-1)", QPSK),
        ("[1]  1+1i -1+1i\n[3]  1-1i -1-1i", QPSK),
        ("x =\n\n  4×1 complex double\n\n 1 + 1i\n -1 + 1i\n 1 - 1i\n -1 - 1i", QPSK),
        ("ans =\n\n   1.0e-01 *\n\n  10  10\n -10  10\n  10 -10\n -10 -10", QPSK),
        ("#Point\tI\t\tQ\n1\t1\n-1\t1\n1\t-1\n-1\t-1", QPSK),
        (json.dumps({"01": [-1, 1], "00": [1, 1], "11": [-1, -1], "10": [1, -1]}), QPSK),
    ],
)
def test_as_typed(read, text, expected):
    assert_allclose(read(text, "Pasted points").design.points, expected)


def readings(text):
    with pytest.raises(AmbiguousFile) as asked:
        read_bytes(text.encode(), "Pasted points")
    return [way.design.points.tolist() for way in asked.value.readings]


def test_what_two_languages_read_differently_is_asked_about():
    assert readings("[2 +3i -2 -3i]") == [[[2, 3j, -2, -3j]], [[2 + 3j, -2 - 3j]]]
    assert readings("2 +3i -2 -3i") == [[[2, 3j, -2, -3j]], [[2 + 3j, -2 - 3j]]]
    for form in ("{}", "[{}]", "C = [{}];", "C = 1 * [{}];"):
        text = form.format("1+1i, 2i, 3i, 4i,\n-1-1i, -2i, -3i, -4i")
        assert [np.shape(points) for points in readings(text)][:2] == [(1, 8), (4, 2)]


def test_a_real_vector_printed_over_several_lines_is_never_just_a_matrix():
    for count in (16, 32, 64):
        for width in (40, 75):
            with np.printoptions(linewidth=width):
                pam = np.arange(1.0 - count, count, 2)
                assert [pam.tolist()] in readings(str(pam))


def test_users_under_headings(read, codebook_points):
    def rows(user):
        np.savetxt(text := io.StringIO(), codebook_points[..., user], ["%.4f%+.4fi"] * 8)
        return text.getvalue()

    for heading in ("User {}\n", "% Codebook {}:\n", "CB{} =\n\n"):
        text = "\n".join(heading.format(user + 1) + rows(user) for user in range(6))
        assert_allclose(read(text, "a.txt").design.points, codebook_points)
    for heading in ("", "User {}:\n"):
        text = "\n".join(heading.format(user) + str(codebook_points[..., user]) for user in range(6))
        assert_allclose(read(text, "a.txt").design.points, codebook_points)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (str(np.arange(2000) * 1j), r"has \.\.\. in place of some numbers"),
        (repr(np.exp(1j * np.arange(2000))), r"has \.\.\. in place of some numbers"),
        (str(np.arange(2000).reshape(-1, 2) * 1.5), r"has \.\.\. in place of some numbers"),
        ("[[1.+1.j 2.+1.j]\n [3.+1.j", "bracket is still open in row 2"),
        (
            "C =\n Columns 1 through 2\n 1i 2i\n Columns 5 through 6\n 3i 4i",
            "column 5, but 2 columns precede",
        ),
        ("C =\n Columns 1 through 2\n 1i 2i\n 5 6\n Columns 3 through 4\n 3i 4i", "rows are missing"),
        ("C =\n Columns 1 through 3\n 1i 2i", "Row 3 has 2 of 3 numbers"),
        ("C(:,:,2) =\n 1i 2i\n 3i 4i", r"page before C\(:,:,2\) is missing"),
        (octave_text(np.array(QPSK)).replace("columns: 4", "columns: 5"), "is 1×5 but has 4 numbers"),
    ],
    ids=range(9),
)
def test_what_is_incomplete_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_bytes(text.encode(), "Pasted points")
