"""Lines on which C, Python and MATLAB differ, each with the value that its own language gives."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core.files import AmbiguousFile, read_bytes
from core.model.errors import InputError

FRAMES = {
    "c": "#include <math.h>\nvoid f(void) {\n@\ndouble complex table[] = {a + I, 0.25, -I, -0.25};\n}",
    "cc": "void f() {\n@\nstd::complex<double> table[] = {{1. * a, 1}, 0.25, {0, -1}, -0.25};\n}",
    "py": "import numpy as np\n@\ntable = [a + 1j, 0.25, -1j, -0.25]",
    "m": "@\ntable = [a + 1i, 0.25, -1i, -0.25];",
}
QPSK = np.array([[1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j]])
PAIRS = "{1, 1}, {-1, 1}, {1, -1}, {-1, -1}"
P = "1+1j, -1+1j, 1-1j, -1-1j"


def framed(language, lines):
    return FRAMES[language].replace("@", lines).encode(), f"a.{language}"


@pytest.mark.parametrize(
    ("language", "lines", "a"),
    [
        ("c", "int16_t a = 0xA57E;", -23170),
        ("c", "q15_t a = 0xA57E;", -23170),
        ("c", "typedef short\nword; word a = 0xA57E;", -23170),
        ("c", "double a = (signed char) 200;", -56),
        ("c", "double a = -1u / 2;", 2**31 - 1),
        ("c", "double a = fabs(-3) / 2;", 1.5),
        ("c", "double a = floor(3.5) / 2;", 1.5),
        ("c", "double a = !0*-3;", -3),
        ("c", "double a = 1&2==2;", 1),
        ("c", "double a = 3 > 2 > 1;", 0),
        ("c", "int a = 0.7f * 10;", 7),
        ("c", "int a; for (a = 0; a < 4; a++) {}", 4),
        ("c", "int a = 0; for (int i = 0; i < 6; i++) { a++; i++; }", 3),
        ("c", "int a = 0; for (int i = 0; i < 6; i++) { if (i == 1) continue; if (i > 3) break; a++; }", 3),
        ("c", "double a = 2; { double a = 5; a++; }", 2),
        ("c", "int a = 7; a %= 4; a <<= 1;", 6),
        ("c", "#define A B * 2\n#define B 1 + 2\nint a = A;", 5),
        ("c", "#define M 4\n#if M == 8\nint a = 1;\n#elif M > 2\nint a = 2;\n#else\nint a = 3;\n#endif", 2),
        ("c", "enum {X = 3, Y}; int a = Y;", 4),
        ("cc", "double a = std::abs(-2.5);", 2.5),
        ("cc", "auto a = 1; a = 2.5;", 2),
        ("py", "a = max(-1, 0)", 0),
        ("py", "a = min(3, 1)", 1),
        ("py", "a = sum(np.ones((3, 2)))[0]", 3),
        ("py", "a = sum([1, 2], 1)", 4),
        ("py", "a = round(26, -1)", 30),
        ("py", "a = 0 or 2", 2),
        ("py", "a = 1\nif []:\n    a = 2", 1),
        ("py", "v = np.ones(2); w = v.flatten(); w[0] = 5; a = v[0]", 1),
        ("py", "v = np.ones(2); w = np.asarray(v); w[0] = 5; a = v[0]", 5),
        ("py", "a = np.arange(4).reshape(2, 2).transpose(0, 1)[0, 1]", 1),
        ("py", "import torch\na = torch.arange(4).reshape(2, 2).transpose(0, 1)[0, 1].item()", 2),
        ("py", "a = np.array([0xA57E], 'uint16').astype(np.int16)[0]", -23170),
        ("py", "a = (2**60 + 1) % 2", 1),
        ("py", "a = 1\nclass K:\n    a = 2", 1),
        ("m", "a = ~0*2 - 1;", 1),
        ("m", "a = 1 | 0 & 0;", 1),
        ("m", "a = 2^3^2;", 64),
        ("m", "v = [4 5]; a = v([false true]);", 5),
        ("m", "v = [4 5]; a = numel(v([true true])) + sum(v([true true]));", 11),
        ("m", "a = 1; if [], a = 2; end", 1),
        ("m", "a = mod(3, 0);", 3),
        ("m", "c = {1, 2; 3, 4}; a = c{1, 2};", 2),
    ],
)
def test_a_line_means_what_its_language_says(language, lines, a):
    assert_array_equal(read_bytes(*framed(language, lines)).design.points, [[a + 1j, 0.25, -1j, -0.25]])


@pytest.mark.parametrize(
    ("language", "lines"),
    [
        ("c", "sample a = 0xA57E;"),
        ("c", "sample b = 3; double a = b / 2;"),
        ("c", "int a = 2147483647 + 1;"),
        ("c", "double a = abs(-2.5);"),
        ("c", "int a = 1, b = a++;"),
        ("c", "int a = 1, *p = &a; a = 2; *p = 3;"),
        ("c", 'int a = 1; scanf("%d", &a);'),
        ("c", "int a = 1; goto done; a = 2; done: ;"),
        ("c", "struct {int b : 2, c : 2;} s[1] = {{3, 3}}; double a = s[0];"),
        ("cc", "int a = 1; int& r = a; r = 2;"),
        ("py", "a = 1\ndef g():\n    global a\n    a = 2\ng()"),
        ("py", "a = 1\ntry:\n    h()\n    a = 2\nexcept OSError:\n    pass"),
        ("py", "v = [1, 2]\nb = v.pop() + 1\na = v[-1]"),
        ("py", "import torch\nv = torch.ones(2)\nw = v.flatten()\nw[0] = 5\na = v[0]"),
        ("py", "v = [1]\nw = [2]\nif u:\n    w = v\nw[0] = 5\na = v[0]"),
        ("m", "a = 1; if u, a = 2; end"),
        ("m", "a = 1; a++;"),
        ("m", "a = sqrt(4);\nfunction y = sqrt(x)\ny = x;\nend"),
    ],
)
def test_what_is_not_certain_is_refused_with_its_line(language, lines):
    with pytest.raises(InputError, match=r"[Ll]ine \d+ .*cannot be evaluated"):
        read_bytes(*framed(language, lines))


@pytest.mark.parametrize(
    "declaration",
    [
        "const int16_t t[4][2]",
        "static const short t[][2] PROGMEM",
        "__attribute__((aligned(16))) q15_t t[4][2]",
        "typedef struct {\n int16_t i;\n int16_t q;\n} iq_t;\nconst iq_t t[4]",
        "std::complex<int16_t> t[]",
        "cint16_t t[4]",
    ],
)
def test_fixed_point_in_hexadecimal(read, declaration):
    rows = PAIRS.replace("-1", "-").replace("1", "0x5A82").replace("-", "0xA57E")
    assert_array_equal(read(f"{declaration} = {{{rows}}};", "a.h").design.points, 23170 * QPSK)


def test_a_struct_may_hold_im_first(read):
    assert_array_equal(
        read(f"struct z {{float im, re;}} t[] = {{{PAIRS}}};", "a.h").design.points, 1j * QPSK.conj()
    )


def test_rows_that_the_preprocessor_switches_off(read):
    text = f"const float t[][2] = {{\n{PAIRS},\n#ifndef RING\n{PAIRS.replace('1', '3')},\n#endif\n}};"
    assert_array_equal(read(f"#define RING\n{text}", "a.h").design.points, QPSK)
    assert_array_equal(read(f"#undef RING\n{text}", "a.h").design.points, np.hstack([QPSK, 3 * QPSK]))
    with pytest.raises(AmbiguousFile) as asked:  # another file or the compiler's flags may define it
        read(text, "a.h")
    assert [way.design.m for way in asked.value.readings] == [8, 4]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.m", "C = [1+1i -1+1i 1-1i -1-1i];\nload results.mat"),
        ("a.py", f"import numpy as np\nT = np.array([{P}])\nscale(T)\nC = 2 * T"),
        ("a.py", f"import numpy as np\nC = np.array([{P}])\nview = C[:1]\nscale(view)"),
    ],
)
def test_a_skipped_line_that_may_reach_the_table_is_noted(read, name, text):
    assert any(note.startswith("Skipped line") for note in read(text, name).notes)


SOURCES = {
    "guard.c": f"void fill(cf_t *out) {{\n if (!out) return;\n"
    f" static const cf_t t[] = {{{PAIRS}}};\n memcpy(out, t, 32);\n}}",
    "precision.h": "#ifdef WIDE\ntypedef double real;\n#else\ntypedef float real;\n#endif\n"
    f"#ifdef _MSC_VER\n__declspec(align(16))\n#endif\nconst real t[4][2] = {{{PAIRS}}};",
    "member.hpp": "template <typename R = float>\nclass Modem : public Base<R> {\npublic:\n Modem();\n"
    f"private:\n static constexpr std::array<std::complex<R>, 4> t{{{{{PAIRS}}}}};\n}};",
    "returned.cc": f"std::vector<std::complex<float>> qpsk() {{ return {{{PAIRS}}}; }}",
    "using.cc": f"using namespace std;\nusing cd = complex<double>;\nconst vector<cd> t = {{{PAIRS}}};",
    "nested.cc": f"std::vector<std::vector<double>> t = {{{PAIRS}}};",
    "extern.c": f"extern const float t[4][2];\nconst float t[4][2] = {{{PAIRS}}};\n"
    f"float re(int m) {{ return t[m][0]; }}",
    "record.c": f"typedef struct {{int m; cf_t points[4];}} modem;\nconst modem qpsk = {{4, {{{PAIRS}}}}};",
    "foreign.c": f"const point t[] = {{{PAIRS}}};",
    "built.c": "static const int level[] = {1, -1};\nfloat complex t[4];\n"
    "void init(void) { for (size_t m = 0; m < 4; ++m) t[m] = level[m & 1] + I * level[m >> 1]; }\n"
    "int main(int count, char **words) { init(); while (more()) send(t[next() & 3]); return 0; }",
    "this.cc": "Qpsk::Qpsk() : Base(2) {\n d_points.resize(4);\n"
    + "".join(f" this->d_points[{m}] = gr_complex({z.real:g}, {z.imag:g});\n" for m, z in enumerate(QPSK[0]))
    + "}",
    "main.py": f"import numpy as np\nC = np.array([{P}])\ndef run(n):\n"
    f"    y = C[np.random.randint(4, size=n)]\n"
    "    y += noise(n)\n    return y\nif __name__ == '__main__':\n    results = {'points': C}\n"
    "    for snr in range(10):\n        y = run(100)\n        y[0] = 0\n        print(snr, y)",
    "optional.py": f"try:\n    import cupy as np\nexcept ImportError:\n    import numpy as np\n"
    f"C = np.array([{P}])",
    "by position.py": f"from numpy import *\n"
    f"C = asarray([{P}], 'c16') * ones(4, 'float32') + zeros(4, complex)",
    "module.py": f"import torch\nimport torch.nn as nn\nclass M(nn.Module):\n"
    f"    def __init__(self, device):\n"
    f"        super().__init__()\n        c = torch.tensor([{P}]).to(device) * 2\n        c /= 2\n"
    "        self.c = nn.Parameter(c.view(1, -1), requires_grad=False)",
    "inside a loop.m": "for snr = 0:2:10\n C(1, :) = [1+1i -1+1i 1-1i -1-1i];\n"
    " y = C(randi(4)) + randn;\nend",
    "kept.m": "C = [2+2i -2+2i 2-2i -2-2i]; n = 2; clearvars -except C\nC = C / 2;",
    "tried.m": "try\n pkg load communications\ncatch err\n disp(err)\nend\nC = [1+1i -1+1i 1-1i -1-1i] * 1;",
}


@pytest.mark.parametrize("name", SOURCES)
def test_tables_among_other_code(read, name):
    assert_allclose(read(SOURCES[name], name).design.points, QPSK)


FLOW_GRAPH = """from gnuradio import blocks, digital, gr
class top(gr.top_block):
    def __init__(self):
        gr.top_block.__init__(self, "Top")
        self.taps = taps = [0.1, -0.5, 1, -0.5]
        self.points = points = digital.constellation_@.base()
        self.points.set_npwr(1.0)
        self.modulator = digital.generic_mod(constellation=points, differential=False)
    def set_points(self, points):
        self.points = points
