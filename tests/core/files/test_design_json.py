import json
from pathlib import Path

import numpy as np
import pytest

from core.analysis.metrics import measure
from core.files import load
from core.files.design_json import from_document, to_document
from core.model.constellation import Codebook, Constellation
from core.model.errors import InputError

FIXTURES = Path(__file__).parents[2] / "fixtures"


def test_the_document_is_exact_to_the_sign_of_zero():
    design = Constellation(np.array([[complex(-0.0, 0.1 + 0.2), complex(5e-324, -0.0)]]), "a", {"seed": 1})
    back = from_document(json.loads(json.dumps(to_document(design))))
    assert (back.points.tobytes(), back.name, back.recipe) == (design.points.tobytes(), "a", {"seed": 1})


def test_version_1_files_still_open():
    design = load(FIXTURES / "design-v1.json")
    assert (design.name, design.recipe) == ("Repeated QPSK", {"method": "formula"})
    np.testing.assert_array_equal(design.points, [[1, 1j, -1j, -1], [1, -1, 1j, -1j]])
    assert (measure(design).med, measure(design).mpd) == pytest.approx((2**0.5, 1))
    codebook = load(FIXTURES / "design-v1-codebook.json")
    assert isinstance(codebook, Codebook)
    np.testing.assert_array_equal(codebook.points[:, 0, :], [[1, 0, 1j], [0, 1, 1j]])


def test_stored_metrics_are_not_trusted(constellation):
    back = from_document({**to_document(constellation), "metrics": {"med": 99}})
    assert measure(back) == measure(constellation)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "constellation-lab/2"}, "version 2 and this release reads version 1, so update"),
        ({"format": None}, '"format" must be'),
        ({"kind": "lattice"}, "not 'lattice'"),
        ({"kind": "codebook"}, "N×M×J"),
        ({"name": 3}, '"name" must be text'),
        ({"recipe": {"lambda": float("nan")}}, "finite numbers"),
        ({"re": None}, 'needs "re"'),
        ({"re": [[1, 2], [3]]}, "Row 2 of 're' has length 1"),
        ({"im": [[1, 2], [3, "4"]]}, "Row 2 of 'im' holds \"4\""),
        ({"im": [[1, 2], [3, float("nan")]]}, "Row 2 of 'im' holds NaN"),
        ({"im": [[1, 2]]}, "one shape"),
        ({"im": [[10**400, 2]]}, "too large"),
    ],
)
def test_faults_are_named(constellation, change, message):
    with pytest.raises(InputError, match=message):
        from_document({**to_document(constellation), **change})
