"""The glossary: the words used in the other pages."""

import streamlit as st

from pages.shell import controls
from pages.shell.text import plain
from pages.terms import TERMS


def show_glossary() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="large"):
        st.title("Glossary", anchor=False, width="content")
        hint = "Find a word, such as fading"
        typed = controls.text(
            "Find a word", "find", placeholder=hint, label_visibility="collapsed", width=360
        )
    wanted = typed.strip().lower()
    found = sorted((term for term in TERMS if wanted in f"{term} {TERMS[term]}".lower()), key=str.lower)
    if not found:
        st.info(f"No entry mentions “{plain(wanted)}”.")
    half = (len(found) + 1) // 2
    for column, terms in zip(st.columns(2, gap="large"), (found[:half], found[half:]), strict=True):
        column.markdown("\n\n".join(f"**{term}**  \n{TERMS[term]}" for term in terms))
