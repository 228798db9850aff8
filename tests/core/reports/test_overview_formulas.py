"""The overview's JavaScript against core, on the same points."""

import json
import math
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import norm

from core.analysis.metrics import closest_pairs, measure, pair_distances
from core.channels.noise import noise_power
from core.model.constellation import Constellation
from core.reports import overview
from core.store.sources import load_source
from core.studies.editing import Move, edited

FOLDER = Path(overview.__file__).parent.as_uri()
RNG = np.random.default_rng(0)
DESIGNS = [
    *map(load_source, ["gallery:cccp-2x16", "gallery:beko-3x64", "gallery:mpd-9x8", "baseline:qam-2x16"]),
    *(Constellation(RNG.normal(size=(k, 2 * m)).view(complex)) for k, m in ((1, 2), (2, 12), (12, 5))),
]


def rows(points):
    return np.ascontiguousarray(points).view(float).tolist()


@pytest.fixture
def each(program):
    """The values of a JavaScript function of the modules' exports, for each of some inputs."""

    def run(function, inputs):
        code = f"""
            for (const name of ["geometry", "noise", "words"])
                Object.assign(globalThis, await import(`{FOLDER}/${{name}}.js`));
            const inputs = JSON.parse((await import("node:fs")).readFileSync(0, "utf8"));
            console.log(JSON.stringify(inputs.map({function})));"""
        words = [program("node"), "--input-type=module", "-e", code]
        return json.loads(
            subprocess.run(words, input=json.dumps(inputs).encode(), stdout=-1, check=True).stdout
        )

    return run


def test_the_figures_and_their_pairs(each):
    for design, found in zip(DESIGNS, each("measure", [rows(d.unit) for d in DESIGNS]), strict=True):
        metrics, pairs = measure(design), pair_distances(design.unit)
        assert (found["med"]["value"], found["mpd"]["value"]) == pytest.approx(
            (metrics.med, metrics.mpd), rel=1e-9
        )
        counts = len(found["med"]["pairs"]), len(found["mpd"]["pairs"]), found["diversity"]
        assert counts == (metrics.med_kissing, metrics.mpd_kissing, metrics.diversity)
        assert list(closest_pairs(design.unit)[1]) in found["mpd"]["pairs"]
        order = np.transpose(np.triu_indices(design.m, 1)).tolist()
        assert pairs.euclidean[order.index(found["med"]["pairs"][0])] == pytest.approx(metrics.med, rel=1e-9)


def test_a_dragged_point_lies_under_the_pointer_at_unit_energy(each):
    function = """(points) => {
        const move = moveTo(points, [1, 0, 0.3, -0.4]);
        return [move, unitEnergy(withMoves(points, [move]))];
    }"""
    for design, (move, points) in zip(DESIGNS, each(function, [rows(d.unit) for d in DESIGNS]), strict=True):
        ours = edited(design, (Move(1, 0, complex(*move[2:])),)).unit
        assert np.abs(np.array(points).view(complex) - ours).max() < 1e-9
        assert ours[0, 1] == pytest.approx(0.3 - 0.4j, abs=1e-9)


def test_the_distance_left_in_a_fade(each):
    found = each("(p) => measure(faded(p, 0, 26)).med.value", [rows(d.unit) for d in DESIGNS])
    for design, left in zip(DESIGNS, found, strict=True):
        gains = np.r_[math.sqrt(10**-2.6), np.ones(design.k - 1)]
        assert left == pytest.approx(pair_distances(gains[:, None] * design.unit).euclidean.min(), rel=1e-9)


def test_the_count_of_wrong_decisions_is_that_of_qpsk(each):
    function = """(points) => {
        let seed = 1;
        const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
        return [noisePower(16, 7.5), transmit(emptyTally(), [points, points], 3, 40000, random).wrong];
    }"""
    [(power, wrong)] = each(function, [rows(np.array([[1, 1j, -1, -1j]]))])
    assert power == pytest.approx(noise_power(16, 7.5), rel=1e-9)
    expected = 40_000 * (1 - norm.cdf(math.sqrt(2 * 10**0.3)) ** 2)
    assert wrong[0] == wrong[1] == pytest.approx(expected, abs=3 * math.sqrt(expected))


def test_the_sum_and_the_product_are_written_out_also_for_points_that_coincide(each):
    pairs = [[[0, 0, 0.3, 0], [0, 0, 0, 0.4]], [[0, 0, 0.3, 0], [1, 1, 1, 1]], [[1, 0, 1, 0], [1, 1, 1, 1]]]
    assert each("(p) => [sumWrittenOut(p, [0, 1]), productWrittenOut(p, [0, 1])]", pairs) == [
        ["√(0.300² + 0.400²) = 0.500", "0.300 × 0.400 = 0.120"],
        ["√(0.300² + 0.000²) = 0.300", "0.300 = 0.300, without the dimensions in which they coincide"],
        ["√(0.000² + 0.000²) = 0.000", "0, because the points coincide"],
    ]
