"""One idea at a time, each with a picture that answers at once."""

import streamlit as st

from pages.learn.lessons.catalogue import LESSONS
from pages.shell import controls


def show_lessons() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Lessons", anchor=False, width="content")
        lesson = controls.choice(
            "Lesson", "lesson", LESSONS, widget=st.segmented_control, label_visibility="collapsed"
        )
    st.markdown(lesson.idea)
    lesson.show()
    with st.expander(f"**Try this:** {lesson.question} *(Open for the answer.)*"):
        st.markdown(lesson.answer)
