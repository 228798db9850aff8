import math

import numpy as np
import pytest

from core.methods.baselines import baseline
from core.model.constellation import Constellation
from core.studies.comparison import headline
from core.studies.gains import Decibels
from core.studies.standing import mpd_gain_db, one_user


def row(*values):
    return {name: value and Decibels(value) for name, value in zip("ABC", values, strict=False)}


NEEDED = {"in AWGN": row(9.5, 9.0, 8.0), "in fading": row(27.0, 28.0, math.inf)}


@pytest.mark.parametrize(
    ("pair", "sentence"),
    [
        (
            "AB",
            "“A” needs 0.50 dB more power than “B” in AWGN and 1.00 dB less in fading. "
            "“C” does best in AWGN (1.00 dB less).",
        ),
        (
            "BA",
            "“B” needs 0.50 dB less power than “A” in AWGN and 1.00 dB more in fading. "
            "“C” does best in AWGN (1.50 dB less).",
        ),
        ("AC", "“A” needs 1.50 dB more power than “C” in AWGN and far less in fading."),
    ],
)
def test_every_figure_of_the_headline_is_measured_from_the_reference(pair, sentence):
    assert headline(NEEDED, *pair) == sentence


def test_the_headline_says_nothing_that_is_not_known():
    assert headline({"in AWGN": row(9.0, None)}, "A", "B") == "“A” needs an Eb/N0 of 9.00 dB in AWGN."
    assert headline({"in AWGN": row(None, 12.0, 11.0)}, "A", "B") == ""


def test_no_design_does_best_while_a_rival_has_no_value():
    needed = {"in AWGN": row(12.0, 13.0, 11.0)}
    assert "“C” does best" in headline(needed, "A", "B")
    assert "best" not in headline({"in AWGN": needed["in AWGN"] | {"D": None}}, "A", "B")


def test_a_large_mpd_without_diversity_never_wins():
    flat = Constellation(np.array([[1, 1, -1], [1, -1, 1]]), "Flat")
    full = Constellation(np.array([[1, 1.1, -1], [1, -1, 1.1]]), "Full")
    assert "diversity 1 against 2" in one_user([flat, full], 0, 1)[1]
    assert mpd_gain_db(flat, full) is None


def test_mpd_gain_from_the_published_values():
    gain = mpd_gain_db(baseline("chen", 2, 4), baseline("star-qam", 2, 4))
    assert gain == pytest.approx(20 * np.log10(1 / 0.7216), abs=0.001)


def test_two_designs_that_never_reach_the_target_are_not_called_equal():
    assert (
        headline({"in fading": row(math.inf, math.inf)}, "A", "B")
        == "“A” and “B” never reach the target in fading."
    )
