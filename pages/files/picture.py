"""A small picture of one way to read a file."""

import numpy as np

from core.figures.styles import FAINT, GREY, numbered
from core.model.constellation import Codebook, Design

_SIDES, _GAP, _CAPTION = (210, 134), 6, 16
_MOST_PANELS, _MOST_POINTS, _MOST_LABELS = 2, 512, 16


def picture(design: Design) -> str:
    """SVG: the first dimensions with each point's number, or the first resources with a colour a user."""
    by_user = isinstance(design, Codebook)
    points = (design.unit if by_user else design.unit[:, :, None])[:_MOST_PANELS]
    side = _SIDES[len(points) - 1]
    scale = 0.43 * side / (np.abs([points.real, points.imag]).max() or 1)
    word, radius, shapes = "Resource" if by_user else "Dimension", 3 if design.m <= 64 else 1.5, []
    for panel, own in enumerate(points):
        left, middle = panel * (side + _GAP), side / 2
        shapes += [
            f'<path d="M{left} {middle}h{side}M{left + middle} 0v{side}" stroke="{FAINT}"/>',
            f'<text x="{left + middle}" y="{side + 12}" text-anchor="middle" font-size="11">'
            f"{word} {panel + 1} of {len(design.points)}</text>",
        ]
        sending = [(m, j, z) for (m, j), z in np.ndenumerate(own) if z or not by_user]
        for m, user, point in sending[:_MOST_POINTS]:
            x, y = left + middle + scale * point.real, middle - scale * point.imag
            shapes.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="{numbered(user).colour}"/>')
            if not by_user and design.m <= _MOST_LABELS:
                shapes.append(f'<text x="{x + 3:.1f}" y="{y - 3:.1f}" font-size="11">{m}</text>')
    width, height = len(points) * (side + _GAP), side + _CAPTION
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" fill="{GREY}">{"".join(shapes)}</svg>'
    )
