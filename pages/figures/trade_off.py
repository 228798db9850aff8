"""What the plots of MPD against MED share."""

from collections.abc import Sequence

from core.store.published import table_one
from core.studies.lambda_curve import CurvePoint
from pages.figures.plot import Panels
from pages.figures.styles import METHOD_STYLES


def stretch_label(points: Sequence[CurvePoint]) -> str:
    """The λ of a point, or the range of λ over which the figures stay the same."""
    return f"{points[0].lam:g}" + f"–{points[-1].lam:g}" * (len(points) > 1)


def add_published(panels: Panels, panel: int, k: int, m: int, legend: bool = True) -> None:
    """The two points of Table I, where it has this size."""
    if row := table_one().get((k, m)):
        for name, med, mpd, method in (
            ("CCCP", row.med, row.mpd, "cccp"),
            ("Beko", row.beko_med, row.beko_mpd, "beko"),
        ):
            look = {
                "symbol": "hexagram-open",
                "size": 23,
                "color": METHOD_STYLES[method].colour,
                "line": {"width": 1.2},
            }
            hover = f"{name}, published<br>MED %{{x}}, MPD %{{y}}<extra></extra>"
            panels.add(
                panel,
                [med],
                [mpd],
                marker=look,
                name=f"{name}, published",
                showlegend=legend,
                hovertemplate=hover,
            )
