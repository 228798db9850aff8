"""What the Design page says about a design: its figures, its gain over Beko's, and what λ did."""

import math
from collections.abc import Callable
from functools import lru_cache

import streamlit as st

from core.analysis.information import ebn0_for_rate
from core.analysis.metrics import gain_db
from core.channels import Channel, as_channel
from core.methods.results import DesignResult, Stop
from core.methods.settings import TARGET_BER, DesignSettings
from core.model.constellation import Constellation
from core.store.published import table_one
from core.studies.comparison import TIE_DB, needed_db, profile
from core.studies.lambda_curve import FREE_MED_LOSS, LambdaCurve, Region
from pages.shell.text import figure, plain
from pages.terms import TERMS

_coded_db = lru_cache(maxsize=64)(ebn0_for_rate)


def show_figures(design: Constellation, beko: Constellation | None, previous: Constellation | None) -> None:
    """MED and MPD, with Beko's and the previous design's below them, and the diversity."""
    resized = previous is not None and previous.points.shape != design.points.shape
    earlier = f"at ({previous.k},{previous.m})" if previous and resized else "previous"
    ours, others = profile(design).metrics, {"Beko": beko, earlier: previous}
    for name, channel in (("MED", "AWGN"), ("MPD", "fading")):
        beside = (
            f"{who} {figure(getattr(profile(other).metrics, name.lower()))}"
            for who, other in others.items()
            if other
        )
        st.metric(
            f"{name}, which counts in {channel}",
            figure(getattr(ours, name.lower())),
            " · ".join(beside) or None,
            delta_color="off",
            delta_arrow="off",
            help=TERMS[name],
            width="content",
        )
    st.metric("Diversity", f"{ours.diversity} of {ours.k}", help=TERMS["Diversity"], width="content")


def published(settings: DesignSettings) -> str:
    """Table I's figures for this size: Beko's for that method, and otherwise CCCP's."""
    if not (row := table_one().get((settings.k, settings.m))):
        return ""
    whose, med, mpd = (
        ("Beko", row.beko_med, row.beko_mpd) if settings.method == "beko" else ("CCCP", row.med, row.mpd)
    )
    return f"Published for {whose}: MED {med}, MPD {mpd:g}."


def _amount(gain: float) -> str:
    if abs(gain) < TIE_DB:
        return "**the same power**"
    size = f"{abs(gain):.2f} dB" if math.isfinite(gain) else "far"
    return f"**{size} {'less' if gain > 0 else 'more'} power**"


def against_beko(settings: DesignSettings, design: Constellation, beko: Constellation) -> str:
    """One sentence in dB: in fading and in AWGN, by the GMI for a method with a code, else by union bound."""
    used, awgn = settings.algorithm.parameters, as_channel("awgn")
    fading = settings.fading if "channel" in used and settings.fading.fades else as_channel("rayleigh")
    need: Callable[[Constellation, Channel], float]
    if "code_rate" in used:
        aim = f"With an ideal code of rate {settings.code_rate:.3g}"
        need = lambda d, channel: _coded_db(d, settings.code_rate, channel)  # noqa: E731
    else:
        aim = f"For one bit error in {round(1 / TARGET_BER):,}"
        need = lambda d, channel: needed_db(d, TARGET_BER, channel) or 0.0  # noqa: E731
    first, second = (need(beko, channel) - need(design, channel) for channel in (fading, awgn))
    return (
        f"{aim}, this design needs {_amount(first)} {'as' if abs(first) < TIE_DB else 'than'} Beko's in "
        f"{plain(fading.label)}, and {_amount(second)} in AWGN."
    )


def lambda_note(result: DesignResult, curve: LambdaCurve | None) -> str:
    """What this λ does at this size."""
    settings, chosen = result.settings, result.chosen
    if result.stop == Stop.UNBOUNDED:
        return (
            "This λ is too large, so CCCP ran away: the design no longer guards its MED. The Glossary "
            "explains why under “Unbounded”."
        )
    if settings.k == 1:
        return (
            "With K = 1 the MED and the MPD are the same distance, so λ has nothing to trade. A gain over "
            "Beko then comes from the bit labels, or from a luckier start."
        )
    if settings.lam == 0:
        return (
            "At λ = 0 CCCP iterates as Beko's method does, but it chooses among its starts by their MPD too."
        )
    if curve is None:
        return ""
    loss = 1 - chosen.med / max(point.med for point in curve.points)
    if loss <= FREE_MED_LOSS or curve.region(settings.lam * settings.min_distance) == Region.FREE:
        return f"The gain in MPD is free: the MED is within {max(loss, FREE_MED_LOSS):.1%} of its best."
    if better := [p for p in curve.points if p.med > 1.001 * chosen.med and p.mpd > 1.001 * chosen.mpd]:
        best = max(better, key=lambda point: point.mpd)
        return f"This is a poor trade. On the curve, λ = {best.lam:g} has both a larger MED and a larger MPD."
    return f"This is a trade: the design gives up {loss:.1%} of the best MED for its MPD."


def tie_note(design: Constellation, previous: Constellation | None) -> str:
    """Why the picture or the gain may change although the MED and the MPD do not."""
    if previous is None or previous.points.shape != design.points.shape:
        return ""
    ours, theirs = profile(design).metrics, profile(previous).metrics
    if max(abs(gain_db(ours.med, theirs.med)), abs(gain_db(ours.mpd, theirs.mpd))) > 0.002:
        return ""
    return (
        "The MED and the MPD did not change. Several designs share these figures, and their bit labels "
        "differ, so the points and the gain in dB may still change."
    )
