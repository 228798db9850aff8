import numpy as np
import pytest

from core.methods.baselines import baseline
from core.model.constellation import Constellation
from core.store.gallery import load_entry
from core.studies.comparison import mpd_gain_db, verdict
from core.studies.lessons import turned_qpsk


def test_the_verdict_names_the_better_design_for_each_channel():
    flat, turned = (
        Constellation(turned_qpsk(0).points, "Flat"),
        Constellation(turned_qpsk(30).points, "Turned"),
    )
    assert "in noise alone they are level; in fading “Turned” is best, by" in verdict([flat, turned])
    sentence = verdict([load_entry("med", 2, 64), load_entry("ber", 2, 64)])
    assert "noise alone “Best MED" in sentence
    assert "fading “Best BER" in sentence


def test_a_large_mpd_without_diversity_never_wins():
    flat = Constellation(np.array([[1, 1, -1], [1, -1, 1]]), "Flat")
    full = Constellation(np.array([[1, 1.1, -1], [1, -1, 1.1]]), "Full")
    assert verdict([flat, full]).endswith("in fading “Full” is best.")
    assert mpd_gain_db(flat, full) is None


def test_mpd_gain_from_the_published_values():
    gain = mpd_gain_db(baseline("chen", 2, 4), baseline("star-qam", 2, 4))
    assert gain == pytest.approx(20 * np.log10(1 / 0.7216), abs=0.001)
