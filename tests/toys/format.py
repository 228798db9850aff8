"""A format that exists only in the tests: a signature, K, and then the points as bytes."""

import numpy as np

from core.files import FORMATS
from core.files.contents import Contents
from core.files.formats.format import Format

TOY = Format(
    name="toy",
    title="Toy numbers",
    suffix=".toy",
    recognises=lambda file: file.data.startswith(b"TOY"),
    read=lambda file, account: Contents(
        {"x": np.frombuffer(file.data[4:], complex).reshape(file.data[3], -1)}
    ),
    write=lambda design: b"TOY" + bytes([design.k]) + design.points.tobytes(),
)


def list_toy_format(monkeypatch):
    monkeypatch.setitem(FORMATS, TOY.name, TOY)
