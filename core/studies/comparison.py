"""Designs side by side: their figures, their gains, and which is better for which channel."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from core.analysis.metrics import Metrics, gain_db, measure
from core.analysis.union_bound import ebn0_needed
from core.channels import Channel
from core.methods.baselines import PLAIN_QAM, baseline_names
from core.methods.settings import TARGET_BER
from core.model.constellation import Design, is_power_of_two
from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M
from core.store.catalogue import baseline_design
from core.studies.gains import TIE_DB as TIE_DB

Needed = Mapping[str, Sequence[float | None]]


def made_by(design: Design) -> str:
    """The baseline or the method that its recipe names."""
    return str(design.recipe.get("baseline", design.recipe.get("method")))


def has_quick_bound(design: Design) -> bool:
    """Whether it has bit labels, and few enough pairs for union bounds to come at once."""
    work = int(np.count_nonzero(design.points)) * design.m
    return is_power_of_two(design.m) and work <= MAX_DESIGN_K * MAX_DESIGN_M**2


@lru_cache(maxsize=512)
def needed_db(design: Design, ber: float, channel: Channel | str) -> float | None:
    """The Eb/N0 at which the union bound is `ber`, or None where there is no quick bound."""
    return ebn0_needed(design, ber, channel) if has_quick_bound(design) else None


@dataclass(frozen=True)
class Profile:
    """A design's figures, each computed when first asked for.

    Parameters
    ----------
    design : a constellation or a codebook.
    """

    design: Design

    @cached_property
    def metrics(self) -> Metrics:
        return measure(self.design)

    def needed_db(self, channel: Channel | str) -> float | None:
        return needed_db(self.design, TARGET_BER, channel)


profile = lru_cache(maxsize=128)(Profile)


def mpd_gain_db(design: Design, reference: Design) -> float | None:
    """None between designs of different diversity or dimension, whose MPDs do not compare."""
    ours, theirs = profile(design).metrics, profile(reference).metrics
    return gain_db(ours.mpd, theirs.mpd) if (ours.k, ours.diversity) == (theirs.k, theirs.diversity) else None


def with_plain_qam(designs: Sequence[Design]) -> list[Design]:
    """The designs, then plain Gray QAM at each of their sizes where it exists and is not among them.

    >>> [d.name for d in with_plain_qam([baseline_design("chen", 2, 4), baseline_design("chen", 2, 8)])]
    ['Chen (2,4)', 'Chen (2,8)', 'Gray QAM (2,4)']
    """
    sizes = dict.fromkeys((profile(design).metrics.k, design.m) for design in designs)
    found = [baseline_design(PLAIN_QAM, *size) for size in sizes if PLAIN_QAM in baseline_names(*size)]
    return [*designs, *(qam for qam in found if qam.name not in {design.name for design in designs})]


def gain(ours: float | None, theirs: float | None) -> float | None:
    """The dB that `ours` saves, of two Eb/N0 values needed; None unless both are known and finite."""
    return theirs - ours if ours is not None and theirs is not None and math.isfinite(theirs - ours) else None


def _amount(saved_db: float, tie_db: float) -> str:
    if abs(saved_db) < tie_db:
        return "about the same"
    return f"{abs(saved_db):.2f} dB {'less' if saved_db > 0 else 'more'}"


def _listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def headline(
    names: Sequence[str], reference: int, needed: Needed, subject: int = 0, tie_db: float = TIE_DB
) -> str:
    """What design number `subject` gains or loses against number `reference`, and which does better still.

    `needed` gives, under a phrase for each channel, the Eb/N0 in dB that each design needs. Every figure
    is measured from the reference, and less than `tie_db` is a tie. The result is empty if no gain is known.

    >>> headline(["A", "B", "C"], 1, {"in fading": [27.0, 28.0, 26.0]})
    '“A” needs 1.00 dB less power than “B” in fading. “C” does best in fading (2.00 dB less).'
    """
    gains = {where: [gain(value, row[reference]) for value in row] for where, row in needed.items()}
    known = [n for n in range(len(names)) if n != reference and any(g[n] is not None for g in gains.values())]
    if not known:
        return ""
    subject = subject if subject in known else known[0]
    parts: list[str] = []
    leads: dict[str, list[str]] = {}
    for where, row in gains.items():
        saved = {number: value for number, value in enumerate(row) if value is not None}
        if subject in saved:
            than = f" power {'as' if abs(saved[subject]) < tie_db else 'than'} “{names[reference]}”"
            parts.append(f"{_amount(saved[subject], tie_db)}{'' if parts else than} {where}")
        best = max(saved, key=saved.__getitem__, default=None)
        if best is not None and saved[best] >= max(0.0, saved.get(subject, 0.0)) + tie_db:
            leads.setdefault(names[best], []).append(f"{where} ({_amount(saved[best], tie_db)})")
    others = "".join(f" “{name}” does best {_listed(places)}." for name, places in leads.items())
    return f"“{names[subject]}” needs {_listed(parts)}.{others}"


def by_distances(design: Design, reference: Design) -> str:
    """The headline for designs with no union bound. Less diversity is never outweighed by a larger MPD."""

    def amount(name: str, gained_db: float) -> str:
        if abs(gained_db) < TIE_DB:
            return f"the same {name}"
        return f"{abs(gained_db):.2f} dB {'more' if gained_db > 0 else 'less'} {name}"

    ours, theirs = profile(design).metrics, profile(reference).metrics
    mpd = mpd_gain_db(design, reference)
    fading = f"diversity {ours.diversity} against {theirs.diversity}" if mpd is None else amount("MPD", mpd)
    noise = amount("MED", gain_db(ours.med, theirs.med))
    return (
        f"Compared with “{reference.name}”, “{design.name}” has {noise}, which counts in AWGN, and {fading}, "
        "which counts in fading."
    )
