import threading

import numpy as np
import pytest

from core.analysis.information import ebn0_for_rate, information
from core.analysis.information_samples import gain_samples, noise_samples
from core.channels import CHANNELS, as_channel
from core.channels.noise import noise_power
from core.kernels.lanes import LANES
from core.methods.baselines import baseline
from core.methods.gmi.gradient import gmi_and_gradient
from core.methods.multistart import optimise
from core.methods.pairs import to_real
from core.methods.results import Stop
from core.methods.settings import DesignSettings
from core.model.errors import InputError
from core.store import gallery
from core.store.sources import load_source
from tests.toys.channel import ToyChannel

# Es / (K·N0) in dB at which the best four-dimensional designs listed by TU Eindhoven carry 0.8·log2 M.
LISTED_DB = {32: 5.924, 64: 7.417, 128: 8.672, 256: 9.962}


def settings(**values):
    return DesignSettings(**{"k": 2, "method": "gmi", "channel": "awgn", "starts": 1, "hops": 2} | values)


def lead_in_bits(design, **options):
    """How much more than 0.8·log2 M it carries where the listed design carries just that."""
    bits = np.log2(design.m)
    return information(design, LISTED_DB[design.m] - 10 * np.log10(bits / 2), **options).gmi - 0.8 * bits


@pytest.mark.parametrize("name", ["awgn", "rayleigh"])
def test_the_gradient_is_the_derivative_of_the_gmi(name):
    design, channel = load_source("gallery:cccp-3x16"), as_channel(name)
    x, samples = to_real(design.unit), (noise_samples(3, 1024), gain_samples(channel, 3, 1024))

    def at(points):
        return gmi_and_gradient(points, noise_power(16, 1.0), *samples, np.arange(0, 1024, LANES) // 64)

    gmi, gradient = at(x)
    assert gmi == pytest.approx(information(design, 1.0, channel, samples=1024).gmi)
    for move in np.random.default_rng(0).normal(size=(4, *x.shape)) * 1e-3:
        assert (at(x + move)[0] - at(x - move)[0]) / 2 == pytest.approx(np.vdot(gradient, move), abs=2e-6)


def test_a_short_search_beats_the_best_listed_design_of_32_points():
    result = optimise(settings(m=32, hops=4))
    assert lead_in_bits(result.design) > 0.01
    assert result.trace.objective[-1] == pytest.approx(ebn0_for_rate(result.design, 0.8), abs=2e-3)
    assert (np.diff(result.trace.objective) < 0).all()


def test_it_finds_the_gray_labels_of_a_given_start():
    start = load_source("gallery:cccp-2x16")
    result = optimise(settings(m=16, code_rate=0.5), start_from=start)
    qpsk = ebn0_for_rate(baseline("qam", 2, 16), 0.5)
    assert result.trace.objective[0] > qpsk + 2
    assert ebn0_for_rate(result.design, 0.5) == pytest.approx(qpsk, abs=0.01)


def test_it_designs_for_the_channel_that_it_is_given(monkeypatch):
    monkeypatch.setitem(CHANNELS, "toy", ToyChannel())
    for_noise, for_fading = (optimise(settings(m=8, channel=name)).design for name in ("awgn", "toy"))
    assert ebn0_for_rate(for_fading, 0.8, "toy") < ebn0_for_rate(for_noise, 0.8, "toy") - 0.05
    assert ebn0_for_rate(for_noise, 0.8) <= ebn0_for_rate(for_fading, 0.8) + 0.005


@pytest.mark.parametrize(("k", "m", "rate"), [(1, 2, 0.05), (3, 4, 0.99), (1, 16, 0.05)])
def test_extreme_settings_are_no_worse_than_repeated_qam(k, m, rate):
    design = optimise(settings(k=k, m=m, code_rate=rate, channel="rayleigh", hops=1)).design
    ours, theirs = (ebn0_for_rate(d, rate, "rayleigh") for d in (design, baseline("repeated-qam", k, m)))
    assert ours <= theirs + 0.01


def test_the_number_of_workers_does_not_change_the_design():
    first, second = (optimise(settings(m=4, starts=2, hops=0), workers=n).design for n in (1, 2))
    assert np.array_equal(first.points, second.points)


def test_a_cancelled_search_gives_its_starting_design():
    cancel = threading.Event()
    cancel.set()
    result = optimise(settings(m=16), cancel=cancel)
    assert result.stop == Stop.CANCELLED
    assert result.design.unit == pytest.approx(baseline("qam", 2, 16).unit)


def test_it_needs_bit_labels():
    with pytest.raises(InputError, match="power of two"):
        settings(m=12)


@pytest.mark.parametrize("m", LISTED_DB)
def test_the_stored_designs_beat_the_best_listed_ones(m):
    # Eight times the samples that the search used to choose them, so that luck with those cannot count.
    assert lead_in_bits(load_source(f"gallery:gmi-2x{m}"), samples=2**19) > 0.005


@pytest.mark.parametrize("name", [name for name in gallery.names() if name.startswith("gmi-")])
def test_each_stored_design_beats_rotated_qam_on_the_link_that_it_names(name):
    design = gallery.load(name)
    made = DesignSettings.from_recipe(dict(design.recipe))
    assert f"for {made.fading.title.split()[0]}, rate {made.code_rate}" in design.name
    rival = baseline("rotated-qam", design.k, design.m)
    assert made.algorithm.score(design, made) > made.algorithm.score(rival, made) + 0.05
