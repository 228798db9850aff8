"""The value of --graph: a named graph, a file, or a matrix."""

import os
import re

from core.model.errors import InputError
from core.model.graph import GRAPHS, Graph, default_graph, parse_graph

_MAX_BYTES = 2**17


def read_graph(text: str, k: int = 2) -> Graph:
    """The factor graph that `text` names. "auto" is a regular graph that gives each user `k` resources.

    >>> read_graph("5x10").shape, read_graph("110;011").shape
    ((5, 10), (2, 3))
    """
    if text == "auto":
        return default_graph(k)
    if (name := text.lower().replace("×", "x")) in GRAPHS:
        return GRAPHS[name]
    if os.path.isfile(text):
        if (size := os.path.getsize(text)) > _MAX_BYTES:
            raise InputError(f"A graph file can have at most {_MAX_BYTES:,} bytes, not {size:,}.")
        with open(text, encoding="utf-8-sig", errors="replace") as file:
            return parse_graph(file.read())
    if re.search(r"[^\d\s,;\[\]]", text):
        raise InputError(
            f"--graph takes {', '.join(GRAPHS)}, auto, a file or a matrix such as '110;011', not {text!r}."
        )
    return parse_graph(text)
