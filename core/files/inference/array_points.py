"""From an array of any number of axes to the points of a design."""

import numpy as np

from core.files.inference.arrange import points_of_matrix
from core.files.inference.codebook_arrays import find_axes
from core.files.matrix import Array, Matrix, check_finite, join_parts, shape_text
from core.files.options import Account
from core.model.constellation import ComplexArray
from core.model.errors import InputError


def points_of_array(array: Array, account: Account) -> ComplexArray:
    if array.ndim > 3 or (array.ndim == 3 and array.shape[2] == 1 and account.asked.axes is None):
        array = array.squeeze()
    if array.ndim == 4 and array.shape[3] == 2 and not np.iscomplexobj(array):
        account.record("Took the last axis as Re and Im.")
        array = join_parts(array[..., 0], array[..., 1])
    if array.ndim > 3:
        raise InputError(f"Points come as K×M or N×M×J, not as an array of {shape_text(array.shape)}.")
    if array.ndim < 3:
        return points_of_matrix(Matrix.of(array.reshape(len(array), -1)), account)
    if 1 in array.shape[:2] and array.shape[2] == 2 and not np.iscomplexobj(array) and not account.asked.axes:
        return points_of_array(array.squeeze(), account)
    check_finite(array)
    axes = find_axes(array, account)
    if axes != "pairs":
        return array.transpose([axes.index(axis) for axis in "nmj"]).astype(complex)
    if array.shape[2] != 2 or np.iscomplexobj(array):
        raise InputError(
            f"For Re and Im the last axis needs two real numbers, unlike {shape_text(array.shape)}."
        )
    return points_of_matrix(Matrix.of(join_parts(array[..., 0], array[..., 1])), account)
