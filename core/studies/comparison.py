"""Designs side by side: their figures, their gains, and which is better for which channel."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from core.analysis.metrics import Metrics, measure
from core.analysis.union_bound import ebn0_needed
from core.channels import Channel
from core.methods.baselines import PLAIN_QAM, baseline_names
from core.methods.recipes import is_parent
from core.methods.settings import TARGET_BER
from core.model.constellation import Design, is_power_of_two
from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M
from core.store import gallery
from core.store.catalogue import baseline_design, gallery_design
from core.studies.gains import Decibels, gain

Needed = Mapping[str, Mapping[str, Decibels | None]]
"""Under a phrase for each link, such as "in AWGN", the Eb/N0 that each design needs, by its name."""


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


def with_plain_qam(designs: Sequence[Design]) -> list[Design]:
    """The designs, then plain Gray QAM at each of their sizes where it exists and is not among them.

    >>> [d.name for d in with_plain_qam([baseline_design("chen", 2, 4), baseline_design("chen", 2, 8)])]
    ['Chen (2,4)', 'Chen (2,8)', 'Gray QAM (2,4)']
    """
    sizes = dict.fromkeys((profile(design).metrics.k, design.m) for design in designs)
    found = [baseline_design(PLAIN_QAM, *size) for size in sizes if PLAIN_QAM in baseline_names(*size)]
    return [*designs, *(qam for qam in found if qam.name not in {design.name for design in designs})]


def usual_designs(k: int, m: int) -> list[Design]:
    """What a comparison at this size begins with: the paper's design and Beko's, or else two baselines."""
    stored = [gallery_design(name, k, m) for name in ("cccp", "beko") if (name, k, m) in gallery.entries()]
    return [*stored] or [baseline_design(name, k, m) for name in baseline_names(k, m)[:2]]


def usual_reference(designs: Sequence[Design]) -> int:
    """Gains are measured from Beko's design, or else one that another was made from, or else the second."""
    bekos = [number for number, design in enumerate(designs) if made_by(design) == "beko"]
    originals = [n for n, design in enumerate(designs) if any(is_parent(design, other) for other in designs)]
    return [*bekos, *originals, min(1, len(designs) - 1)][0]


def figure(value: float) -> str:
    """A distance, to the digits that Table I uses."""
    return f"{value:.2e}" if 0 < value < 1e-3 else f"{value:.4f}"


def power_of_ten(value: float) -> str:
    """An error rate, as the plots' axes write it.

    >>> power_of_ten(1e-5)
    '10⁻⁵'
    """
    if not math.isclose(value, 10.0 ** round(math.log10(value))):
        return f"{value:g}"
    return "10" + str(round(math.log10(value))).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def _listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def quoted(names: Sequence[str]) -> str:
    return _listed([f"“{name}”" for name in names])


def headline(needed: Needed, subject: str, reference: str) -> str:
    """What the design `subject` gains or loses against `reference`, and which does better still.

    Every figure is measured from the reference. No design is said to do best on a link where another has no
    value. If no gain is known, the sentence gives the subject's own values, or is empty.

    >>> headline({"in fading": {"A": Decibels(27), "B": Decibels(28), "C": Decibels(26)}}, "A", "B")
    '“A” needs 1.00 dB less power than “B” in fading. “C” does best in fading (2.00 dB less).'
    """
    parts: list[str] = []
    never: list[str] = []
    leads: dict[str, list[str]] = {}
    for where, row in needed.items():
        known = {name: value for name, value in row.items() if value}
        if subject == reference or subject not in known or reference not in known:
            continue
        if known[subject].db == known[reference].db == math.inf:
            never.append(where)
            continue
        parts.append(
            f"{gain(known[subject], known[reference]).words('' if parts else f'“{reference}”')} {where}"
        )
        best = min(known, key=lambda name: known[name].db)
        if len(known) == len(row) and all(gain(known[best], known[n]).ahead for n in (subject, reference)):
            leads.setdefault(best, []).append(f"{where} ({gain(known[best], known[reference]).words()})")
    sentences = [f"“{subject}” needs {_listed(parts)}."] if parts else []
    sentences += [f"“{name}” does best {_listed(places)}." for name, places in leads.items()]
    if never:
        sentences.append(f"{quoted([subject, reference])} never reach the target {_listed(never)}.")
    own = {where: value for where, row in needed.items() if (value := row.get(subject))}
    if sentences or not own:
        return " ".join(sentences)
    if finite := [f"{value} {where}" for where, value in own.items() if value.db < math.inf]:
        return f"“{subject}” needs an Eb/N0 of {_listed(finite)}."
    return f"“{subject}” never reaches the target {_listed([*own])}."
