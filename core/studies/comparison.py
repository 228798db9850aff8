"""Designs side by side: their figures, their gains, and which is better for which channel."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from core.analysis.metrics import Metrics, gain_db, measure
from core.analysis.union_bound import ebn0_needed
from core.methods.settings import TARGET_BER
from core.model.constellation import Design, is_power_of_two
from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M

TIE_DB = 0.05


def made_by(design: Design) -> str:
    """The baseline or the method that its recipe names."""
    return str(design.recipe.get("baseline", design.recipe.get("method")))


def has_quick_bound(design: Design) -> bool:
    """Whether it has bit labels, and few enough pairs for union bounds to come at once."""
    work = int(np.count_nonzero(design.points)) * design.m
    return is_power_of_two(design.m) and work <= MAX_DESIGN_K * MAX_DESIGN_M**2


@lru_cache(maxsize=512)
def needed_db(design: Design, ber: float, channel: str) -> float | None:
    """The Eb/N0 at which the union bound is `ber`, or None where there is no quick bound."""
    return ebn0_needed(design, ber, channel) if has_quick_bound(design) else None


@dataclass(frozen=True)
class Profile:
    """A design's figures, each computed when first asked for."""

    design: Design

    @cached_property
    def metrics(self) -> Metrics:
        return measure(self.design)

    def needed_db(self, channel: str) -> float | None:
        return needed_db(self.design, TARGET_BER, channel)


profile = lru_cache(maxsize=128)(Profile)


def mpd_gain_db(design: Design, reference: Design) -> float | None:
    """None between designs of different diversity or dimension, whose MPDs do not compare."""
    ours, theirs = profile(design).metrics, profile(reference).metrics
    return gain_db(ours.mpd, theirs.mpd) if (ours.k, ours.diversity) == (theirs.k, theirs.diversity) else None


def _lead(names: Sequence[str], scores: Sequence[float], phrase: str) -> str:
    """Higher scores, in dB, are better."""
    order = sorted(range(len(names)), key=lambda i: -scores[i])
    level = [names[i] for i in order if not scores[order[0]] - scores[i] >= TIE_DB]
    if len(level) == len(names):
        return "they are level"
    if len(level) > 1:
        return (
            f"{level[0]} and {level[1] if len(level) == 2 else f'{len(level) - 1} others'} are level and best"
        )
    margin = scores[order[0]] - scores[order[1]]
    return f"{level[0]} is best" + (phrase.format(margin) if math.isfinite(margin) else "")


def verdict(designs: Sequence[Design]) -> str:
    """One sentence on two or more designs: by union bound if all have one, else by their distances."""
    names, profiles = [f"“{design.name}”" for design in designs], [profile(design) for design in designs]
    if all(map(has_quick_bound, designs)):
        noise, fading = (
            _lead(names, [-(p.needed_db(channel) or 0.0) for p in profiles], ", by {:.2f} dB")
            for channel in ("awgn", "rayleigh")
        )
        return f"For one wrong bit in {round(1 / TARGET_BER):,}: in noise alone {noise}; in fading {fading}."
    metrics = [p.metrics for p in profiles]
    noise = _lead(names, [gain_db(m.med, 1) for m in metrics], ", with {:.2f} dB more MED")
    most = max(m.diversity for m in metrics)
    mpds = [gain_db(m.mpd, 1) if m.diversity == most else -math.inf for m in metrics]
    return (
        f"By distances: in noise alone {noise}; in fading {_lead(names, mpds, ', with {:.2f} dB more MPD')}."
    )
