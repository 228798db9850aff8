"""The columns of a sweep's table, and what they mean."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from core.methods.settings import METHODS, TARGET_BER
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.row import Row

PLACE_COLUMNS = ["Run", "Method", "K", "M", "λ", "Seed"]


@dataclass(frozen=True)
class Metric:
    """`title` heads the column, `style` is a printf format, and `log` suits values that span decades."""

    key: str
    title: str
    meaning: str
    style: str = "%.4g"
    log: bool = False
    whole: bool = False

    @property
    def main(self) -> bool:
        """Shown also where there is little room."""
        return self.log or self.key in ("med", "mpd", "diversity")


_NEEDED = f"The Eb/N0 at which the union bound on the BER falls to {TARGET_BER:g}"
_DESIGN_METRICS = (
    Metric("med", "MED", "The smallest distance between two points. Larger is better in noise.", "%.4f"),
    Metric(
        "mpd",
        "MPD",
        "The smallest product distance. Larger is better in fading, but only at full diversity, "
        "so plots count it as 0 for a design without.",
    ),
    Metric(
        "diversity", "Diversity", "The fewest dimensions in which two points differ; K is full.", whole=True
    ),
    Metric("rayleigh_ebn0_db", "Fading Eb/N0 (dB)", f"{_NEEDED} in Rayleigh fading. Less is better.", "%.2f"),
    Metric("awgn_ebn0_db", "AWGN Eb/N0 (dB)", f"{_NEEDED} in noise alone. Less is better.", "%.2f"),
    Metric("papr_db", "PAPR (dB)", "Peak power over mean power. Less is easier on an amplifier.", "%.2f"),
    Metric("min_element_distance", "Element distance", "The smallest gap within any one dimension.", "%.4f"),
    Metric("med_gap_db", "MED gap (dB)", "How far the MED lies below its upper bound.", "%.2f"),
    Metric("mpd_gap_db", "MPD gap (dB)", "How far the MPD lies below its bound, at full diversity.", "%.2f"),
    Metric(
        "med_kissing", "Pairs at MED", "How many pairs lie at the MED. Fewer is better.", "%.5g", whole=True
    ),
    Metric(
        "mpd_kissing", "Pairs at MPD", "How many pairs lie at the MPD. Fewer is better.", "%.5g", whole=True
    ),
    Metric("seconds", "Seconds", "How long the run took on one core.", "%.3f"),
)


def metrics_of(plan: SweepPlan) -> tuple[Metric, ...]:
    return _metrics(plan.ebn0_db)


@lru_cache(maxsize=32)
def _metrics(ebn0_db: tuple[float, ...]) -> tuple[Metric, ...]:
    meaning = "The simulated share of wrong bits; 0 means that none was seen. Less is better."
    rates = [Metric(_ber_key(v), f"BER at {v:.12g} dB", meaning, "%.2e", log=True) for v in ebn0_db]
    return (*_DESIGN_METRICS[:3], *rates, *_DESIGN_METRICS[3:])


def interval_columns(plan: SweepPlan) -> list[str]:
    """The ends of each BER's 95% interval."""
    return [f"{metric.title}, {end}" for metric in metrics_of(plan) if metric.log for end in ("low", "high")]


def record(row: Row, plan: SweepPlan) -> tuple[Any, ...]:
    """The row's cells, in the order of the table's columns."""
    points = {point["ebn0_db"]: point for point in row.ber}
    values = {**row.metrics, "seconds": row.seconds, **{_ber_key(v): p["ber"] for v, p in points.items()}}
    method, k, m, lam = row.case
    return (
        *(row.number, METHODS[method], k, m, lam, row.seed),
        *(values.get(metric.key) for metric in metrics_of(plan)),
        *(points.get(value, {}).get(end) for value in plan.ebn0_db for end in ("ci_low", "ci_high")),
        "failed" if row.error else row.stop,
        row.error or row.note,
    )


def _ber_key(ebn0_db: float) -> str:
    return f"ber_{ebn0_db:.12g}"
