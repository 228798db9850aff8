"""What is shown with a joint design: the gallery's codebook, the paper's mapping, and each user's figures."""

import math
from functools import cache
from typing import NamedTuple

from core.analysis.metrics import user_powers
from core.analysis.multiuser_bound import bound_seconds, multiuser_ebn0_needed, user_bounds
from core.channels import ScmaChannel
from core.methods.joint.settings import CodebookSettings
from core.methods.settings import TARGET_BER
from core.model.constellation import Codebook, Constellation, bits_per_symbol
from core.store import gallery
from core.store.catalogue import gallery_design
from core.store.names import codebook_name

_BOUND_SECONDS = 10.0
_SIMULATED_HYPOTHESES = 2**31


_load = cache(gallery.load)  # the same object each time, so that what is cached about it stays cached


def stored_codebook(settings: CodebookSettings) -> Codebook | None:
    """The gallery's codebook for this goal, graph, M, power and channel, whatever search made it.

    >>> stored_codebook(CodebookSettings(power="free")).name
    'Best superimposed MED, 4×6, M = 4, free power, precomputed'
    """
    for entry in gallery.codebook_entries():
        if entry[1:] == (settings.graph, settings.m):
            design = _load(codebook_name(*entry))
            made = CodebookSettings.from_recipe(dict(design.recipe))
            if (made.goal, made.power, made.model) == (settings.goal, settings.power, settings.model):
                assert isinstance(design, Codebook)
                return design
    return None


def papers_constellation(settings: CodebookSettings) -> Constellation | None:
    """The gallery's CCCP design that the paper would give each user of this graph, if there is one."""
    entry = "cccp", int(settings.matrix.sum(axis=0).max()), settings.m
    return gallery_design(*entry) if entry in gallery.entries() else None


class UserFigures(NamedTuple):
    """How each user of a codebook fares.

    Parameters
    ----------
    powers, bers : each user's power, and BER at one Eb/N0.
    source : how the BER was found, or why it was not.
    """

    powers: list[float]
    bers: list[float]
    source: str


def _place(ebn0_db: float, channel: ScmaChannel) -> str:
    return f"Eb/N0 = {ebn0_db:.2f} dB ({channel.label})"


def user_figures(codebook: Codebook, channel: ScmaChannel, med: float | None = None) -> UserFigures:
    """The BER is the union bound where the mean over the users is 10⁻⁵.

    Where that is too costly and the superimposed MED `med` is given, a short simulation in AWGN stands in.
    """
    powers = user_powers(codebook).tolist()
    if bound_seconds(codebook, channel) <= _BOUND_SECONDS or med is None:
        if (ebn0_db := multiuser_ebn0_needed(codebook, TARGET_BER, channel)) == math.inf:
            return UserFigures(powers, [], "The union bound never falls to 10⁻⁵, as some users collide.")
        source = f"Each BER is the union bound at {_place(ebn0_db, channel)}, where their mean is 10⁻⁵."
        return UserFigures(powers, user_bounds(codebook, ebn0_db, channel).tolist(), source)
    from core.links.curves import BerSettings
    from core.links.links import ScmaLink
    from core.links.monte_carlo import simulate  # the bound needs no compiler

    bits = bits_per_symbol(codebook.m)
    # Here the nearest sums err once in 4,000.
    ebn0_db = round(10 * math.log10(24 / (bits * max(med, 1e-3) ** 2)), 1)
    frames = min(200_000, _SIMULATED_HYPOTHESES // int((codebook.m ** codebook.graph.sum(axis=1)).sum()))
    limits = BerSettings(
        ebn0_db=(ebn0_db,), min_errors=1000 * codebook.users, max_bits=frames * bits * codebook.users
    )
    (point,) = simulate([ScmaLink(codebook, channel, 10)], limits)[0].points
    source = f"Each BER is simulated with MPA at {_place(ebn0_db, channel)}, over {point.frames:,} frames."
    return UserFigures(powers, [errors / (point.frames * bits) for errors in point.user_errors], source)
