"""The distances of designs side by side, each measured from one reference."""

from collections.abc import Sequence

from core.analysis.metrics import gain_db, user_powers
from core.model.constellation import Codebook, Design
from core.model.errors import InputError
from core.studies.comparison import figure, made_by, profile
from core.studies.gains import Decibels
from core.studies.systems import codebook_of, graph_to_suit, separation

Standing = tuple[dict[str, list[str]], str]
"""Rows of a table with a cell for each design, and a sentence on the subject and the reference."""


def mpd_gain_db(design: Design, reference: Design) -> float | None:
    """None between designs of different diversity or dimension, whose MPDs do not compare."""
    ours, theirs = profile(design).metrics, profile(reference).metrics
    return gain_db(ours.mpd, theirs.mpd) if (ours.k, ours.diversity) == (theirs.k, theirs.diversity) else None


def _cell(value: float | None, larger_db: float | None) -> str:
    """It avoids the word "gains", which tables keep for the power that is saved."""
    if value is None or larger_db is None:
        return "–" if value is None else figure(value)
    change = f"{abs(larger_db):.2f} dB {'larger' if larger_db > 0 else 'smaller'}"
    return f"{figure(value)} ({change if abs(larger_db) >= 0.005 else 'equal'})"


def _cells(values: Sequence[float | None], reference: int) -> list[str]:
    theirs = values[reference]
    return [
        _cell(ours, gain_db(ours, theirs) if ours and theirs and n != reference else None)
        for n, ours in enumerate(values)
    ]


def _amount(name: str, gained_db: float) -> str:
    return f"the same {name}" if (gained := Decibels(gained_db)).tied else f"{gained.words()} {name}"


def one_user(designs: Sequence[Design], subject: int, reference: int) -> Standing:
    """MED, MPD and diversity. Less diversity is never outweighed by a larger MPD."""
    metrics = [profile(design).metrics for design in designs]
    mpds = [None if d is designs[reference] else mpd_gain_db(d, designs[reference]) for d in designs]
    rows = {
        "MED": _cells([m.med for m in metrics], reference),
        "MPD": [_cell(m.mpd, gain) for m, gain in zip(metrics, mpds, strict=True)],
        "Diversity": [f"{m.diversity} of {m.k}" for m in metrics],
    }
    ours, theirs, mpd = metrics[subject], metrics[reference], mpds[subject]
    fading = f"diversity {ours.diversity} against {theirs.diversity}" if mpd is None else _amount("MPD", mpd)
    return rows, (
        f"Compared with “{designs[reference].name}”, “{designs[subject].name}” has "
        f"{_amount('MED', gain_db(ours.med, theirs.med))}, which counts in AWGN, and {fading}, which counts "
        "in fading."
    )


def mapped(design: Design, graph: str | None) -> Codebook | None:
    """A codebook as it is, and a constellation on the graph if it fits there."""
    try:
        return design if isinstance(design, Codebook) else codebook_of(design, graph, "awgn")
    except InputError:
        return None


def _powers(codebook: Codebook) -> str:
    low, high = (f"{power:.2f}" for power in (min(user_powers(codebook)), max(user_powers(codebook))))
    return f"{codebook.users} users, " + ("equal" if low == high else f"from {low} to {high}")


def all_users(designs: Sequence[Design], subject: int, reference: int) -> Standing:
    """The superimposed MED and the users' powers, with constellations on the first codebook's graph."""
    codebooks = [mapped(design, graph_to_suit(designs)) for design in designs]
    meds = [med and round(med, 9) for med in (separation(each) if each else None for each in codebooks)]
    rows = {
        "Superimposed MED": _cells(meds, reference),
        "Users' powers": [_powers(codebook) if codebook else "–" for codebook in codebooks],
    }
    ours, theirs = meds[subject], meds[reference]
    if ours is None or theirs is None:
        return rows, "One of these designs does not fit the factor graph, or is too large to search."
    return rows, (
        f"“{designs[subject].name}” has a superimposed MED of {figure(ours)}, where "
        f"“{designs[reference].name}” has {figure(theirs)}."
    )


def cautions(designs: Sequence[Design]) -> str:
    """What a reader of the table might otherwise miss."""
    metrics, notes = [profile(design).metrics for design in designs], []
    if len({(m.k, m.m) for m in metrics}) > 1:
        notes.append(
            "These designs differ in K or M, so they do not carry the same bits on the same resources."
        )
    if any(isinstance(design, Codebook) for design in designs):
        notes.append(
            "For a codebook, the plots show the first user, and All metrics the worst user's distances. "
            "In the table, a constellation is placed on the codebook's factor graph, with a phase rotation "
            "for each user."
        )
    elif len({m.diversity for m in metrics}) > 1:
        notes.append(
            "A design with less diversity loses in fading however large its MPD is, so MPDs are compared "
            "only between designs of the same diversity."
        )
    if any(made_by(design) == "mpd" and design.recipe.get("min_med") for design in designs):
        notes.append("“Best MPD” keeps a minimum MED, so a design with a smaller MED can have a larger MPD.")
    return " ".join(notes)
