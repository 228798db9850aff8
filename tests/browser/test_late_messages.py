"""A slow browser's messages can reach the server late, or ride on a progress poll."""

import re

import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

from tests.browser.steps import POINT, button, navigate, slide, title


def intercept(page, relay):
    """Give each of the browser's messages to `relay`. Returns a function that sends one to the server."""
    sockets = []

    def connect(socket):
        sockets.append(socket.connect_to_server())
        socket.on_message(relay)

    page.route_web_socket(re.compile("stream"), connect)
    return lambda data: sockets[0].send(data)


def wait_for(page, messages, attempt=lambda: None):
    """Repeat `attempt` until the relay has put something into `messages`."""
    for _ in range(60):
        attempt()
        page.wait_for_timeout(500)
        if messages:
            break
    assert messages


@pytest.mark.parametrize(
    ("address", "marker"), [("design?K=2&M=16", ".curve .stop"), ("trade-off", POINT)], ids=["curve", "plot"]
)
def test_a_click_that_arrives_after_its_picture_has_gone_is_harmless(server, new_tab, address, marker):
    page, clicks = new_tab("about:blank", motion="reduce"), []

    def relay(data):
        widgets = BackMsg.FromString(data).rerun_script.widget_states.widgets
        if any(widget.json_trigger_value for widget in widgets):
            clicks.append(data)  # kept back
        else:
            send(data)

    send = intercept(page, relay)
    page.goto(f"{server.url}/{address}")
    wait_for(page, clicks, attempt=lambda: page.locator(marker).first.click(force=True))
    heading = title(page).inner_text()
    navigate(page, "learn")
    expect(title(page)).to_have_text("Lessons")
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
    late = BackMsg.FromString(clicks[0])
    late.rerun_script.ClearField("cached_message_hashes")  # the browser may have dropped some of them since
    send(late.SerializeToString())
    expect(title(page)).to_have_text(heading, timeout=30_000)  # the message also names its page
    assert "Traceback" not in server.log.read_text()


def test_a_move_of_a_slider_counts_when_a_progress_poll_brings_it_first(server, new_tab):
    """A slow browser sends the slider's new value with a poll, and only then asks for the whole page."""
    page, polls, held, holding = new_tab("about:blank"), [], [], False

    def relay(data):
        rerun = BackMsg.FromString(data).rerun_script
        if rerun.fragment_id:
            polls.append(rerun.fragment_id)
        if not holding:
            send(data)
        elif rerun.widget_states.widgets and not rerun.fragment_id:
            held.append(data)

    send = intercept(page, relay)
    page.goto(f"{server.url}/design?K=3&M=64&starts=10000")
    button(page, "Start").click()
    wait_for(page, polls)
    holding = True
    slide(page, "M", "Home")
    wait_for(page, held)
    poll = BackMsg.FromString(held[0])
    poll.rerun_script.fragment_id = polls[-1]
    send(poll.SerializeToString())
    page.wait_for_timeout(1000)  # or the server merges the two messages
    send(held[0])
    expect(title(page)).to_have_text(re.compile(r"CCCP \(3,2\)"), timeout=30_000)
