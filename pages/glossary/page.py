"""Glossary: the words used in the other pages."""

import streamlit as st

from pages.shell.text import plain
from pages.terms import TERMS

st.title("Glossary", anchor=False)
wanted = st.text_input("Find a word", placeholder="For example: fading", width=360).strip().lower()
found = sorted((term for term in TERMS if wanted in f"{term} {TERMS[term]}".lower()), key=str.lower)
if not found:
    st.info(f"No entry mentions “{plain(wanted)}”.")
half = (len(found) + 1) // 2
for column, terms in zip(st.columns(2, gap="large"), (found[:half], found[half:]), strict=True):
    column.markdown("\n\n".join(f"**{term}**  \n{TERMS[term]}" for term in terms))
