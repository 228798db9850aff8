import math

import numpy as np
import pytest

from core.methods.baselines import baseline
from core.model.constellation import Constellation
from core.studies.comparison import by_distances, headline, mpd_gain_db

NEEDED = {"in AWGN": [9.5, 9.0, 8.0], "in fading": [27.0, 28.0, math.inf]}


@pytest.mark.parametrize(
    ("reference", "sentence"),
    [
        (
            1,
            "“A” needs 0.50 dB more power than “B” in AWGN and 1.00 dB less in fading. "
            "“C” does best in AWGN (1.00 dB less).",
        ),
        (
            0,
            "“B” needs 0.50 dB less power than “A” in AWGN and 1.00 dB more in fading. "
            "“C” does best in AWGN (1.50 dB less).",
        ),
        (2, "“A” needs 1.50 dB more power than “C” in AWGN."),
    ],
)
def test_every_figure_of_the_headline_is_measured_from_the_reference(reference, sentence):
    assert headline(["A", "B", "C"], reference, NEEDED) == sentence


def test_the_headline_says_nothing_that_is_not_known():
    assert headline(["A", "B"], 1, {"in AWGN": [9.0, None]}) == headline(["A"], 0, {"in AWGN": [9.0]}) == ""


def test_a_large_mpd_without_diversity_never_wins():
    flat = Constellation(np.array([[1, 1, -1], [1, -1, 1]]), "Flat")
    full = Constellation(np.array([[1, 1.1, -1], [1, -1, 1.1]]), "Full")
    assert "diversity 1 against 2" in by_distances(flat, full)
    assert mpd_gain_db(flat, full) is None


def test_mpd_gain_from_the_published_values():
    gain = mpd_gain_db(baseline("chen", 2, 4), baseline("star-qam", 2, 4))
    assert gain == pytest.approx(20 * np.log10(1 / 0.7216), abs=0.001)
