"""Random statements, worked out by our evaluator and run by Octave or Python: no value may differ."""

import os
import random
import re
import shutil
import subprocess

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core.files.formats.scripts.evaluator import Evaluator
from core.files.formats.scripts.limits import FAILURES
from core.files.formats.scripts.matlab_syntax import parse_matlab
from core.files.formats.scripts.matlab_values import MatlabValues
from core.files.formats.scripts.python_values import PythonValues
from core.files.formats.scripts.scope import Unknown
from core.files.formats.scripts.trees import parse

RUNS = int(os.environ.get("CONLAB_FUZZ_RUNS", 300))
# In each form, @ stands for a smaller expression.
MATLAB = (
    "@+@|@ - @|@ -@|-@|@*@|@.*@|@/@|@./@|@^2|@.^2|2^-@|@'|@.'|(@)|[@ @]|[@, @]|[@; @]|[@ -@]|[@ (@)]|[@' @']|"
    "sqrt(@)|sum(@)|mean(@, 2)|norm(@)|abs(@)|diag(@)|cat(3, @, @)|reshape(@, [], 2)|fliplr(@)|flip(@)|"
    "repmat(@, 1, 2)|kron(@, @)|size(@)|squeeze(@)|permute(@, [2 1 3])|circshift(@, 1)|max(real(@))"
)
MATLAB_ATOMS = "2|0.5|3i|1e-1|j|pi|v|w|A|B|v(2)|v(end)|w([2 1])|A(:)|A(2,:)|A([1 2;3 4])|B(:,:,2)|B(1,:)|1:3"
MATLAB_TARGETS = "x|x|x|x(2,:)|x(:,:,2)|x(:,end+1)|x(3)|x(:)|x([1 2],:,2)|x(2,:,:)"
PYTHON = (
    "@+@|@ - @|-@|@*@|@/@|@**2|(@)|[@, @]|(@, @)|np.array(@)|np.array(@).T|np.sum(@, axis=0)|np.abs(@)|"
    "np.mean(@)|np.linalg.norm(@)|np.stack([@, @], axis=-1)|np.concatenate([@, @])|np.reshape(@, (-1, 2))|"
    "np.flip(@, 0)|np.roll(@, 1)|np.kron(@, @)|np.dot(@, @)|np.transpose(@)|[z * 2 for z in @]|np.diag(@)"
)
PYTHON_ATOMS = "2|0.5|3j|np.pi|v|w|A|B|v[1]|v[::-1]|w[[1, 0]]|A[:, 0]|A[None]|B[..., 1]|np.arange(2)"
PYTHON_TARGETS = "x =|x =|x =|x[0] =|x[:, 1] =|x *=|x[1] +="


def statements(forms, atoms, targets):
    generator = random.Random(1)

    def expression(depth):
        if depth == 0 or generator.random() < 0.2:
            return generator.choice(atoms.split("|"))
        return re.sub("@", lambda _: expression(depth - 1), generator.choice(forms.split("|")))

    return [(generator.choice(targets.split("|")), expression(generator.randint(1, 3))) for _ in range(RUNS)]


def ours(text, tree, values):
    with np.errstate(all="ignore"):
        Evaluator(values, text).run(tree)
    value = values.scope.values["x"]
    try:
        return None if isinstance(value, Unknown) else values.array(value)
    except FAILURES:  # a ragged list
        return None


def assert_agree(texts, our_values, true_values):
    pairs = [case for case in zip(texts, our_values, true_values, strict=True) if case[1] is not None]
    pairs = [case for case in pairs if case[2] is not None and np.isfinite(case[2]).all()]
    for text, value, truth in pairs:
        assert value.shape == truth.shape, text
        assert_allclose(value, truth, rtol=1e-9, atol=1e-9, err_msg=text)
    assert len(pairs) > 0.8 * sum(truth is not None for truth in true_values) > RUNS / 5


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")
def test_matlab_as_octave_runs_it(tmp_path):
    start = "v = [1 2i]; w = [3; 4+1i]; A = [1 2; 3i 5]; B = cat(3, A, 2 * A); x = A + 1;"
    texts = [f"{start} {x} = {value};" for x, value in statements(MATLAB, MATLAB_ATOMS, MATLAB_TARGETS)]
    show = "printf('%d ', size(x)); printf('|'); printf('%.17g ', [real(x(:)) imag(x(:))].')"
    lines = [f'try eval("{text}"); {show}; end; printf("\\n");\n' for text in texts]
    (tmp_path / "cases.m").write_text("".join(lines))
    command = ["octave-cli", "--norc", "--no-history", "cases.m"]
    printed = subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True).stdout
    truths = []
    for shape, _, numbers in (line.partition("|") for line in printed.splitlines()):
        values = np.array(numbers.split(), float).view(complex)
        truths.append(values.reshape([int(n) for n in shape.split()], order="F") if shape else None)
    assert_agree(texts, [ours(text, parse_matlab(text), MatlabValues()) for text in texts], truths)


@pytest.mark.filterwarnings("ignore")
def test_python_as_python_runs_it():
    start = "v = [1, 2j]; w = np.array([3, 4+1j]); A = np.array([v, w]); B = np.stack([A, 2 * A]); x = A + 1"
    texts = [f"{start}\n{x} {value}" for x, value in statements(PYTHON, PYTHON_ATOMS, PYTHON_TARGETS)]
    truths = []
    for text in texts:
        try:
            exec(text, names := {"np": np})
            truths.append(np.array(names["x"], complex))
        except (ValueError, TypeError, IndexError, ArithmeticError):
            truths.append(None)
    assert_agree(texts, [ours(text, parse(text).body, PythonValues()) for text in texts], truths)
