"""Random programs, worked out by our readers and run by gcc, CPython and Octave.

A reader gives exactly what the language gives, or no value. CONLAB_FUZZ_RUNS sets the number of programs
of each language, and `pytest -s` shows the counts.
"""

import cmath
import math
import os
import random
import subprocess
from collections import Counter
from itertools import count, islice

import numpy as np
import pytest

from core.files.formats.python_script import parse_python
from core.files.formats.scripts.c_syntax import parse_c
from core.files.formats.scripts.c_tokens import Preprocessor
from core.files.formats.scripts.c_values import CValues
from core.files.formats.scripts.evaluator import Evaluator
from core.files.formats.scripts.limits import FAILURES, OutOfSteps
from core.files.formats.scripts.matlab_syntax import parse_matlab
from core.files.formats.scripts.matlab_values import MatlabValues
from core.files.formats.scripts.python_values import PythonValues
from tests import grammars

RUNS = int(os.environ.get("CONLAB_FUZZ_RUNS", 300))
BATCH = 1000
pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore")]


def ours(text, tree, values):
    try:
        with np.errstate(all="ignore"):
            Evaluator(values, text).run(tree)
        return values.array(values.scope.values["x"])
    except (*FAILURES, OutOfSteps):
        return None


def agree(value, truth):
    """Single precision differs in its last digit between libraries."""
    tolerance = 2e-6 if value.dtype in (np.float32, np.complex64) else 1e-9
    finite = np.isfinite(truth)  # no design holds the others, so it is enough that they are not finite
    if value.shape != truth.shape or not np.array_equal(np.isfinite(value), finite):
        return False
    return np.allclose(value[finite], truth[finite], tolerance, tolerance)


def compare(language, rules, read, run, least_equal):
    """Draw programs until the language has run RUNS of them without an error."""
    programs = (grammars.draw(rules, random.Random(seed)).replace("¶", "\n") for seed in count())
    counts, wrong = Counter(), []
    while (left := RUNS - counts.total()) > 0:
        texts = list(islice(programs, min(BATCH, left * 3 // 2 + 10)))
        valid = [(text, truth) for text, truth in zip(texts, run(texts), strict=True) if truth is not None]
        assert valid
        for text, truth in valid[:left]:
            value = read(text)
            outcome = "refused" if value is None else "equal" if agree(value, truth) else "wrong"
            counts[outcome] += 1
            wrong += [f"{text}\nours {value.tolist()}\ntrue {truth.tolist()}"] if outcome == "wrong" else []
    print(f"\n{language}: {counts['equal']} equal, {counts['refused']} refused, {counts['wrong']} wrong")
    assert not wrong, "\n\n".join(sorted(wrong, key=len)[:8])
    assert counts["equal"] > least_equal * RUNS


def printed_arrays(command, folder, order):
    """Each line that starts with # holds a shape and pairs of Re and Im, or nothing if the program failed."""
    printed = subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout
    for shape, _, numbers in (line[1:].partition("|") for line in printed.splitlines() if line[:1] == "#"):
        values = np.array(numbers.split(), float).view(complex)
        yield values.reshape([int(n) for n in shape.split()], order=order) if shape else None


C_FRAME = r"""
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
int yes = 1, no = 0;
sigjmp_buf failed;
void fail(int sign) { siglongjmp(failed, 1); }
void show(double re, double im) { printf(" %.17g %.17g", re, im); }
@
int main(void) {
    struct sigaction action = {0};
    action.sa_handler = fail;
    sigaction(SIGFPE, &action, 0), sigaction(SIGILL, &action, 0), sigaction(SIGVTALRM, &action, 0);
    for (volatile unsigned n = 0; n < sizeof programs / sizeof *programs; n++) {
        struct itimerval patience = {{0, 0}, {0, 20000}};  /* for a loop that never ends */
        setitimer(ITIMER_VIRTUAL, &patience, 0);
        if (sigsetjmp(failed, 1)) puts("\n#"); else programs[n]();
    }
}
"""


def showing_x(text, cpp):
    """The C that prints x, whichever of the grammar's types it has."""
    if cpp:
        return "for (auto y : x) show(std::real(y), std::imag(y));"
    items = "sizeof x / sizeof *x"
    if "pair x" in text:
        return f"for (int n = 0; n < {items}; n++) show(x[n].re, x[n].im);"
    item = "x[n / 2][n % 2]" if "x[][2]" in text else "x[n]"
    return f"for (int n = 0; n < sizeof x / sizeof {item}; n++) show(creal({item}), cimag({item}));"


@pytest.mark.parametrize("compiler", ["gcc", "g++"])
def test_c_as_gcc_compiles_it(program, tmp_path, compiler):
    cpp, path = compiler == "g++", program(compiler)

    def run(texts):
        parts = [f"#include <{name}>" for name in (["array", "complex", "vector"] if cpp else ["complex.h"])]
        for n, text in enumerate(texts):
            parts += [f"void p{n}(void) {{", text, 'printf("#-1|");', showing_x(text, cpp), 'puts(""); }']
            parts += [f"#undef {name}" for name in "ABFG"]
        parts.append(f"void (*programs[])(void) = {{{', '.join(f'p{n}' for n in range(len(texts)))}}};")
        (tmp_path / "cases.c").write_text(C_FRAME.replace("@", "\n".join(parts)))
        subprocess.run(
            [path, "-w", "-fmax-errors=3", "cases.c", "-o", "cases", "-lm"], cwd=tmp_path, check=True
        )
        return printed_arrays([tmp_path / "cases"], tmp_path, "C")

    def read(text):
        value = ours(text, parse_c(Preprocessor().tokens(text)), CValues(cpp))
        return None if value is None else value.ravel()

    compare(compiler, grammars.CPP if cpp else grammars.C, read, run, 0.5)


def test_matlab_as_octave_runs_it(program, tmp_path):
    def run(texts):
        show = "printf('\\n#%s|%s\\n', sprintf('%d ', size(x)), sprintf('%.17g ', [real(x(:)) imag(x(:))].'))"
        lines = ["warning off"]
        for text in texts:
            code = text.replace("\n", "\\n")
            attempt = f'eval("{code}"); x = double(x); {show}'
            lines.append(f'clear; yes = 1; no = 0; try, {attempt}; catch, disp("\\n#"); end')
        (tmp_path / "cases.m").write_text("\n".join(lines))
        return printed_arrays([program("octave-cli"), "--norc", "--no-history", "cases.m"], tmp_path, "F")

    compare("Octave", grammars.MATLAB, lambda text: ours(text, parse_matlab(text), MatlabValues()), run, 0.5)


def test_python_as_python_runs_it():
    def run(texts):
        for text in texts:
            try:
                exec(text, names := {"np": np, "math": math, "cmath": cmath, "yes": 1, "no": 0})
                yield np.array(names["x"], complex)
            except (ValueError, TypeError, LookupError, ArithmeticError, AttributeError, NameError):
                yield None

    compare("CPython", grammars.PYTHON, lambda text: ours(text, parse_python(text), PythonValues()), run, 0.5)
