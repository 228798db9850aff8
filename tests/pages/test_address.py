"""Settings in the address, on a page that has one control of each kind."""

import pytest
from streamlit.testing.v1 import AppTest


def page():
    import streamlit as st

    from pages.shell import address, controls

    if st.session_state.pop("polled", False):
        address.forget_late_values()
    address.open_page("toy", lambda query: query)
    st.button("Reset", on_click=address.write, args=({"n": None, "size": 8},))
    st.session_state["values"] = [
        controls.number("N", "n", 3, 1, 9),
        controls.number("Any", "any", None, 0.0, 1.0),
        controls.choice("Size", "size", [2, 4, 8], 4, st.select_slider),
        controls.choice("Kind", "kind", {"a": "Apple", "b": "Pear"}, title=str),
        controls.choices("Kinds", "kinds", {"a": "Apple", "b": "Pear"}, ["Pear"], title=str),
        controls.switch("On", "on", True),
        controls.text("Name", "name"),
    ]
    controls.views({"One": lambda: st.text("one"), "Two": lambda: st.text("two")})
    if address.read("cut", None):
        address.write({"cut": None})
        st.stop()
    address.close_page()


USUAL = [3, None, 4, "Apple", ["Pear"], True, ""]
GIVEN = {"n": "5", "any": "0.25", "size": "8", "kind": "b", "kinds": "", "on": "false", "name": "x y"}


def opened(**query):
    app = AppTest.from_function(page, default_timeout=60)
    app.query_params.update(query)
    assert not app.run().exception
    return app


def test_an_address_sets_the_controls_and_the_view():
    assert opened().session_state["values"] == USUAL
    app = opened(**GIVEN, view="Two")
    assert app.session_state["values"] == [5, 0.25, 8, "Pear", [], False, "x y"]
    assert (app.number_input(key="n").value, app.text[0].value) == (5, "two")
    assert (app.number_input(key="n").proto.default, app.selectbox(key="kind").proto.default) == (5, 1)
    assert not app.info


def test_moves_are_written_into_the_address_and_defaults_are_left_out():
    app = opened()
    app.number_input(key="n").set_value(5)
    app.number_input(key="any").set_value(0.25)
    app.select_slider(key="size").set_value(8)
    app.selectbox(key="kind").set_value("b")
    app.multiselect(key="kinds").set_value([])
    app.toggle(key="on").set_value(False)
    assert app.text_input(key="name").set_value("x y").run().query_params == GIVEN | {"view": "One"}
    assert "n" not in app.number_input(key="n").set_value(3).run().query_params


def test_a_move_counts_although_the_next_message_still_has_the_old_address():
    app = opened()
    before = dict(app.query_params)
    app.number_input(key="n").set_value(5).run()
    app.query_params = before
    assert app.toggle(key="on").set_value(False).run().query_params == before | {"n": "5", "on": "false"}


def test_a_control_is_set_until_a_whole_run_has_shown_it_and_is_then_left_alone():
    app = opened(n="7", cut="once")
    assert app.run().number_input(key="n").proto.set_value
    assert not app.run().number_input(key="n").proto.set_value


def test_a_poll_that_brings_a_controls_old_value_does_not_undo_what_the_page_set():
    app = opened(n="7").button[0].click().run()
    app.session_state["polled"] = True
    app.toggle(key="on").set_value(False)
    assert app.number_input(key="n").set_value(7).run().session_state["values"][::5] == [3, False]
    assert app.number_input(key="n").set_value(7).run().session_state["values"][0] == 7


def test_a_callback_sets_other_controls():
    app = opened(n="7").button[0].click().run()
    assert (app.number_input(key="n").value, app.select_slider(key="size").value) == (3, 8)


def test_an_option_may_be_given_by_its_title_or_in_another_spelling():
    assert opened(kind="Pear", size="8.0").session_state["values"][2:4] == [8, "Pear"]


@pytest.mark.parametrize(
    ("key", "text", "used"),
    [
        *(("n", text, "3") for text in ("12", "2.5", "many", "nan", "inf", "")),
        ("any", "2", "the usual value"),
        ("size", "12", "4"),
        ("kind", "*plum*", "Apple"),
        ("kinds", "plum", "Pear"),
        ("on", "perhaps", "true"),
        ("view", "Three", "One"),
    ],
)
def test_an_unusable_value_gets_a_sentence_that_says_what_is_used(key, text, used, words):
    app = opened(**{key: text})
    sentence = f"sets {key} to “{text}”, which cannot be used, so the page uses {used}."
    assert app.session_state["values"] == USUAL and app.query_params == {"view": "One"}
    assert sentence in words(app) and sentence in words(app.run())
    assert not app.text_input(key="name").set_value("next").run().info


def test_a_click_on_the_page_that_is_being_left_does_not_reset_its_settings(open_page, settle):
    """The browser then asks for the old page again, with the address that the new page has written."""
    app = open_page("learn", view="Lessons", lesson="2 Fading")
    app.query_params.clear()
    settle(app.switch_page("pages/files/page.py"))
    assert app.query_params and "lesson" not in app.query_params
    of_files = dict(app.query_params)
    app.switch_page("pages/learn/page.py").query_params.update(of_files)
    assert settle(app).query_params["lesson"] == "2 Fading"
