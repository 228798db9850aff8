"""Telling resources, codewords and users apart, by where the users are silent."""

import numpy as np

from core.files.matrix import Array, shape_text
from core.files.options import OPTIONS, Account, AmbiguousFile, ask
from core.model.constellation import ComplexArray, is_power_of_two
from core.model.errors import InputError

_ORDERS = [order for order in OPTIONS["axes"].choices if order != "pairs"]


def find_axes(array: Array, account: Account) -> str:
    """The meaning of the three axes, such as "nmj"."""
    axes = account.asked.axes
    if axes is None:
        axes = _decide_axes(array)
        if axes != "nmj" or array.all():
            account.record(f"Read the {shape_text(array.shape)} array as {OPTIONS['axes'].choices[axes]}.")
    account.record(axes=axes)
    return axes


def _decide_axes(array: Array) -> str:
    """A silent user is zero for every codeword, and users usually outnumber resources."""
    silence = [(array == 0).all(axis=axis).mean() if array.shape[axis] > 1 else -1 for axis in range(3)]
    orders = [order for order in _ORDERS if silence[order.index("m")] == max(silence)]
    cause = f"The {shape_text(array.shape)} array does not show which axis is which"
    if not np.iscomplexobj(array) and array.shape[2] == 2:
        raise ask(cause, "axes", "What do its axes hold?", "pairs", *orders)
    overloaded = [order for order in orders if array.shape[order.index("n")] <= array.shape[order.index("j")]]
    if "nmj" in overloaded and (len(orders) == 2 or is_power_of_two(array.shape[1])):
        return "nmj"
    if len(orders) == 2 and len(overloaded) == 1 and "nmj" not in orders:
        return overloaded[0]
    raise ask(cause, "axes", "What do its axes hold?", *orders)


def split_users(points: ComplexArray, account: Account) -> ComplexArray | None:
    """(N, M, J) from users side by side, (N, M·J), or one above another, (N·J, M); None for one user."""
    users, (height, width) = account.asked.users, points.shape
    if users is None and (likely := users_side_by_side(points)):
        cause = f"The {height}×{width} matrix looks like the codebooks of {likely} users side by side"
        choices = {likely: f"A codebook for {likely} users", 1: "One constellation"}
        raise AmbiguousFile(cause, "users", "What is it?", choices)
    account.record(users=users or 1)
    if users is None or users == 1:
        return None
    if height % users == 0 and (width % users or not points.any(axis=1).all()):
        return points.reshape(users, -1, width).transpose(1, 2, 0)
    if width % users:
        raise InputError(f"A {height}×{width} matrix does not divide among {users} users.")
    return points.reshape(height, users, -1).transpose(0, 2, 1)


def users_side_by_side(points: Array) -> int | None:
    """The number of blocks of codewords, if each block is silent on resources of its own."""
    height, width = points.shape
    for m in (2**bits for bits in range(11, 1, -1)):
        if width % m == 0 and width > m:
            sending = (points != 0).reshape(height, -1, m)
            graph = sending.any(axis=2)
            sparse = graph.any(axis=0).all() and not graph.all(axis=0).any()
            steady = (sending.mean(axis=2)[graph] >= 0.5).all()
            if sparse and steady and np.unique(graph, axis=1).shape[1] == width // m:
                return width // m
    return None
