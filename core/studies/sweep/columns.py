"""The columns of a sweep's table. What they mean comes from the glossary."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Any

from core.channels import LinkSettings, ScmaChannel
from core.methods.settings import TARGET_BER
from core.studies.sweep.case import heading_of
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.row import Row
from core.studies.terms import TERMS


@dataclass(frozen=True)
class Metric:
    """One column of results.

    Parameters
    ----------
    key, title : its key in a row's metrics, and its heading.
    term, remark : the glossary's entry for it, and what is particular to this column.
    style : a printf format.
    best : what the winner has, such as "largest MED", for the metrics by which a sweep is judged.
    log : whether it is a simulated rate, which has an interval and is drawn on a logarithmic scale.
    main : whether it is shown also where there is little room.
    """

    key: str
    title: str
    term: str = ""
    remark: str = ""
    style: str = "%.2f"
    best: str = ""
    log: bool = False
    main: bool = False

    @property
    def meaning(self) -> str:
        return f"{self.remark} {TERMS[self.term] if self.term else ''}".strip()

    @property
    def whole(self) -> bool:
        return self.style == _WHOLE


_WHOLE = "%.5g"
_BER = f"a BER of {TARGET_BER:.0e}".replace("e-0", "e-")


BY_BOUND = "The design is too large for the true error rate, so its Eb/N0 comes from the union bound."


def basis_of(plan: SweepPlan, link: LinkSettings) -> str:
    """What is reached at the Eb/N0 that a design needs on a link of the sweep."""
    if link.outage and link.code_rate:
        return f"for an outage of {100 * link.outage:g}% behind an ideal code"
    if link.code_rate:
        return "behind an ideal code"
    return f"for {_BER}, by the union bound" if plan.early or plan.graphs else f"for {_BER}"


def _needed(plan: SweepPlan, key: str, title: str, where: str, judged: bool) -> Metric:
    rate = "union bound" if plan.early or plan.graphs else "true error rate"
    remark = f"The Eb/N0 at which the {rate} {where} reaches {_BER}, so less is better."
    best = f"lowest Eb/N0 for {_BER} {where}" if judged else ""
    return Metric(
        f"{key}_ebn0_db", f"{title} Eb/N0 (dB)", "", remark, best=best, main=judged or key == "link"
    )


_DISTANCES = (
    Metric("med", "MED", "MED", "", "%.4f", "largest MED", main=True),
    Metric(
        "mpd",
        "MPD",
        "MPD",
        "Plots show 0 for a design without full diversity.",
        "%.4g",
        "largest MPD",
        main=True,
    ),
    Metric("diversity", "Diversity", "Diversity", style=_WHOLE, main=True),
)
_SUPERIMPOSED = Metric(
    "superimposed_med",
    "Superimposed MED",
    "Superimposed MED",
    "",
    "%.4f",
    "largest superimposed MED",
    main=True,
)
_POWER = Metric("power_ratio_db", "Power ratio (dB)", "", "The strongest user's power over the weakest's.")
_CODED = Metric(
    "gmi_ebn0_db",
    "Coded Eb/N0 (dB)",
    "GMI",
    "The Eb/N0 at which the GMI reaches the code rate, which is what an ideal code needs. In slow fading, it "
    "does so in all blocks but those of the outage.",
    best="lowest Eb/N0 behind an ideal code",
    main=True,
)
_DETAILS = (
    Metric("papr_db", "PAPR (dB)", "PAPR"),
    Metric("min_element_distance", "Element distance", "Element-wise distance", "The smallest one.", "%.4f"),
    Metric("med_gap_db", "MED gap (dB)", "", "How far the MED lies below its upper bound."),
    Metric(
        "mpd_gap_db", "MPD gap (dB)", "", "How far the MPD lies below its upper bound, at full diversity."
    ),
    Metric("med_kissing", "Pairs at MED", "Kissing number", style=_WHOLE),
    Metric("mpd_kissing", "Pairs at MPD", "Kissing number", style=_WHOLE),
    Metric("seconds", "Seconds", "", "How long the run took on one core.", "%.3f"),
)


def key_at(name: str, ebn0_db: float) -> str:
    return f"{name}_{ebn0_db:.12g}"


@lru_cache(maxsize=32)
def metrics_of(plan: SweepPlan) -> tuple[Metric, ...]:
    """The columns of results that this plan fills."""
    scma, coded, own, model = bool(plan.graphs), plan.coded, plan.has_own_link, plan.links[0].model
    found = [replace(metric, best="") if scma or coded else metric for metric in _DISTANCES]
    if scma:
        turned = isinstance(model, ScmaChannel) and model.turns_users
        found.insert(0, replace(_SUPERIMPOSED, best="") if turned else _SUPERIMPOSED)
    if coded:
        found.append(_CODED)
    if own:
        found.append(_needed(plan, "link", "Uncoded" if coded else "Link", "on this link", not coded))
    for name in (rates := ("BLER", "BER") if coded else ("BER",)):
        for db in plan.ebn0_db:
            title, remark = f"{name} at {db:.12g} dB", "It is simulated, and 0 means that no error was seen."
            best = f"lowest {title}" if (name, db) == (rates[0], plan.ebn0_db[-1]) else ""
            found.append(Metric(key_at(name.lower(), db), title, name, remark, "%.2e", best, True, True))
    for name, term in {"MI": "Mutual information", "GMI": "GMI"}.items() if plan.information else ():
        if name == "GMI" or not scma:  # the detector's output has no MI
            titled = {key_at(name.lower(), db): f"{name} at {db:.12g} dB" for db in plan.ebn0_db}
            found += [Metric(key, title, term, style="%.3f", main=True) for key, title in titled.items()]
    if scma:
        return (*found, _POWER, *_DETAILS)
    judged = "" if own or coded else plan.channel
    fading = _needed(plan, "rayleigh", "Fading", "in Rayleigh fading", judged == "rayleigh")
    return (*found, fading, _needed(plan, "awgn", "AWGN", "in AWGN", judged == "awgn"), *_DETAILS)


def deciding_metric(plan: SweepPlan) -> Metric:
    """The column with the Eb/N0 that a design needs on its own link."""
    return next(metric for metric in metrics_of(plan) if metric.best and metric.key.endswith("_ebn0_db"))


def place_styles(plan: SweepPlan) -> dict[str, str]:
    """The printf formats of the columns that say which run a row is."""
    graph = {"Graph": "%s"} if plan.graphs else {}
    link = {heading_of(own): {str: "%s", int: "%d"}.get(own.kind, "%.10g") for own in plan.parameters}
    return {"Run": "%d", "Method": "%s", "K": "%d", "M": "%d", "λ": "%.10g", **graph, **link, "Seed": "%d"}


def interval_columns(plan: SweepPlan) -> list[str]:
    """The ends of each error rate's 95% interval."""
    return [f"{metric.title}, {end}" for metric in metrics_of(plan) if metric.log for end in ("low", "high")]


