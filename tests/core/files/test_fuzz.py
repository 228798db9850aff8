"""Whatever the bytes and the options, a reader gives a design or one line of InputError."""

import io
import json
import math
import os
import random
import re

import h5py
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.files import OPTIONS, AmbiguousFile, ReadOptions, read_bytes, writable, write_bytes
from core.model.constellation import Codebook
from core.model.errors import InputError

BOTH_WAYS = [suffix for suffix, kind in writable().items() if kind.read]
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

CELLS = [
    "0",
    "1",
    "2",
    "3",
    "-1",
    "0.5",
    "1,5",
    "01",
    "10",
    "1+2i",
    "-j",
    "nan",
    "1e308",
    "",
    '"',
    "#",
    "[",
    "]",
]
NAMES = ["re", "im", "re2", "im2", "bits", "index", "label", "user", "dim", "b1", "x", "y", "k", "title", ""]
OPTION_SETS = st.fixed_dictionaries(
    {},
    optional={
        **{name: st.sampled_from(list(option.choices)) for name, option in OPTIONS.items() if option.choices},
        **{name: st.integers(1, 3) for name in ("k", "users", "skip_rows")},
    },
).map(lambda options: ReadOptions(**dict(list(options.items())[:3])))


def outcome(data, filename, options=None):
    try:
        return read_bytes(data, filename, options).design
    except InputError as error:
        assert "\n" not in str(error) and str(error).endswith(".") and len(str(error)) < 1000
        assert not isinstance(error, AmbiguousFile) or error.readings
        return None


def mutated(data, generator):
    data = bytearray(data)
    for _ in range(generator.randint(1, 3)):
        start = generator.randrange(len(data))
        size = generator.choice([1, 1, 1, 4])
        pool = generator.choice([range(256), b"\0\xff\x7f", b'019.,-e\n "[]{}'])
        data[start : start + size] = bytes(generator.choices(pool, k=generator.choice([size, size, 0])))
    return bytes(data)


@pytest.mark.parametrize("suffix", BOTH_WAYS)
def test_damaged_files(constellation, codebook, suffix):
    generator = random.Random(suffix)
    results = []
    for design in (constellation, Codebook(codebook.points[:, :2, :3])):
        data = write_bytes(design, suffix)
        results += [outcome(mutated(data, generator), f"a{suffix}") for _ in range(40)]
        assert outcome(data, f"a{suffix}").points.shape == design.points.shape
    assert None in results or suffix in (".mat", ".npy")


def test_damaged_hdf5(points):
    with h5py.File(stream := io.BytesIO(), "w") as file:
        file.create_dataset("C", data=points, compression="gzip")
    generator = random.Random(1)
    results = [outcome(mutated(stream.getvalue(), generator), "a.mat") for _ in range(60)]
    assert None in results


