"""The headline and the table of Compare, both measured from one reference."""

from collections.abc import Sequence
from functools import lru_cache

import pandas as pd
import streamlit as st

from core.analysis.metrics import gain_db, user_powers
from core.analysis.multiuser_bound import bound_seconds, multiuser_ebn0_needed
from core.channels import SCMA_CHANNELS, ScmaChannel, as_channel
from core.methods.settings import TARGET_BER
from core.model.constellation import Codebook, Design, is_power_of_two
from core.model.errors import InputError
from core.studies.comparison import Needed, by_distances, headline, made_by, mpd_gain_db, profile
from pages.shell.text import figure, plain
from pages.widgets.scene import where
from pages.widgets.scma_systems import codebook_of, graph_to_suit, separation
from pages.widgets.tables import marked, needed_cells, power_of_ten, with_gain

Rows = dict[str, list[str]]

_QUICK_SECONDS = 0.5


def _mapped(design: Design, graph: str | None, channel: ScmaChannel | str) -> Codebook | None:
    """A codebook as it is, and a constellation on the graph if it fits there."""
    try:
        return design if isinstance(design, Codebook) else codebook_of(design, graph, channel)
    except InputError:
        return None


@lru_cache(maxsize=128)
def _all_users_need(design: Design, graph: str | None, channel: ScmaChannel) -> float | None:
    codebook = _mapped(design, graph, channel)
    if (
        codebook is None
        or not is_power_of_two(codebook.m)
        or bound_seconds(codebook, channel) > _QUICK_SECONDS
    ):
        return None
    return multiuser_ebn0_needed(codebook, TARGET_BER, channel)


def _distance(value: float, db: float | None) -> str:
    """It avoids the word "gains", which the table keeps for the power that is saved."""
    if db is None or abs(db) < 0.005:
        return with_gain(figure(value), db)
    return f"{figure(value)} ({abs(db):.2f} dB {'larger' if db > 0 else 'smaller'})"


def _distances(values: Sequence[float | None], reference: int) -> list[str]:
    theirs = values[reference]
    return [
        "–"
        if ours is None
        else _distance(ours, gain_db(ours, theirs) if ours and theirs and n != reference else None)
        for n, ours in enumerate(values)
    ]


def _one_user(designs: Sequence[Design], reference: int, subject: int) -> tuple[Rows, Needed, str]:
    """The rows of distances, the Eb/N0 needed, and the sentence to give if there is no bound."""
    metrics = [profile(design).metrics for design in designs]
    mpds = [None if d is designs[reference] else mpd_gain_db(d, designs[reference]) for d in designs]
    rows = {
        "MED": _distances([m.med for m in metrics], reference),
        "MPD": [_distance(m.mpd, gain) for m, gain in zip(metrics, mpds, strict=True)],
        "Diversity": [f"{m.diversity} of {m.k}" for m in metrics],
    }
    channels = map(as_channel, ("awgn", "rayleigh"))
    needed = {where(c): [profile(design).needed_db(c.name) for design in designs] for c in channels}
    return rows, needed, by_distances(designs[subject], designs[reference])


def _all_users(designs: Sequence[Design], reference: int, subject: int) -> tuple[Rows, Needed, str]:
    graph = graph_to_suit(designs)
    codebooks = [_mapped(design, graph, "awgn") for design in designs]
    found = [separation(codebook) if codebook else None for codebook in codebooks]
    meds = [med and round(med, 9) for med in found]

    def powers(codebook: Codebook) -> str:
        low, high = (f"{power:.2f}" for power in (min(user_powers(codebook)), max(user_powers(codebook))))
        return f"{codebook.users} users, " + ("equal" if low == high else f"from {low} to {high}")

    rows = {
        "Superimposed MED": _distances(meds, reference),
        "Users' powers": [powers(codebook) if codebook else "–" for codebook in codebooks],
    }
    needed = {where(c): [_all_users_need(d, graph, c) for d in designs] for c in SCMA_CHANNELS.values()}
    ours, theirs = meds[subject], meds[reference]
    if ours is None or theirs is None:
        return rows, needed, "One of these designs does not fit the factor graph, or is too large to search."
    return (
        rows,
        needed,
        (
            f"“{designs[subject].name}” has a superimposed MED of {figure(ours)}, where "
            f"“{designs[reference].name}” has {figure(theirs)}."
        ),
    )


def standing(designs: Sequence[Design], reference: int, subject: int) -> tuple[str, pd.DataFrame]:
    """A sentence in Markdown, and a table with a column for each design.

    Beside a codebook, constellations are mapped onto its factor graph, and all users count together.
    """
    names, subject = (
        [design.name for design in designs],
        subject if subject != reference else int(not reference),
    )
    if len(designs) == 1:
        subject = reference
    if any(isinstance(design, Codebook) for design in designs):
        with st.spinner("Measuring the superimposed codewords…"):
            rows, needed, otherwise = _all_users(designs, reference, subject)
    else:
        rows, needed, otherwise = _one_user(designs, reference, subject)
    rows |= {
        f"Eb/N0 {place}": needed_cells(row, reference)
        for place, row in needed.items()
        if any(value is not None for value in row)
    }
    table = pd.DataFrame(rows, marked(names, reference)).T
    if sentence := headline(names, reference, needed, subject):
        aim = f"With no code, for a bit error rate of {power_of_ten(TARGET_BER)} by the union bound"
        return f"{aim}, **{plain(sentence)}**", table
    return f"**{plain(otherwise)}**", table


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
            "for each user. A bound that takes long is left to the SCMA page."
        )
    elif len({m.diversity for m in metrics}) > 1:
        notes.append(
            "A design with less diversity loses in fading however large its MPD is, so MPDs are compared "
            "only between designs of the same diversity."
        )
    if any(made_by(design) == "mpd" and design.recipe.get("min_med") for design in designs):
        notes.append("“Best MPD” keeps a minimum MED, so a design with a smaller MED can have a larger MPD.")
    return " ".join(notes)
