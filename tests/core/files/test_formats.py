"""Formats as objects, the scripts that are written, and encodings."""

import json
import shutil
import subprocess
import sys
import threading
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core.files import read_bytes, save, write_bytes
from core.files.names import safe_filename
from core.model.constellation import Codebook, Constellation
from core.model.errors import InputError
from tests.toys.format import list_toy_format

NAME = "a'b\"c */ \\ ??/ %{ #} ’]; x = [1 2]; λ 星\n\u2028disp(1) coding: utf-7 \\"
AS_ONE_LINE = NAME.replace("’", "'").replace("\n\u2028", "  ")


def test_a_toy_format_reaches_the_command_line(conlab, tmp_path, monkeypatch):
    list_toy_format(monkeypatch)
    assert conlab("convert", "baseline:chen-2x8", tmp_path / "a.toy").code == 0
    assert (tmp_path / "a.toy").read_bytes().startswith(b"TOY")
    shutil.copy(tmp_path / "a.toy", tmp_path / "misnamed.csv")
    for words in (["a.toy"], ["misnamed.csv"], ["misnamed.csv", "--format", "toy"]):
        run = conlab("metrics", tmp_path / words[0], *words[1:], "--json")
        assert json.loads(run.out)["med"] == pytest.approx(4 / 3)
    assert "|toy]" in conlab("metrics", "--help").out
    assert "Toy numbers" in conlab("convert", "--help").out
    assert ".toy" in conlab("convert", "baseline:chen-2x8", tmp_path / "a.pdf").err


@pytest.fixture(params=["constellation", "codebook"])
def awkward(request, points, codebook_points):
    if request.param == "codebook":
        return Codebook(codebook_points / 3, NAME)
    return Constellation(points * np.array([[1e-200], [1 / 3]]), NAME)


def output(*command, cwd):
    return subprocess.run(command, cwd=cwd, check=True, capture_output=True).stdout.decode()


def assert_same(printed, design):
    name, _, numbers = printed.partition("\n")
    assert name == AS_ONE_LINE
    assert_array_equal(np.array(numbers.split(), float).view(complex), design.points.ravel())


def test_python_runs_the_module(awkward, tmp_path):
    variable = "CB" if isinstance(awkward, Codebook) else "MC"
    exec(compile(write_bytes(awkward, ".py"), "module", "exec"), names := {})
    assert names[f"{variable}_NAME"] == AS_ONE_LINE
    assert_array_equal(names[variable], awkward.points, strict=True)


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")
def test_octave_runs_the_script_and_its_own_files_are_read(awkward, tmp_path):
    variable, script = "CB" if isinstance(awkward, Codebook) else "MC", safe_filename(awkward.name, ".m")
    save(awkward, tmp_path / script)
    program = f"""{script[:-2]}; X = {variable}; x = permute(X, ndims(X):-1:1)(:).';
        printf('%s\\n', {variable}_name); printf('%.17g ', [real(x); imag(x)]);
        snr = 0:2:8; s.note = 'a b'; s.on = true; s.cells = {{1, 'x'}}; s.X = X; save a.mat snr s"""
    assert_same(output("octave-cli", "--norc", "--no-history", "--eval", program, cwd=tmp_path), awkward)
    assert_array_equal(read_bytes((tmp_path / "a.mat").read_bytes(), "a.mat").design.points, awkward.points)


@pytest.mark.skipif(not shutil.which("gcc") or sys.platform == "win32", reason="gcc is not installed")
def test_a_compiler_takes_the_header(awkward, tmp_path):
    name = "CB" if isinstance(awkward, Codebook) else "MC"
    save(awkward, tmp_path / "a.h")
    (tmp_path / "a.c").write_text(
        f'#include <stdio.h>\n#include "a.h"\n#include "a.h"\nint main(void) {{ puts({name}_NAME);'
        f'for (unsigned n = 0; n < sizeof {name} / 8; n++) printf("%.17g ", ((const double *) {name})[n]); }}'
    )
    output("gcc", "-std=c99", "-Wall", "-pedantic", "-Werror", "a.c", "-o", "a", cwd=tmp_path)
    assert_same(output(tmp_path / "a", cwd=tmp_path), awkward)


@pytest.mark.parametrize("suffix", [".m", ".py", ".h"])
def test_written_scripts_can_be_pasted_and_are_bounded(awkward, suffix):
    design = read_bytes(write_bytes(awkward, suffix), "Pasted points").design
    assert design.name == NAME
    assert_array_equal(design.points, awkward.points)
    with pytest.raises(InputError, match="at most 30,000 coordinates"):
        write_bytes(Constellation(np.arange(8 * 4096).reshape(8, -1)), suffix)


def test_raw_samples_by_suffix_or_option(read, points):
    data = points.T.astype("<c8").tobytes()
    assert_allclose(read(data, "a.cfile").design.points, [points.T.ravel()], rtol=1e-6)
    assert_allclose(read(data, "a.bin", format="complex64", k=2).design.points, points, rtol=1e-6)
    with pytest.raises(InputError, match="--format complex64"):
        read(data, "a.bin")
    with pytest.raises(InputError, match="does not divide 127"):
        read(data[:-1], "a.cf32")


def test_aff3ct_constellations(read):
    assert_array_equal(
        read("#Symbol I Q\n0 1\n1 0\n3 2\n2 -3", "a.mod").design.points, [[1j, 1, 3 + 2j, 2 - 3j]]
    )
    assert_array_equal(read("# 4-PAM\n-3\n-1\n3\n1\n", "a.mod").design.points, [[-3, -1, 3, 1]])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Größe café, 2×8", "cp1252"),
        ("Größe", "cp850"),
        ("Łódź żółta", "cp1250"),
        ("Созвездие Уэна", "cp1251"),
        ("多维星座图", "gbk"),
        ("码本", "gbk"),
        ("涤弘垮炊涤弘垮炊涤弘", "gbk"),
        ("성상도", "cp949"),
        ("성상도 설계", "cp949"),
        ("信号点の配置表", "cp932"),
    ],
)
def test_a_name_in_a_code_page(read, points, name, encoding):
    text = json.dumps(json.loads(write_bytes(Constellation(points, name), ".json")), ensure_ascii=False)
    reading = read(text.encode(encoding), "a.json")
    assert reading.design.name == name
    assert "--encoding" in reading.notes[0]
    assert read(text.encode(encoding), "a.json", encoding=encoding).notes == ()


def test_a_stray_byte_in_utf8_spoils_no_other_letter(read, points):
    text = write_bytes(Constellation(points, "@"), ".json")
    assert read(text.replace(b"@", b"Zo\xeb " + "Größe".encode()), "a.json").design.name == "Zoë Größe"
    with pytest.raises(InputError, match="no text encoding named 'klingon'"):
        read(text, "a.json", encoding="klingon")


def test_reading_keeps_the_warning_filters_that_other_threads_set(constellation, monkeypatch):
    data, real = write_bytes(constellation, ".npy"), np.lib.format.read_array

    def meanwhile(*arguments, **options):
        thread = threading.Thread(target=warnings.filterwarnings, args=("error", "set meanwhile"))
        thread.start()
        thread.join()
        return real(*arguments, **options)

    monkeypatch.setattr(np.lib.format, "read_array", meanwhile)
    read_bytes(data, "a.npy")
    with pytest.raises(UserWarning):
        warnings.warn("set meanwhile", stacklevel=1)
