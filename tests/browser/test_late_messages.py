"""A slow browser's messages can reach the server late, or ride on a progress poll."""

import re

import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

from tests.browser.steps import POINT, button, navigate, slide, title


@pytest.mark.parametrize(
    ("address", "marker"), [("design?K=2&M=16", ".curve .stop"), ("trade-off", POINT)], ids=["curve", "plot"]
)
def test_a_click_that_arrives_after_its_picture_has_gone_is_harmless(server, new_tab, address, marker):
    page, sockets, clicks = new_tab("about:blank", motion="reduce"), [], []

    def relay(data):
        widgets = BackMsg.FromString(data).rerun_script.widget_states.widgets
        if any(widget.json_trigger_value for widget in widgets):
            clicks.append(data)  # kept back
        else:
            sockets[0].send(data)

    def connect(socket):
        sockets.append(socket.connect_to_server())
        socket.on_message(relay)

    page.route_web_socket(re.compile("stream"), connect)
    page.goto(f"{server.url}/{address}")
    assert any(
        page.locator(marker).first.click(force=True) or page.wait_for_timeout(500) or clicks
        for _ in range(60)
    )
    heading = title(page).inner_text()
    navigate(page, "glossary")
    expect(title(page)).to_have_text("Glossary")
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
    sockets[0].send(clicks[0])
    expect(title(page)).to_have_text(heading, timeout=30_000)  # the message also names its page
    assert "Traceback" not in server.log.read_text()


def test_a_move_of_lambda_counts_when_a_progress_poll_brings_it_first(server, new_tab):
    """A slow browser sends the slider's new value with a poll, and only then asks for the whole page."""
    page, sockets, polls, held, holding = new_tab("about:blank"), [], [], [], []

    def relay(data):
        rerun = BackMsg.FromString(data).rerun_script
        if rerun.fragment_id:
            polls.append(rerun.fragment_id)
        if not holding:
            sockets[0].send(data)
        elif rerun.widget_states.widgets and not rerun.fragment_id:
            held.append(data)

    def connect(socket):
        sockets.append(socket.connect_to_server())
        socket.on_message(relay)

    def wait_for(messages):
        assert any(page.wait_for_timeout(100) or messages for _ in range(600))

    page.route_web_socket(re.compile("stream"), connect)
    page.goto(f"{server.url}/design?K=3&M=64&starts=10000")
    button(page, "Start").click()
    wait_for(polls)
    holding.append(True)
    slide(page, "λ", "Home")
    wait_for(held)
    poll = BackMsg.FromString(held[0])
    poll.rerun_script.fragment_id = polls[-1]
    sockets[0].send(poll.SerializeToString())
    page.wait_for_timeout(1000)  # or the server merges the two messages
    sockets[0].send(held[0])
    expect(title(page)).to_have_text("CCCP (3,64) λ=0", timeout=30_000)
