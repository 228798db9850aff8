import numpy as np
import pytest

from core.model.constellation import Constellation
from core.model.errors import InputError
from core.studies.alignment import align
from core.studies.editing import Move, edited, moves_text, parse_moves


@pytest.mark.parametrize("seed", range(5))
def test_a_move_in_the_turned_picture_is_the_same_move_after_the_address(seed):
    points, target = np.random.default_rng(seed).normal(size=(2, 3, 16)).view(complex)
    design = Constellation(points)
    turn, place = align(design.unit, target), complex(1e-5 * seed, -0.3)
    moves = parse_moves(moves_text([Move(2, *turn.undone(1, place))]), 3, 8)
    wanted = turn(design.unit)
    wanted[1, 2] = place
    assert np.allclose(turn(edited(design, moves).unit), Constellation(wanted).unit, atol=1e-6)
    assert turn.done(*moves[0][1:]) == pytest.approx((1, place), abs=1e-6)


def test_a_point_that_was_put_onto_another_still_coincides_after_the_address():
    design = Constellation([[1, np.exp(2j), -1j]])
    assert edited(design, parse_moves(moves_text([Move(0, 0, complex(design.unit[0, 1]))]), 1, 3)) is None


@pytest.mark.parametrize("text", ["", "4_0_0_0", "0_2_0_0", "0_0_nan_0", "0_0_1e999_0", "0_0_1", "-1_0_0_0"])
def test_a_move_that_does_not_fit_is_refused(text):
    with pytest.raises(InputError, match="one of 4 points"):
        parse_moves(text, 2, 4)
