"""A ranking in words."""

import math

import numpy as np

from core.methods.cccp.methods import Cccp
from core.studies.comparison import TIE_DB, made_by
from core.studies.ranking.table import RICE_FACTORS, Entry, Ranking

_KINDS = {"Baseline": "the baseline", "Gallery": "the precomputed design", "Yours": "your design"}


def papers_design(ranking: Ranking) -> Entry | None:
    """The gallery's design by the paper's method, where there is one."""
    return next(
        (e for e in ranking.entries if e.source == "Gallery" and made_by(e.design) == Cccp.name), None
    )


def verdict(ranking: Ranking) -> str:
    """Which design to use and by how much: against plain QAM where that exists, and against the paper's."""
    text, paper = _advice(ranking), papers_design(ranking)
    if paper and (loss := paper.needed_db - ranking.choice.needed_db) >= TIE_DB:
        text += f" The paper's CCCP design needs {loss:.2f} dB more."
    return text


def _advice(ranking: Ranking) -> str:
    choice, qam = ranking.choice, ranking.qam
    others = [entry for entry in ranking.entries if entry is not choice]
    name = "plain Gray QAM" if choice is qam else f"{_KINDS[choice.source]} “{choice.name}”"
    code = "with an ideal code " if ranking.scenario.code_rate else ""
    opening = f"Use {name}: {code}it needs an Eb/N0 of {choice.needed_db:.2f} dB"
    if choice is qam:
        return f"{opening}, and no design here is clearly better."
    reference, gains = ranking.reference, []
    if reference is not choice:
        title = "plain Gray QAM" if qam else f"the best baseline, “{reference.label}”"
        gains.append(_gain(reference.needed_db - choice.needed_db, title))
    if others and others[0] is not reference:
        title = f"the next design, “{others[0].label}”"
        gains.append(_gain(others[0].needed_db - choice.needed_db, title))
    return f"{opening}, which is {', and '.join(gains)}."


def _gain(gain_db: float, title: str) -> str:
    return f"{gain_db:.2f} dB less than {title}" if gain_db >= TIE_DB else f"about the same as {title}"


def basis(ranking: Ranking) -> str:
    """What the figures of a ranking mean."""
    link = ranking.scenario
    if ranking.limit_db is None:
        text = "Each figure is the Eb/N0 for a bit error rate (BER) of 1e-5, by the union bound."
    else:
        text = (
            "The ranking is by the Eb/N0 that an ideal code of this rate needs, from the generalised mutual "
            f"information (GMI). A real code needs more, and no design less than {ranking.limit_db:.2f} dB."
        )
    if ranking.qam is None:
        text += f" There is no plain QAM, because K = {link.k} does not divide log2 M."
    return text


def crossings(ranking: Ranking) -> str:
    """At which Rice factors the best design changes."""
    first, *later = ranking.leads()
    name = f"“{first.entry.label}”"
    if not later:
        text, choice = f"No design is clearly better than {name} at any Rice factor.", ranking.choice
        if choice is not first.entry and choice.curve:
            gap = max(ours - theirs for ours, theirs in zip(choice.curve, first.entry.curve, strict=True))
            text += f" “{choice.label}” needs at most {gap:.2f} dB more." * math.isfinite(gap)
        return text
    parts = [f"{name} is best in Rayleigh fading"]
    for start, entry in later:
        finite = RICE_FACTORS[:-1]
        factor = math.expm1(np.interp(start, range(len(finite)), np.log1p(finite)))
        where = f"from a Rice factor of about {float(f'{factor:.2g}'):g}"
        parts.append(f"“{entry.label}” {'near AWGN' if start > len(finite) - 1 else where}")
    return f"{', '.join(parts[:-1])}, and {parts[-1]}."
