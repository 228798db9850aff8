"""Tables in source code, in the spellings that people use. Every input here is made up."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core.files import AmbiguousFile, read_bytes
from core.model.errors import InputError

QPSK = np.array([[1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j]])
UNIT = QPSK / 2**0.5
PSK = np.exp(2j * np.pi * np.arange(8) / 8)[None]
TWO = np.vstack([QPSK, [[2, 2j, -2j, -2]]])
GRAPH = np.array([[0, 1, 1, 0, 1, 0], [1, 0, 1, 0, 0, 1], [0, 1, 0, 1, 0, 1], [1, 0, 0, 1, 1, 0]])
BOOK = np.zeros((4, 4, 6), complex)
for user in range(6):
    BOOK[GRAPH[:, user] == 1, :, user] = TWO * np.exp(1j * np.pi * user / 6)

Q = "1+1i -1+1i 1-1i -1-1i"
P = "1+1j, -1+1j, 1-1j, -1-1j"
PAIRS = "{1, 1}, {-1, 1}, {1, -1}, {-1, -1}"
MOTHER = f"F = {GRAPH.tolist()};".replace("], [", "; ").replace("[[", "[").replace("]]", "]")
MOTHER += f"\nMC = [{Q}; 2 2i -2i -2];\n"


def rows(user, form="{0.real:.6f}{0.imag:+.6f}i", inner="  ", outer=";\n"):
    return outer.join(inner.join(map(form.format, row)) for row in BOOK[:, :, user])


def each(template, first=1, **style):
    return "".join(template.replace("#", str(j + first)).replace("@", rows(j, **style)) for j in range(6))


def nested(array, brackets="[]", form="{0.real:.6f}{0.imag:+.6f}j"):
    if array.ndim == 0:
        return form.format(array.item())
    return brackets[0] + ", ".join(nested(np.asarray(row), brackets, form) for row in array) + brackets[1]


SIMULATION = """
EbN0 = 0:2:20; N = 1e4; errors = zeros(6, length(EbN0));
for k = 1:length(EbN0)
    while errors(1, k) < 100
        x = randi([0 3], 6, N); h = (randn(4, 6, N) + 1j*randn(4, 6, N)) / sqrt(2);
        y = encode(x, CB, h); [LLR, n] = decode(y, CB, h);
        if any(LLR(:) > 0), errors(:, k) = errors(:, k) + 1; end
    end
    fprintf('Eb/N0 = %d dB [it''s done]\\n', EbN0(k));
