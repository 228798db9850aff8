"""Telling resources, codewords and users apart, by where the users are silent."""

import numpy as np

from core.files.matrix import Array, offset, shape_text
from core.files.options import OPTIONS, Account
from core.files.questions import AmbiguousFile, ask
from core.model.constellation import ComplexArray, is_power_of_two
from core.model.errors import InputError
from core.model.limits import MAX_DESIGN_K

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


def split_users(points: ComplexArray, account: Account, blocks: int = 1) -> ComplexArray | None:
    """(N, M, J) from users side by side, (N, M·J), or one above another, (N·J, M); None for one user.

    `blocks` is the number of users that the file's empty lines suggest.
    """
    users, (height, width) = account.asked.users, points.shape
    spaced = [blocks] if blocks > 1 else []
    likely = users_stacked(points) or users_side_by_side(points) or spaced or _dense_users(points)
    if users is None and likely:
        cause = f"The matrix looks like the codebooks of {likely[0]} users, one after another"
        choices = {**{count: f"A codebook for {count} users" for count in likely}, 1: "One constellation"}
        raise AmbiguousFile(cause, "users", "What is it?", choices)
    account.record(users=users or 1)
    if users is None or users == 1:
        return None
    if height % users == 0 and (width % users or height > width or not points.any(axis=1).all()):
        return points.reshape(users, -1, width).transpose(1, 2, 0)
    if width % users:
        raise InputError(f"A {height}×{width} matrix does not divide among {users} users.")
    return points.reshape(height, users, -1).transpose(0, 2, 1)


def users_side_by_side(points: Array) -> list[int]:
    """The number of blocks of codewords, if each block is silent on resources of its own."""
    height, width = points.shape
    for m in (2**bits for bits in range(11, 1, -1)):
        if width % m == 0 and width > m:
            sending = (points != 0).reshape(height, -1, m)
            graph = sending.any(axis=2)
            sparse = graph.any(axis=0).all() and not graph.all(axis=0).any()
            steady = (sending.mean(axis=2)[graph] >= 0.5).all()
            if sparse and steady and np.unique(graph, axis=1).shape[1] == width // m:
                return [width // m]
    return []


def users_stacked(points: Array) -> list[int]:
    """The likely numbers of blocks of rows, if each block is silent on resources of its own."""
    sending = points.any(axis=1)
    graphs = [sending.reshape(-1, n) for n in range(2, min(len(points) // 2, 64) + 1) if len(points) % n == 0]
    graphs = [g for g in graphs if g.any(axis=1).all() and not g.all(axis=1).any() and (g != g[0]).any()]
    regular = [graph for graph in graphs if np.ptp(graph.sum(axis=1)) == 0]
    return [len(graph) for graph in regular or graphs][:3]


def _dense_users(points: Array) -> list[int]:
    """Users stored without their zeros show as too many dimensions, or as blocks that each sum to zero."""
    k, m = points.shape
    if k > max(m, MAX_DESIGN_K):
        return [k // each for each in (2, 3, 4) if k % each == 0]
    sizes = [size for size in (4, 8, 16, 32, 64) if k > 1 and m % size == 0 and not is_power_of_two(m)]
    return [m // size for size in sizes if all(offset(b.T) < 1e-6 for b in np.hsplit(points, m // size))][:1]


def is_sparse_codebook(array: Array) -> bool:
    """Whether, along one of three axes, every codeword is zero at some places and few are at the others."""
    if array.ndim != 3:
        return False
    for axis, m in enumerate(array.shape):
        used = (array != 0).mean(axis=axis)
        if m > 1 and 0 < (used == 0).mean() < 1 and used[used > 0].min() >= 0.5:
            return bool(np.unique(array, axis=axis).shape[axis] == m)
    return False
