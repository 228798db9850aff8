"""What the check of the paper has found so far."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from core.analysis.metrics import measure
from core.links.curves import BerCurve
from core.methods.baselines import PLAIN_QAM
from core.model.constellation import Constellation
from core.store.published import table_one

Size = tuple[int, int]
SINGLE_USER_SIZES = ((3, 8), (3, 16))
SCMA_SIZES = ((2, 4), (2, 8), (2, 16))
BASELINES = {"star-qam": "Star-QAM", "chen": "Chen", PLAIN_QAM: "Gray QAM"}
NAMES = {"cccp": "CCCP", "beko": "Beko", "ber": "Best BER", **BASELINES}


class Setting(NamedTuple):
    """One of the paper's experiments.

    Parameters
    ----------
    title, sizes, step_db : its name, its (K, M), and the step of Eb/N0 in dB.
    alone, scma : the channel that one user sees with no others present, and whether there are others.
    """

    title: str
    sizes: tuple[Size, ...]
    alone: str
    step_db: int
    scma: bool = False


SETTINGS = {
    "awgn": Setting("AWGN", SINGLE_USER_SIZES, "awgn", 1),
    "rayleigh": Setting("Rayleigh fading", SINGLE_USER_SIZES, "rayleigh", 2),
    "uplink": Setting("uplink SCMA", SCMA_SIZES, "rayleigh", 2, scma=True),
}
PANELS = [(channel, size) for channel, setting in SETTINGS.items() for size in setting.sizes]


@dataclass(frozen=True, eq=False)
class Report:
    """The check of the paper.

    Parameters
    ----------
    full, fraction : whether it is the full check, and how much of it is done.
    designs, curves : by (method, size), and by (channel, method, size).
    beko_draws : single-start Beko designs, which show how much a gain depends on the random start.
    """

    full: bool
    designs: Mapping[tuple[str, Size], Constellation]
    curves: Mapping[tuple[str, str, Size], BerCurve]
    beko_draws: Mapping[Size, tuple[Constellation, ...]]
    fraction: float

    def target(self, channel: str) -> float:
        """The BER down to which a channel is simulated."""
        return 1e-3 if SETTINGS[channel].scma and not self.full else 1e-5


def table_rows(report: Report) -> list[dict[str, float]]:
    """Table I as published, beside ours; `best` keeps the published MED and raises the MPD."""
    rows = []
    for (k, m), published in table_one().items():
        row: dict[str, float] = {"k": k, "m": m}
        row |= {f"published_{n}": getattr(published, n) for n in ("med", "mpd", "beko_med", "beko_mpd")}
        for name, method in (("cccp", "cccp"), ("beko", "beko"), ("best", "mpd"), ("packing", "med")):
            if design := report.designs.get((method, (k, m))):
                metrics = measure(design)
                row[f"{name}_med"] = metrics.med
                row[f"{name}_mpd"] = metrics.mpd if metrics.full_diversity else 0.0
        if "beko_mpd" in row and "cccp_mpd" in row:
            row |= {f"{n}_gain_db": ratio_db(row[f"{n}_mpd"], row["beko_mpd"]) for n in ("cccp", "best")}
        rows.append(row | {"published_gain_db": ratio_db(published.mpd, published.beko_mpd)})
    return rows


def ratio_db(mpd: float, reference: float) -> float:
    """The paper's dB for MPDs: 10 log10 of their ratio, half of what the Compare page shows."""
    return 10 * math.log10(mpd / max(reference, 1e-300))


def table_cells(report: Report) -> list[dict[str, str]]:
    """The table as people read it: MED / MPD in each cell."""
    ours = "our default settings" if report.full else "our gallery"
    columns = {
        "CCCP, published": "published",
        f"CCCP, {ours}": "cccp",
        "Beko, published": "published_beko",
        f"Beko, {ours}": "beko",
        "Our best MPD at the published MED": "best",
    }

    def cell(row: dict[str, float], name: str) -> str:
        return f"{row[f'{name}_med']:.4f} / {row[f'{name}_mpd']:.4g}" if f"{name}_med" in row else "…"

    return [
        {"K, M": f"{row['k']}, {row['m']}"}
        | {title: cell(row, name) for title, name in columns.items()}
        | {"Our best MED": f"{row['packing_med']:.4f}"}
        for row in table_rows(report)
    ]
