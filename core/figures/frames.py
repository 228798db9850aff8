"""The tables of results, for the pages, for notebooks and for files."""

from collections.abc import Sequence
from typing import Any

from core.analysis.metrics import Metrics
from core.links.coded import AnyLink, CodedLink
from core.links.curves import BerCurve
from core.methods.catalogue import METHODS
from core.model.constellation import Codebook, Design, bit_labels
from core.studies.comparison import profile

Row = dict[str, Any]

_MADE_BY = {
    "polish": "Polishing",
    "relabel": "Label optimisation",
    "edited": "Moving points by hand",
    "baseline": "A formula",
    "scma": "The paper's SCMA mapping",
    "joint": "Joint codebook design",
}


def metrics_row(metrics: Metrics, needed: Row | None = None) -> Row:
    return {
        "K": metrics.k,
        "M": metrics.m,
        "MED": metrics.med,
        "MPD": metrics.mpd,
        "Diversity": metrics.diversity,
        **(needed or {}),
        "Smallest element-wise distance": metrics.min_element_distance,
        "Pairs at the MED": metrics.med_kissing,
        "Pairs at the MPD": metrics.mpd_kissing,
        "PAPR, dB": metrics.papr_db,
        "MED below its upper bound, dB": metrics.med_gap_db,
        "MPD below its upper bound, dB": metrics.mpd_gap_db,
    }


def design_row(design: Design) -> Row:
    about, method = profile(design), str(design.recipe.get("method"))
    made_by = METHODS[method].title if method in METHODS else _MADE_BY.get(method, "A file")
    needed = {
        "Eb/N0 for a union bound of 1e-5 in AWGN, dB": about.needed_db("awgn"),
        "Eb/N0 for a union bound of 1e-5 in Rayleigh fading, dB": about.needed_db("rayleigh"),
    }
    return {"Design": design.name, "Made by": made_by} | metrics_row(about.metrics, needed)


def point_rows(design: Design) -> list[Row]:
    """The complex coordinates of each point, at unit mean energy."""
    users = design.unit.T if isinstance(design, Codebook) else [design.unit.T]
    return [
        ({"user": user} if len(users) > 1 else {})
        | {"index": index, "bits": bits}
        | {f"x{k}": value for k, value in enumerate(point, 1)}
        for user, own in enumerate(users, 1)
        for index, (bits, point) in enumerate(zip(bit_labels(design.m), own, strict=True))
    ]


def _about(link: AnyLink) -> Row:
    if isinstance(link, CodedLink):
        return _about(link.link) | {"code_rate": link.code_rate, "block": link.block}
    return {"design": link.design.name, "channel": link.channel} | link.model.settings


def curve_rows(curves: Sequence[BerCurve]) -> list[Row]:
    """A row for each simulated point."""
    rows = [_about(curve.link) | point.as_dict() for curve in curves for point in curve.points]
    for row in rows:
        if len(users := row.pop("user_ber")) > 1:
            row |= {f"ber_user_{n}": ber for n, ber in enumerate(users, 1)}
    return rows
