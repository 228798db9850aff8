from pathlib import Path

import pytest

from core.analysis.metrics import measure
from core.files import ReadOptions
from core.model.errors import InputError
from core.store.sources import load_source


def test_a_file():
    assert load_source(str(Path(__file__).parents[2] / "fixtures/design-v1.json")).name == "Repeated QPSK"


def test_a_baseline_whose_name_has_a_hyphen():
    metrics = measure(load_source("Baseline:Star-QAM-2X4"))
    assert (metrics.med, metrics.mpd) == pytest.approx((1.2173, 0.7216), abs=1e-4)  # Yu et al. 2018


def test_a_gallery_entry():
    assert load_source("gallery:mpd-2x16").points.shape == (2, 16)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("gallery:mpd", "such as .*mpd-2x16.*, not 'mpd'"),
        ("baseline:", "such as baseline:chen-2x8"),
        ("baseline:unheard-2x4", "unheard"),
        ("gallery:unheard-2x4", "unheard"),
        ("missing.csv", "Cannot read 'missing.csv': No such file"),
        (".", "Cannot read"),
        ("a\0b", "not a usable file name"),
    ],
)
def test_bad_sources(source, message):
    with pytest.raises(InputError, match=message):
        load_source(source)


def test_a_k_that_contradicts_the_source():
    with pytest.raises(InputError, match="with K = 2, but -K says 3"):
        load_source("baseline:chen-2x8", ReadOptions(k=3))
