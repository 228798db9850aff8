import numpy as np
import pytest

from core.files import ReadOptions, read_bytes
from core.model.constellation import Codebook, Constellation


@pytest.fixture
def points():
    """K = 2, M = 8, with no symmetry to hide a misreading, and four decimals so that text holds it."""
    return np.random.default_rng(5).normal(size=(2, 16)).round(4).view(complex)


@pytest.fixture
def codebook_points():
    """N = 4, M = 8, J = 6, each user on two resources."""
    graph = np.array([[0, 1, 1, 0, 1, 0], [1, 0, 1, 0, 0, 1], [0, 1, 0, 1, 0, 1], [1, 0, 0, 1, 1, 0]])
    values = np.random.default_rng(6).normal(size=(4, 8, 12)).round(4).view(complex)
    return values * graph[:, None, :] + 0.0


@pytest.fixture
def constellation(points):
    return Constellation(points, "Eight points", {"method": "cccp", "lambda": 0.5})


@pytest.fixture
def codebook(codebook_points):
    return Codebook(codebook_points, "Six users")


@pytest.fixture
def read():
    """Read text or bytes, and check that the options as applied give the same points again."""

    def run(content, filename="points.csv", **options):
        data = content.encode() if isinstance(content, str) else content
        reading = read_bytes(data, filename, ReadOptions(**options))
        again = read_bytes(data, filename, reading.options)
        np.testing.assert_array_equal(again.design.points, reading.design.points)
        return reading

    return run