@pytest.mark.parametrize("suffix", BOTH_WAYS)
def test_a_cut_off_file_never_gives_other_points(constellation, suffix):
    data = write_bytes(constellation, suffix)
    last_number = len(data.rstrip(b"0123456789.-\n"))  # in text, a shortened last number is still a number
    for length in range(0, last_number, len(data) // 60 + 1):
        design = outcome(data[:length], f"a{suffix}")
        assert design is None or np.array_equal(design.points, constellation.points), length


@pytest.mark.slow
@settings(max_examples=300)
@given(data=st.data(), options=OPTION_SETS, separator=st.sampled_from(",; \t"), width=st.integers(1, 5))
def test_random_tables(data, options, separator, width):
    def rows(words, most):
        return st.lists(st.lists(st.sampled_from(words), min_size=width, max_size=width), max_size=most)

    table = data.draw(rows(NAMES, 1)) + data.draw(rows(CELLS[:6], 5) | rows(CELLS + NAMES, 5))
    design = outcome("\n".join(map(separator.join, table)).encode(), "a.csv", options)
    assert design is None or design.points.size <= width * len(table) * len(table)


@settings(max_examples=100)
@given(
    st.recursive(
        st.none() | st.integers() | st.floats() | st.sampled_from(["constellation-lab/1", "codebook", "1j"]),
        lambda inner: (
            st.lists(inner, max_size=4)
            | st.dictionaries(
                st.sampled_from(["format", "kind", "name", "recipe", "re", "im", "bits"]), inner
            )
        ),
        max_leaves=12,
    )
)
def test_random_json(document):
    """A value in place of a design file's own is refused, or is exactly what the design then holds."""
    whole = {"format": "constellation-lab/1", "kind": "constellation", "name": "a", "recipe": {}}
    whole |= {"re": [[1, -1]], "im": [[0, 2]]}
    outcome(json.dumps(document).encode(), "a.json")
    for key, wrap in (("re", lambda x: [[1, x]]), ("im", lambda x: x), ("recipe", lambda x: {"a": x})):
        changed = whole | {key: wrap(document)}
        if design := outcome(json.dumps(changed).encode(), "a.json"):
            assert design.recipe == changed["recipe"]
            assert design.points.real.tolist() == [[float(x) for x in row] for row in changed["re"]]
            assert design.points.imag.tolist() == [[float(x) for x in row] for row in changed["im"]]
        elif key == "re":
            assert not isinstance(document, int | float) or not math.isfinite(document)


SEEDS = {
    "a.m": "function C = f(k)\nM = 4; p.a = {1, 'x'};\n"
    "C(:,:,1) = [1+1i -1 ...\n 2j (3 - 1i); 0:3].' / sqrt(2);\n"
    "for j = 1:2, C(j, end) = -C(j, 1)^2; end\nswitch k\ncase 1\nd = cat(2, 1, 2');\notherwise\nend % done",
    "a.py": "import numpy as np\nA = {(0, 1): [1, 2], 'k': 2}\n"
    "C = np.array([[z * 2 for z in (1, 1j, -3, -1j)]], dtype=complex).T / 2**0.5\n"
    "def f(x):\n    if x: return 2 * x\nfor n in range(2): C[n] *= -1.5\n",
    "a.h": "#define A (float) 1/2\n#define P(a, b) {a, b}\ntypedef std::complex<float> c;\n"
    "struct s {int a;} v = {1};\nvoid f(int k) {\nc t[] = {P(A, 1.f), c(-1, 2), 2*I, -3};\n"
    "switch (k) { case 1: k++; }\nfor (int i = 0; i < 2; i++) t[i] *= 2; }",
    "printout": "Out[1]: tensor([[ 1. +1.j, -1.5+2.j, (1, 2),\n 4.+1.j],\n [2, 1e-3, -2j, 3]], dtype=x)\n"
    "b: {1, 0, 3, 2}",
    "console": "C(:,:,1) =\n 1.0e+03 *\n Columns 1 through 3\n 1 + 2i  3  4\n 0 -1 2\n Column 4\n 5\n 6i\n"
    "n =\n 1 2",
    "octave": "# name: s\n# type: cell\n# rows: 1\n# columns: 2\n# name: c\n# type: complex matrix\n"
    "# ndims: 2\n 1 4\n (1,1)\n (-1,1)\n (0,2)\n (3,-1)\n# name: r\n# type: range\n0 4 2\n",
    "a.csv": "bits,mag,phase (deg),R=1/2\n00,1,0,(1,2)\n01,2,90,1 + j2\n10,1,180,3,\n11,2,270,1 +2i",
}


@pytest.mark.parametrize("name", SEEDS)
def test_shuffled_source(name):
    """Words are swapped, repeated and dropped, which keeps enough syntax to reach the evaluator."""
    generator, words = random.Random(name), re.findall(r"\w+|\s+|.", SEEDS[name])
    assert read_bytes(SEEDS[name].encode(), name).design.m == 4
    results = []
    for _ in range(int(os.environ.get("CONLAB_FUZZ_RUNS", 120))):
        changed = list(words)
        for _ in range(generator.randint(1, 4)):
            start = generator.randrange(len(changed))
            other = generator.randrange(len(words))
            changed[start : start + generator.randint(0, 2)] = words[other : other + generator.randint(0, 3)]
        results.append(outcome("".join(changed).encode(), generator.choice([name, name, "pasted"])))
    assert None in results and any(results)
