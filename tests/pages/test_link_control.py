import pytest
from streamlit.testing.v1 import AppTest

from core.channels import LinkSettings


def page():
    import streamlit as st

    from core.channels import CHANNELS, LinkSettings
    from pages.shell import address
    from pages.widgets.link import link_axes_input, link_input

    address.open_page("toy", lambda query: query)
    st.session_state["values"] = link_input(LinkSettings()), link_axes_input("rayleigh", CHANNELS, "run_")


def opened(**query):
    app = AppTest.from_function(page, default_timeout=60)
    app.query_params.update(query)
    assert not app.run().exception
    return app


def link(app):
    return app.session_state["values"][0]


def test_the_controls_and_the_address_set_the_same_link():
    app, wanted = opened(), LinkSettings("rician", rice_factor=3, antennas=2, code_rate=2 / 3, block=80)
    assert (
        app.get("popover")[0].proto.popover.label.replace("\\", "")
        == "The paper's link: Rayleigh fading, one antenna, no code"
    )
    app.selectbox(key="channel").set_value("rician")
    app.selectbox(key="code_rate").set_value("2/3").run()
    for name, value in {"rice_factor": 3.0, "antennas": 2, "block": 80}.items():
        app.number_input(key=name).set_value(value)
    assert link(app.run()) == link(opened(**app.query_params)) == link(opened(**wanted.to_query())) == wanted


def test_a_new_channel_brings_the_controls_of_its_own_parameter(toy_channel):
    app = opened(channel="Toy fading", m="3.5", run_channel="toy", run_m="1, 2")
    assert app.number_input(key="m").value == 3.5
    assert app.session_state["values"] == (LinkSettings("toy", m=3.5), ("toy", {"m": "1, 2"}))


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"channel": "uplink"}, "the page uses rayleigh"),
        ({"antennas": "9"}, "from 1 to 8"),
        ({"code_rate": "half"}, "must be a number"),
    ],
)
def test_a_value_that_cannot_be_used_gets_a_sentence(query, cause):
    app = opened(**query)
    assert link(app) == LinkSettings() and cause in app.info[0].value.replace("\\", "")
