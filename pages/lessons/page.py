"""Lessons: one idea at a time, each with a picture that answers at once."""

import streamlit as st

from pages.lessons.catalogue import LESSONS

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Lessons", anchor=False, width="content")
    titles = list(LESSONS)
    title = st.segmented_control(
        "Lesson",
        titles,
        default=titles[0],
        required=True,
        key="lesson",
        bind="query-params",
        label_visibility="collapsed",
    )
lesson = LESSONS[title]
st.markdown(lesson.idea)
lesson.show()
with st.expander(f"**Try this:** {lesson.question} *(Open for the answer.)*"):
    st.markdown(lesson.answer)
