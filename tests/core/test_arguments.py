"""The public functions take plain arrays, a `LinkSettings` and lists of Eb/N0, and refuse other types."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import erfc

import core

QPSK = np.array([[1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]])
TWO_USERS = np.array([[[1, 1j], [-1, -1j]]])
AWGN = core.LinkSettings("awgn")
BRIEF = core.BerSettings(ebn0_db=2, max_bits=2000)

OF_A_DESIGN = {
    "measure": lambda design: core.measure(design).med,
    "union_bound": lambda design: core.union_bound(design, 4, AWGN),
    "ebn0_needed": lambda design: core.ebn0_needed(design, 1e-3, AWGN),
    "information": lambda design: core.information(design, 4, AWGN, samples=256).gmi,
    "ebn0_for_rate": lambda design: core.ebn0_for_rate(design, 0.5, AWGN, samples=256),
    "build_codebook": lambda design: core.build_codebook(design, [[1, 1]], core.LinkSettings("uplink")).users,
    "SingleUserLink": lambda design: core.SingleUserLink(design, AWGN).key,
}
OF_A_CODEBOOK = {
    "multiuser_bound": lambda design: core.multiuser_bound(design, 4, AWGN),
    "ScmaLink": lambda design: core.ScmaLink(design, AWGN).key,
}


@pytest.mark.parametrize("name", OF_A_DESIGN | OF_A_CODEBOOK)
def test_an_array_counts_as_a_design_and_other_types_are_refused(name):
    function = (OF_A_DESIGN | OF_A_CODEBOOK)[name]
    design = core.Constellation(QPSK) if name in OF_A_DESIGN else core.Codebook(TWO_USERS)
    assert function(design.points) == function(design.points.tolist()) == function(design)
    for wrong in (None, "qam.csv", 3, {"points": 1}, AWGN, [[1, 2], [3]], [["a", "b"]], np.ones(4)):
        with pytest.raises(core.InputError):
            function(wrong)


@pytest.mark.parametrize("kind", [list, tuple, np.array, lambda values: range(0, 8, 4)])
def test_a_list_of_ebn0_gives_an_array(kind):
    values, exact = kind([0, 4]), erfc(np.sqrt([1, 10**0.4])) / 2
    assert core.union_bound([[1, -1]], values, AWGN) == pytest.approx(exact)
    assert core.multiuser_bound([[[1], [-1]]], values, AWGN) == pytest.approx(exact, rel=0.01)
    assert core.information(QPSK, values).gmi.tolist() == [core.information(QPSK, v).gmi for v in (0, 4)]
    assert core.BerSettings(ebn0_db=values).ebn0_db == (0, 4)
    link = core.SingleUserLink([[1, -1]], AWGN)
    assert core.bit_llrs(link, values, [[0.5]]).ravel() == pytest.approx([2, 2 * 10**0.4])
    assert link.soft_output([[0]], values).shape == (2, 1, 1, 1)


@pytest.mark.parametrize("wrong", [None, "10", [], [1, None], [[1, 2], [3]], 1j, float("nan")])
def test_other_values_of_ebn0_are_refused(wrong):
    for function in (core.union_bound, core.information, lambda _, v, __: core.BerSettings(ebn0_db=v)):
        with pytest.raises(core.InputError, match="Eb/N0"):
            function(QPSK, wrong, AWGN)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda link: core.simulate(link, BRIEF), r"a list, such as \[link\]"),
        (lambda link: core.simulate([QPSK], BRIEF), "SingleUserLink"),
        (lambda link: core.simulate([link], [0, 5]), "BerSettings"),
        (lambda link: core.simulate([link], BRIEF, resume=core.simulate([link], BRIEF)[0]), "whole result"),
        (lambda link: core.bit_llrs(QPSK, 0, [[1]]), "SingleUserLink"),
        (lambda link: core.union_bound(QPSK, 0, link), "channel must be one of"),
        (lambda link: core.union_bound(QPSK, 0, core.LinkSettings("uplink")), "not 'uplink'"),
        (lambda link: core.ScmaLink(QPSK, AWGN), "build_codebook"),
        (lambda link: core.information(TWO_USERS, 0), "not a codebook"),
    ],
)
def test_a_wrong_type_is_named(call, message):
    with pytest.raises(core.InputError, match=message):
        call(core.SingleUserLink(QPSK, AWGN))


def test_a_link_is_simulated_with_the_code_in_its_settings():
    settings = core.LinkSettings("awgn", code_rate=3 / 4, block=120)
    link = core.SingleUserLink(QPSK, settings)
    wrapped = core.CodedLink(core.SingleUserLink(QPSK, "awgn"), 3 / 4, 120)
    ours, theirs = core.simulate([link, wrapped], BRIEF)
    assert ours.points == theirs.points and ours.points[0].blocks == 17
    assert link.settings == wrapped.settings == replace(link, antennas=1).settings == settings
    with pytest.raises(core.InputError, match="already has another code"):
        core.CodedLink(link)
