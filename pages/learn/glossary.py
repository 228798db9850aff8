"""The glossary: the words used in the other pages."""

import re

import streamlit as st

from pages.shell import controls
from pages.shell.text import plain
from pages.terms import TERMS

_SPELT = str.maketrans({"λ": " lambda ", "η": " eta ", "ε": " epsilon "})


def _found(typed: str) -> list[str]:
    """The terms whose entries have a word that begins so, those with it in their names first."""

    def mentions(text: str) -> bool:
        wanted = " ".join(typed.lower().translate(_SPELT).split())
        return bool(
            re.search(rf"(?<![a-z]){re.escape(wanted)}", " ".join(text.lower().translate(_SPELT).split()))
        )

    found = [term for term in TERMS if mentions(f"{term} {TERMS[term]}")]
    return sorted(found, key=lambda term: (not mentions(term), term.lower()))


def show_glossary() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="large"):
        st.title("Glossary", anchor=False, width="content")
        hint = "Find a word, such as fading"
        typed = controls.text(
            "Find a word", "find", placeholder=hint, label_visibility="collapsed", width=360
        )
    found = _found(typed)
    if not found:
        st.info(f"No entry mentions “{plain(typed)}”.")
    half = (len(found) + 1) // 2
    for column, terms in zip(st.columns(2, gap="large"), (found[:half], found[half:]), strict=True):
        column.markdown("\n\n".join(f"**{term}**  \n{TERMS[term]}" for term in terms))