"""


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        (
            f"calcdist([{P}], [0, 1, 3, 2],\n 4, 1, digital.constellation.AMPLITUDE_NORMALIZATION)",
            QPSK[:, [0, 1, 3, 2]],
        ),
        (f"calcdist(([{P}]), ([]), 4, 1)", QPSK),
        (f"calcdist([{P}, 2, 2j, -2, -2j], [], 4, 4)", np.array([QPSK[0], [2, 2j, -2, -2j]]).T),
        (f"rect([{P}], [3, 2, 1, 0], 4, 2, 2, 1, 1)", QPSK[:, ::-1]),
        ("calcdist([-1, 1], [1, 0], 2, 1)", [[1, -1]]),
    ],
    ids=range(5),
)
def test_gnu_radio_constellations(read, call, expected):
    for text in (FLOW_GRAPH.replace("@", call), f"c = digital.constellation_{call}.base()"):
        assert_array_equal(read(text, "Pasted points").design.points, expected)


def test_a_symbol_map_that_gnu_radio_reads_in_two_ways_is_asked_about(read):
    with pytest.raises(AmbiguousFile, match="symbol map") as asked:
        read(FLOW_GRAPH.replace("@", f"calcdist([{P}], [1, 2, 3, 0], 4, 1)"), "top.py")
    modulator, soft_decoder, _ = (way.design.points for way in asked.value.readings)
    assert_array_equal(modulator, QPSK[:, [1, 2, 3, 0]])
    assert_array_equal(soft_decoder[:, [1, 2, 3, 0]], QPSK)
