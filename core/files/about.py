"""The description that our own array files and workbooks carry beside the points."""

import json
from dataclasses import replace
from typing import Any

from core.files.design_json import describe, from_document, to_json
from core.model.constellation import Codebook, Design

ABOUT = "constellation_lab"
"""The variable or sheet that holds the description: kind, shape, name and recipe as JSON."""


def variable_name(design: Design) -> str:
    """The names in the published files of the field."""
    return "CB" if isinstance(design, Codebook) else "MC"


def about_text(design: Design) -> str:
    return " ".join(to_json({**describe(design), "shape": design.points.shape}).split("\n"))


def with_about(design: Design, text: str) -> Design:
    """The design under the name and recipe in `text`, if that still describes it."""
    about = described(text)
    if about.get("shape") != list(design.points.shape):
        return design
    named = from_document({**about, "kind": "constellation", "re": [[0, 1]], "im": [[0, 0]]})
    return replace(design, name=named.name, recipe=named.recipe)


def described(text: str) -> dict[str, Any]:
    """The description as a dictionary, which is empty if the text is damaged."""
    try:
        about = json.loads(text)
    except (ValueError, RecursionError):
        return {}
    return about if isinstance(about, dict) else {}
