"""Users' text stays text, in Markdown."""

import re

from core.studies.comparison import figure as figure

_JOINER = "\u2060"  # invisible; it breaks up what Streamlit would turn into links, emoji, icons and arrows


def plain(text: object) -> str:
    """For anything that renders Markdown: labels, messages, captions and `st.table`."""
    spaced = re.sub(
        r"(:(?=\S)|@|www(?=\.)|[-<>~](?=[-=>]))", rf"\1{_JOINER}", " ".join(str(text).split()), flags=re.I
    )
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", spaced)


def decibels(value: float | None) -> str:
    if value is None or not abs(value) < 1e6:
        return "–"
    return f"{round(value, 2) + 0.0:.2f} dB"
