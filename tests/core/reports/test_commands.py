import io
import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader
from scipy.special import erfc

import core
from core.files.curves import read_curves
from core.reports.error_rates import curves_origin, error_report, needs_of

QUICK = ["--ebn0", "0:4:8", "--max-bits", "20000"]
PAIR = ["baseline:chen-2x4", "baseline:star-qam-2x4"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def bpsk(heading, shift_db):
    db = np.arange(0, 12, 0.25)
    rows = (f"{x + shift_db},{erfc(10 ** (x / 20)) / 2}" for x in db)
    Path("theirs.csv").write_text("\n".join([heading, *rows]))


def command_in(data):
    about = " | ".join(pd.read_csv(io.BytesIO(data))["About"].dropna())
    return shlex.split(about.split("Command: conlab ")[1])


@pytest.mark.parametrize(
    ("heading", "shift", "flags"),
    [("EbN0,BER", 1, []), ("SNR,BER", 4.0103, []), ("x,y", 1, ["--overlay-axis", "ebn0"])],
)
def test_the_gap_to_a_closed_form_that_is_shifted_by_one_db(conlab, heading, shift, flags):
    bpsk(heading, shift)
    words = ["ber", "baseline:qam-1x4", "--channel", "awgn", *QUICK, "--overlay", "theirs.csv", *flags]
    ours, theirs = json.loads(conlab(*words, "--json").out)["summary"]
    assert (theirs["name"], theirs["basis"]) == ("theirs (imported)", "imported")
    assert (ours["ebn0_db"], theirs["ebn0_db"]) == pytest.approx((9.588, 10.588), abs=0.03)
    assert "dB less power than “theirs (imported)”" in conlab(*words).out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--overlay", "theirs.csv"], "whether its axis is Eb/N0 or SNR"),
        (["--overlay", "absent.csv"], "absent.csv"),
        (["-o", "a.png"], "must end in .pdf"),
        (["-o", "absent/a.pdf"], "folder"),
        (["-o", "a.pdf", "--width", "3"], "width"),
        (["--ebn0", "0|1"], "2 lists"),
        (["own:Nothing~0123456789ab"], "not among this computer's designs"),
    ],
)
def test_bad_input_is_found_before_the_work(conlab, words, cause):
    bpsk("x,y", 0)
    done = conlab("ber", PAIR[0], *words)
    assert done.code == 2 and cause in done.err and not done.out


@pytest.mark.parametrize("name", ["ber", "scma"])
def test_several_sources_give_the_counts_that_each_gives_alone(conlab, name):
    alone = [json.loads(conlab(name, source, *QUICK, "--json").out) for source in PAIR]
    assert json.loads(conlab(name, *PAIR, *QUICK, "--json").out)["curves"] == alone
    assert conlab(name, PAIR[0], *QUICK, "-o", "a.csv").out == conlab(name, PAIR[0], *QUICK).out


@pytest.mark.slow
def test_the_command_in_a_file_makes_every_file_again(conlab):
    bpsk("EbN0,BER", 0)
    core.save(core.Constellation(core.load_source(PAIR[0]).points, "50%_a&b\\input"), "my design.json")
    files = [Path(f"a{end}") for end in (".csv", ".pdf", ".pgf.tex", ".tex", ".bib")]
    words = ["scma", "my design.json", PAIR[1], *QUICK, "--overlay", "theirs.csv", "--seed", "7"]
    assert conlab(*words, *(word for file in files for word in ("-o", str(file)))).code == 0
    made = [file.read_bytes() for file in files]
    assert "Seeds: 7" in PdfReader("a.pdf").metadata.subject and b"% Command: conlab scma" in made[2]
    for file in files:
        file.unlink()
    assert conlab(*command_in(made[0])).code == 0
    assert [file.read_bytes() for file in files] == made


@pytest.mark.parametrize("channel", ["rician", "downlink"])
def test_the_command_in_a_pages_file_gives_its_table_again(conlab, channel):
    """The page has a design of the user's own, and other values of Eb/N0 for each design."""
    link = core.LinkSettings(channel, rice_factor=2, antennas=2)
    designs = [
        core.Constellation(core.load_source(PAIR[0]).points * 1j, "Mine's $1"),
        core.load_source(PAIR[1]),
    ]
    curves = []
    for design, values in zip(designs, [(-2, 4), (0, 3, 6)], strict=True):
        sent = (
            core.SingleUserLink(design, link)
            if channel == "rician"
            else core.ScmaLink(core.build_codebook(design, None, link), link, 4)
        )
        curves += core.simulate([sent], core.BerSettings(ebn0_db=values, max_bits=6000, seed=3))
    report = error_report(
        curves, 1e-2, needs_of(curves, 1e-2, (), 0), curves_origin(curves, designs, 1e-2, (), 0)
    )
    data = report.to_bytes(".csv")
    assert conlab(*command_in(data)).code == 0
    assert Path(report.filename(".csv")).read_bytes() == data
    assert read_curves(data, "a.csv")[1].rates == tuple(point.ber for point in curves[1].points)


def test_a_curve_of_the_other_kind_of_error_rate_is_not_passed_over_in_silence(conlab):
    words = ["ber", "baseline:qam-1x4", "--channel", "awgn", "--ebn0", "0:4", "--max-bits", "3e4"]
    bpsk("EbN0,FER", 0)
    assert "shown only on a link with a code" in conlab(*words, "--overlay", "theirs.csv").out
    bpsk("EbN0,BER", 0)
    coded = conlab(*words, "--code-rate", "1/2", "--block", "128", "--overlay", "theirs.csv").out
    assert "less power than “theirs (imported)”, which reaches a bit error rate of 10⁻² at 4.32 dB" in coded
