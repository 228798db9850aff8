"""AFF3CT's codebook file: a header `J N M`, then for each user N rows of M `re im` pairs."""

import numpy as np

from core.constellation import Codebook, ComplexArray, Design
from core.errors import InputError


def read_cb(text: str) -> ComplexArray:
    words = text.split()
    try:
        users, resources, m = map(int, words[:3])
        return np.array(words[3:], float).view(complex).reshape(users, resources, m).transpose(1, 2, 0)
    except ValueError as error:
        raise InputError("A .cb file holds J N M and then J·N rows of M pairs of numbers.") from error


def write_cb(design: Design) -> bytes:
    """A constellation becomes a codebook of one user."""
    points = design.points if isinstance(design, Codebook) else design.points[:, :, None]
    resources, m, users = points.shape
    rows = np.ascontiguousarray(points.transpose(2, 0, 1)).view(float).reshape(-1, 2 * m)
    lines = [f"{users} {resources} {m}", *(" ".join(map(repr, row)) for row in rows.tolist())]
    return ("\n".join(lines) + "\n").encode()
