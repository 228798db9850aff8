"""What the Design page says about a design: its figures, and those that were published."""

import streamlit as st

from core.analysis.metrics import gain_db
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation
from core.store.published import table_one
from core.studies.comparison import profile
from pages.shell.text import figure
from pages.terms import TERMS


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