def cells_of(row: Row, metrics: Iterable[Metric]) -> dict[str, Any]:
    """A row's cells by their headings. A cell with no value is None or left out."""
    cells = {"Run": row.number, **row.case.place, "Seed": row.seed}
    values = {**row.metrics, "seconds": row.seconds}
    for point, (name, ends) in product(row.ber, {"ber": "ci", "bler": "bler"}.items()):
        key = key_at(name, point["ebn0_db"])
        values |= {key: point.get(name), **{f"{key}, {e}": point.get(f"{ends}_{e}") for e in ("low", "high")}}
    for metric in metrics:
        cells[metric.title] = values.get(metric.key)
        for end in (", low", ", high") if metric.log else ():
            cells[metric.title + end] = values.get(metric.key + end)
    return cells | {"Outcome": "failed" if row.error else row.stop, "Note": row.error or row.note}


def styles_of(plan: SweepPlan) -> dict[str, str]:
    """The printf format of every column, in the order of the table."""
    styles = place_styles(plan) | {metric.title: metric.style for metric in metrics_of(plan)}
    return styles | dict.fromkeys(interval_columns(plan), "%.2e") | {"Outcome": "%s", "Note": "%s"}


def main_columns(plan: SweepPlan) -> list[str]:
    """Those that are shown where there is little room."""
    return [*place_styles(plan), *(metric.title for metric in metrics_of(plan) if metric.main)]