end
figure; semilogy(EbN0, errors', 'o-'); axis([0 20 1e-5 1]); hold on, grid on
"""

MATLAB = {
    "scaled": (f"C = [{Q}]/sqrt(2);", UNIT),
    "scale first": (f"C = 1/sqrt(2)*[{Q}];", UNIT),
    "elementwise": (f"s = 2^-0.5; C = s.*[{Q}].';", UNIT),
    "conjugate transpose": (f"C = [{Q}]';", QPSK.conj()),
    "rotated": (f"C = [{Q}] * exp(1i*pi/4);", QPSK * np.exp(1j * np.pi / 4)),
    "rotated later": (f"C = [{Q}];\nC = C * exp(-j*pi/4); % turn\n", QPSK * np.exp(-1j * np.pi / 4)),
    "under a new name": (f"T = [{Q}];\nC = T.' / sqrt(2);", UNIT),
    "Octave's operators": (f"# QPSK\nC = [{Q}];\nC /= sqrt(2);", UNIT),
    "normalised": (f"C = [{Q}]; C = C / sqrt(mean(abs(C).^2));", UNIT),
    "bare": (f"[{Q}] / sqrt(2)", UNIT),
    "after a prompt": (f">> C = [{Q}] / sqrt(2);", UNIT),
    "signs as separators": ("x = 1 * [2 +3i -2 -3i];", [[2, 3j, -2, -3j]]),
    "signs as operators": ("x = 1 * [1 + 1i, -1+ 1i  1 - 1i (-1 -1i)];", QPSK),
    "bare units": ("x = [1+i -1+j 1-1*i -1-sqrt(-1)] * 1;", QPSK),
    "parentheses apart": ("a = 1; x = [a*(1+1i) (-1+1i) -(-1+1i) -a*(1+1i)];", QPSK),
    "continued": ("C = [1+1i, ... first\n -1+1i ...\n 1-1i, -1-1i] ...\n / sqrt(2);", UNIT),
    "comments within": (f"C = [ % rows\n {Q} % 'one' ]\n % none\n\n 2 2i -2i -2; ] * 1;", TWO),
    "block comment": (f"%{{\nC = [1 2 3 4i];\n%}}\nC = 1*[{Q}];\n%{{\nC = C * 3;\n%}}", QPSK),
    "concatenated": (f"a = [{Q}]; b = [2, 2i, -2i, -2]; C = [a; b];", TWO),
    "with its negative": ("h = [1+1i -1+1i]; C = [h -fliplr(h)];", QPSK),
    "nested brackets": ("C = [[1+1i; 2] [-1+1i; 2i], [1-1i -1-1i; -2i -2]] * 1;", TWO),
    "parts": ("I = [1 -1 1 -1]; Q = [1 1 -1 -1]; C = (I + 1j*Q) / sqrt(2);", UNIT),
    "two columns": ("T = [1 1; -1 1; 1 -1; -1 -1]; C = complex(T(:,1), T(:,end));", QPSK),
    "a range": ("M = 8; C = exp(2i*pi*(0:M-1)/M);", PSK),
    "degrees": ("t = 0:45:315; C = cosd(t) + 1i*sind(t);", PSK),
    "entry by entry": ("c(1) = 1+1i;\nc(2) = -1+1i;\nc(3) = 1-1i;\nc(end+1) = -1-1i;", QPSK),
    "mapped": ("p = [-1+1i 1-1i 1+1i -1-1i]; map = [2 0 1 3]; C = p(map + 1);", QPSK),
    "bits beside": ("C = 1*[-1+1i 1-1i 1+1i -1-1i]; B = ['01'; '10'; '00'; '11'];", QPSK),
    "overwritten": (f"C = [1 2 3 4i];\nC = [{Q}];", QPSK),
    "decided": (f"M = 4;\nif M == 2\n C = [1 -1];\nelseif M == 4\n C = [{Q}];\nelse\n C = 0;\nend", QPSK),
    "switch": (f"s = 'b';\nswitch s\n case 'a', C = [1 -1];\n case 'b'\n  C = [{Q}];\nend", QPSK),
    "struct()": (f"s = struct('M', 4, 'C', [{Q}]);", QPSK),
    "cleared": (f"C = ones(2, 9); clear\nC(1, :) = [{Q}];\nsave a.mat C\nclear C", QPSK),
    "Python's keywords": (f"lambda = 2; in = [{Q}] * lambda / 2;", QPSK),
    "a function": (f"function C = qpsk()\nC = [{Q}];\nend\nfunction C = f(C)\nC = g(C);\nend", QPSK),
    "pages": (each("CB(:,:,#) = [@];\n"), BOOK),
    "pages, in a simulation": (
        "clc; clear all; close all\n" + each("CB(:,:,#)=[...\n@];\n") + SIMULATION,
        BOOK,
    ),
    "j first": (each("CB(:, :, #) = [@];\n", form="{0.real:.6f}+1j*({0.imag:.6f})", outer=";...\n"), BOOK),
    "in a struct": ("p.CB = zeros(4,4,6);\n" + each("p.CB(:,:,#) = [@;];\n", inner=","), BOOK),
    "users first": (each("CB(#,:,:) = [@];\n"), BOOK),
    "a variable a user": (each("CB# = [@];\n"), BOOK),
    "turned users": (each("user#_cb = [@].';\n"), BOOK),
    "cells": ("CB = cell(1, 6);\n" + each("CB{#} = [@];\n"), BOOK),
    "a cell literal": ("CB = {" + each("[@], ...\n") + "};", BOOK),
    "struct array": (each("user(#).CB = [@];\n"), BOOK),
    "cat": (each("C# = [@];\n") + "CB = cat(3, C1, C2, C3, C4, C5, C6) * 2;", 2 * BOOK),
    "reshaped": ("CB = reshape([" + each("[@] ") + "], 4, 4, []);", BOOK),
    "loop": (each("CB(:,:,#) = [@];\n") + "for u = 1:size(CB, 3), CB(:,:,u) = 2 * CB(:,:,u); end", 2 * BOOK),
    "built": (MOTHER + "for j = 1:6\n CB(find(F(:,j)),:,j) = MC * exp(1i*pi*(j-1)/6);\nend", BOOK),
    "built, by a mask": (
        MOTHER + "[N, J] = size(F); CB = zeros(N, 4, J);\n"
        "for u = 1:J\n CB(F(:,u) == 1, :, u) = diag([1 1] * exp(1i*pi*(u-1)/J)) * MC;\nendfor",
        BOOK,
    ),
}
NP = "import numpy as np\n"
PYTHON = {
    "list": (f"points = [{P}]\nprint(len(points))\nn = 2 ** 2", QPSK),
    "scaled": (NP + f"C = np.array([{P}], dtype=np.complex64) / np.sqrt(2)", UNIT),
    "in place": (NP + f"C = np.array([{P}])\nC /= np.sqrt(np.mean(np.abs(C) ** 2))", UNIT),
    "by an alias": (NP + f"C = np.array([{P}])\nD = C\nD *= 2", 2 * QPSK),
    "bare": (f"np.array([{P}]) / 2**0.5", UNIT),
    "prompts": (f">>> from numpy import array, sqrt\n>>> C = array([{P}]) / sqrt(2)", UNIT),
    "comprehension": (f"import math\nC = [z / math.sqrt(2) for z in ({P})]", UNIT),
    "complex()": ("a = 1\nC = [complex(a, a), complex(-a, a), complex(a, -a), complex(-a, -a)]", QPSK),
    "tuples": ("a = 1\nC = [[(a, a), (-a, a), (a, -a), (-a, -a)], [(2, 0), (0, 2), (0, -2), (-2, 0)]]", TWO),
    "lists add up": ("C = [1+1j, -1+1j] + [1-1j, -1-1j]", QPSK),
    "a mapping": ("table = {(0, 1): -1+1j, (0, 0): 1+1j, (1, 1): -1-1j, (1, 0): 1-1j}", QPSK),
    "a printed mapping": ("{'01': (-1+1j), '00': (1+1j), '11': (-1-1j), '10': (1-1j)}", QPSK),
    "transposed": (NP + f"C = np.vstack([[{P}], 2 * np.array([1, 1j, -1j, -1])]).T", TWO),
    "a range": (NP + "M = 8\nC = np.exp(2j * np.pi * np.arange(M) / M)", PSK),
    "columns": (NP + "T = np.array([[1, 1], [-1, 1], [1, -1], [-1, -1]])\nC = T[:, 0] + 1j * T[:, 1]", QPSK),
    "PyTorch": (
        f"import torch\nC = torch.tensor([{P}], dtype=torch.cfloat, device=dev).to('cuda') * 2",
        2 * QPSK,
    ),
    "TensorFlow": (
        "C = tf.complex(tf.constant([1., -1, 1, -1]), tf.constant([1, 1, -1, -1], tf.float32))",
        QPSK,
    ),
    "a class": (
        NP + f"class Q:\n    def __init__(self, n):\n        self.c: np.ndarray = np.array([{P}])",
        QPSK,
    ),
    "a function": (NP + f"def qpsk():\n    return np.array([{P}]) / np.sqrt(2)", UNIT),
    "among settings": (f"settings = {{'device': pick(), 'points': [{P}]}}", QPSK),
    "a notebook": (f"%matplotlib inline\nimport numpy\nC = numpy.asarray([{P}])\nprint 'done'", QPSK),
    "nested": (NP + f"CB = np.array({nested(BOOK)})\nsnr = np.arange(0, 20, 2)\nber = run(CB, snr)", BOOK),
    "users first": (f"K = 2 * 2\nCB = {nested(BOOK.transpose(2, 0, 1))}", BOOK),
    "pages": (
        NP
        + "CB = np.zeros((4, 4, 6), dtype=complex)\n"
        + "".join(f"CB[:, :, {j}] = {nested(BOOK[..., j])}\n" for j in range(6)),
        BOOK,
    ),
    "a dict of users": (
        "CB = {" + "".join(f"{j + 1}: np.array({nested(BOOK[..., j])}),\n" for j in range(6)) + "}",
        BOOK,
    ),
    "stacked": (
        NP
        + "".join(f"u{j} = np.array({nested(BOOK[..., j])})\n" for j in range(6))
        + "CB = np.stack([u0, u1, u2, u3, u4, u5], axis=-1)",
        BOOK,
    ),
}
C = {
    "pairs": (f"static const float t[4][2] = {{{PAIRS},}};", QPSK),
    "without inner braces": ("const double t[][2] = {1, 1, -1, 1, 1, -1, -1, -1};", QPSK),
    "suffixes": ("float t[4][2] = {{1.f, +1.0F}, {-1e0f, 1.}, {1u, -1L}, {-.1e1, -1}}; // ok", QPSK),
    "C99": (
        "float complex t[] = {1.0f+1.0f*I, -1+ 1*_Complex_I, 1.+ -1.*I, CMPLXF(-1, -1)};",
        QPSK,
    ),
    "vector": (f"const std::vector<std::complex<double>> t{{{PAIRS}}};", QPSK),
    "array": (f"constexpr std::array<std::complex<float>, 4> t = {{{{{PAIRS}}}}};", QPSK),
    "constructors": (
        "typedef std::complex<float> c;\nc t[] = {c(1, 1), c{-1, 1}, std::complex<float>(1, -1), -c(1, 1)};",
        QPSK,
    ),
    "macros": (
        "#define N 4\n#define A (1 / sqrtf(2))\nconst cf_t t[N] = {{A, A}, {-A, A}, {A, -A}, {-A, -A}};",
        UNIT,
    ),
    "constants": (
        "const float a = M_SQRT1_2, b = -a;\nfloat t[4][2] = {{a, a}, {b, a}, {a, b}, {b, b}};",
        UNIT,
    ),
    "a macro with parameters": (
        "#define P(a, b) {a, (b)}\nfloat t[N][2] = {P(1,1), P(-1,1), P(1,-1), P(-1,-1)};",
        QPSK,
    ),
    "designated": ("float t[4][2] = {[1] = {-1, 1}, [0] = {1, 1}, [3] = {-1, -1}, [2] = {1, -1}};", QPSK),
    "fields": (
        "void f() {"
        + "".join(f"t[{m}].re = {z.real}; t[{m}].im = {z.imag};" for m, z in enumerate(QPSK[0]))
        + "}",
        QPSK,
    ),
    "appended": (
        "vector<cf_t> t;\n" + "".join(f"t.push_back(cf_t({z.real}, {z.imag}));\n" for z in QPSK[0]),
        QPSK,
    ),
    "whole division": (
        "float t[4][2] = {{3/2, 1}, {-3/2, 1}, {(float) 2/2, -1}, {-1, -2/(double) 2}};",
        QPSK,
    ),
    "structs": (
        "struct p {float re, im;};\nstruct p t[] = {{.re = 1, .im = 1}, {-1, 1}, {1, -1}, {-1, -1}};",
        QPSK,
    ),
    "parts": ("const int16_t qpsk_re[] = {1, -1, 1, -1};\nconst int16_t qpsk_im[] = {1, 1, -1, -1};", QPSK),
    "guards": (
        f'#ifndef T_H\n#define T_H\n#ifdef __cplusplus\nextern "C" {{\n#endif\n'
        f"#if 0\nfloat t[2] = {{1, -2}};\n#endif\n"
        f"/* QPSK; {{ */\nfloat t[4][2] = {{{PAIRS}}};\nint f(int x);\n#ifdef __cplusplus\n}}\n"
        f"#endif\n#endif",
        QPSK,
    ),
    "entry by entry": (
        "namespace m {\nQ::Q(int kind) : base(kind) {\n double n;\n switch (kind) {\n case QPSK:\n"
        "  n = std::sqrt(2.0);\n"
        + "".join(f"  t[{m}] = gr_complex({z.real:g} / n, {z.imag:g} / n);\n" for m, z in enumerate(QPSK[0]))
        + "  break;\n default: break;\n }\n}\n}",
        UNIT,
    ),
    "a loop": (
        f"int main(void) {{\n std::complex<double> t[4] = {{{PAIRS}}};\n"
        f" for (int i = 0; i < 4; ++i) t[i] /= sqrt(2);\n"
        ' printf("%f;\\n", t[0].real());\n return 0;\n}',
        UNIT,
    ),
    "two dimensions": (
        f"std::complex<float> t[2][4] = {{{{{PAIRS}}}, {{2, {{0, 2}}, {{0, -2}}, -2}}}};",
        TWO,
    ),
    "codebook": (
        "template <typename R>\nconst std::complex<float> Modem<R>::CB[6][4][4] =\n"
        + nested(BOOK.transpose(2, 0, 1), "{}", "{{{0.real:.6f}f, {0.imag:.6f}f}}")
        + ";",
        BOOK,
    ),
    "real codebook": (
        "double CB[6][4][4][2] = " + nested(BOOK.transpose(2, 0, 1), "{}", "{{{0.real}, {0.imag}}}") + ";",
        BOOK,
    ),
}
SPELLINGS = {
    f"{name}{suffix}": case
    for suffix, cases in ((".m", MATLAB), (".py", PYTHON), (".h", C))
    for name, case in cases.items()
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spellings_saved_and_pasted(read, name):
    text, expected = SPELLINGS[name]
    for filename in (name, "Pasted points"):
        assert_allclose(
            read(text, filename).design.points, np.array(expected, complex), atol=1e-5, strict=True
        )


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("a.m", f"C = [{Q}];\nx = rand;\nC = normalise(C);", 3),
        ("a.m", f"C = [{Q}];\nx = rand;\nC = C * x;\nC = C / 2;", 3),
        ("a.m", f"C = [{Q}];\n\nC(randi(4)) = 0;", 3),
        ("a.m", f"C = [{Q}];\n[C, n] = f(C);", 2),
        ("a.m", f"C = [{Q}];\nC(2) = [];", 2),
        ("a.m", f"C = [{Q}];\neval('C = -C');", 2),
        ("a.m", f"C = [{Q}];\nwhile f(C)\n  C = C / 2;\nend", 3),
        ("a.m", f"C = [{Q}];\nfor n = 1:60000\n  C = C * 1i;\nend", 3),
        ("a.m", f"p.C = [{Q}];\np = f(p);", 2),
        ("a.m", "\nC = f(2) * [0.5+0.5i -0.5+0.5i 0.5-0.5i -0.5-0.5i];", 2),
        ("a.m", f"C = [{Q}; {Q}]; C = C(:, 1:2);\nC = C^2;", 2),
        ("a.m", each("CB(:,:,#) = [@];\n", outer=";") + "CB(:,:,7) = f(CB);" + SIMULATION, 7),
        ("a.m", each("CB# = [@];\n", outer=";").replace("CB6 = ", "CB6 = f * "), 6),
        ("a.py", NP + f"C = np.array([{P}])\nC = rotate(C)", 3),
        ("a.py", NP + f"C = np.array([{P}])\nnp.random.shuffle(C)", 3),
        ("a.py", NP + f"C = np.array([{P}])\nD = C[:2]\nD *= gain", 4),
        ("a.py", NP + f"C = np.array([{P}])\nnp.multiply(C, 2, out=C)", 3),
        ("a.py", f"C = [{P}]\nC.reverse()", 2),
        ("a.py", f"def f(x):\n    x[0] = 0\nC = [{P}]\nf(C)", 4),
        ("a.py", NP + f"def sqrt(x): ...\nC = np.array([{P}])\nC = C / sqrt(2)", 4),
        ("a.py", NP + f"C = np.array([[{P}], [{P}]])\nfor row in C:\n    row *= g()", 4),
        ("a.c", f"void f() {{\n float t[4][2] = {{{PAIRS}}};\n t[0][0] = g();\n}}", 3),
        (
            "a.cc",
            f"void f() {{\n vector<complex<float>> t = {{{PAIRS}}};\n for (auto& p : t)\n  p *= 2;\n}}",
            4,
        ),
    ],
    ids=range(23),
)
def test_a_statement_that_changes_the_table_unseen_is_named(name, text, line):
    with pytest.raises(InputError, match=f"^Line {line} (changes|sets) .* cannot be evaluated"):
        read_bytes(text.encode(), name)


def test_statements_that_only_use_the_table_are_noted(read):
    reading = read(f"C = [{Q}];\nplot(C);\nD = shape(C);\n", "a.m")
    assert "Skipped line 3, where C is used in a way that cannot be evaluated." in reading.notes


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.m", f"function C = f(k)\nif k == 1\nC = [{Q}];\nelse\nC = [{Q}; 2 2i -2i -2];\nend"),
        (
            "a.m",
            f"function C = f(k)\nswitch k\ncase 1\nC = [{Q}];\ncase 2\nC = [{Q}; 2 2i -2i -2];\nend\nend",
        ),
        ("a.py", f"def f(k):\n    if k == 1:\n        return [{P}]\n    return {nested(TWO)}"),
        (
            "a.h",
            f"#ifdef A\ncf_t t[4] = {{{PAIRS}}};\n#else\n"
            f"cf_t t[2][4] = {nested(TWO, '{}', '{{{0.real}, {0.imag}}}')};\n#endif",
        ),
    ],
    ids=range(4),
)
def test_alternatives_that_a_parameter_decides_are_asked_about(name, text):
    with pytest.raises(AmbiguousFile) as asked:
        read_bytes(text.encode(), name)
    assert sorted(way.design.points.tolist() == TWO.tolist() for way in asked.value.readings) == [False, True]
    assert {way.size for way in asked.value.readings} == {"K = 1, M = 4", "K = 2, M = 4"}


def test_awkward_values_beside_the_table(read):
    lines = ["a = [0]", *["a = [a] * 200"] * 6, "d = {1: 2}", "e = [d.values()]", "e.append(e)"]
    lines += [
        "if u:\n    a[0] = a[1]\n    e[0] = e[0]",
        "del a",
        "for k in d:\n    d[k + 1] = 0",
        f"C = [{P}]",
    ]
    assert_allclose(read("\n".join(lines), "a.py").design.points, QPSK)


def test_nothing_is_run(tmp_path):
    mark = (tmp_path / "ran").as_posix()
    scripts = {
        "a.py": f"open('{mark}', 'w')\nimport os; os.mkdir('{mark}')\nx = np.save('{mark}', [1])\n"
        f"y = np.array([1]).tofile('{mark}')\nz = __import__('os').mkdir('{mark}')\nC = [{P}]",
        "a.m": f"system('touch {mark}'); fopen('{mark}', 'w');\n!touch {mark}\nC = [{Q}];",
        "a.c": f'#include "{mark}"\nint x = system("touch {mark}");\nfloat t[4][2] = {{{PAIRS}}};',
    }
    for name, text in scripts.items():
        assert_allclose(read_bytes(text.encode(), name).design.points, QPSK)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.m", "x = [1];\n" * 250_000, "at most 2,000,000 characters"),
        ("a.py", "x = [" + "1," * 200_000 + "]", "at most 300,000 words and signs"),
        ("a.m", "x = " + "(" * 99 + "1" + ")" * 99, "nested 32 deep"),
        ("a.m", "x = [1];" + "if a\n" * 99, "nested 32 deep"),
        ("a.c", "int x[] = " + "{" * 99 + "}" * 99, "nested 32 deep"),
        ("a.py", "x = [1, " + "[" * 999 + "]" * 1000, "Line 1 is not valid Python: too many nested"),
        ("a.py", "x = [1, " + "-" * 99_999 + "1]", "nested too deeply"),
        ("a.m", "x = ones(250);\n" + "x = x + 1;\n" * 999, "more than 600,000 steps"),
        ("a.m", "x = zeros(1e6, 1e6); y = 1:1e12; z(1e5, 1e5) = 1; r = repmat([1 -1], 1e9);", "no table"),
        (
            "a.py",
            "x = [1, 1] * 10**12\ny = 9 ** 9 ** 9\nz = np.ones(60000)[:, None] * np.ones(60000)",
            "no table",
        ),
        ("a.py", "a = np.ones(250)\n" + "a = [a] * 250\n" * 9 + "b = np.array(a)", "steps|no table"),
        (
            "a.c",
            "#define A0 1,\n"
            + "".join(f"#define A{n + 1} A{n} A{n}\n" for n in range(60))
            + "int x[] = {A60};",
            "macros",
        ),
        ("a.c", "float t[100000][100000] = {0};", "no table"),
        ("a.m", f"x = 1;\nC = [{Q};\n2 2i", "bracket in line 2 is never closed"),
        ("a.h", f"\nfloat t[4][2] = {{{PAIRS},", "bracket in line 2 is never closed"),
        (
            "a.m",
            "n = 16;\nC = qammod(0:n-1, n);\nsnr = 0:2:20;",
            "line 2 is the first that cannot be evaluated",
        ),
    ],
    ids=range(16),
)
def test_limits_and_faults(name, text, message):
    with pytest.raises(InputError, match=message):
        read_bytes(text.encode(), name)
