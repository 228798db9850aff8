import os
import socket
import subprocess
import sys
import time
from contextlib import suppress
from urllib.parse import urlparse

import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

from pages.shell.frame import UNEXPECTED
from tests.loopback import listening

PATIENCE_MS = 180_000
expect.set_options(timeout=PATIENCE_MS)


class Server:
    """The dashboard on a free loopback port, started outside the checkout, by default with `conlab app`."""

    def __init__(
        self, folder, command=(sys.executable, "-m", "core.cli"), words=("app", "--no-browser", "--port")
    ):
        self.folder, self.command, self.log = folder, [*command, *words], folder / "server.log"
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.start()

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [*self.command, str(self.port)],
                cwd=self.folder,
                env=os.environ | {"CONLAB_HOME": str(self.folder / "home")},
                stdout=log,
                stderr=log,
            )
        for _ in range(1200):
            assert self.process.poll() is None, self.log.read_text()
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    assert listening(self.process.pid) == {"127.0.0.1"}
                    return
            time.sleep(0.05)
        self.stop()
        pytest.fail("the server did not start")

    def stop(self):
        with suppress(psutil.NoSuchProcess):
            for child in psutil.Process(self.process.pid).children(recursive=True):
                child.kill()
        self.process.kill()
        self.process.wait()


@pytest.fixture(scope="session")
def browser(program):
    lightest = "chromium-headless-shell"  # the same engine, without the cost of a window for each profile
    path = program(
        os.environ.get("CONLAB_CHROMIUM", lightest), "chromium", "chromium-browser", "google-chrome"
    )
    with sync_playwright() as playwright:
        # The resolver keeps the tabs off the network. Intercepting their requests would turn the cache off.
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking", offline]
        chromium = playwright.chromium.launch(executable_path=path, args=flags)
        yield chromium
        chromium.close()


@pytest.fixture
def new_server(tmp_path):
    """Starts servers that no browser has visited."""
    started = []

    def start(*command, **options):
        started.append(Server(tmp_path, *([command] if command else []), **options))
        return started[-1]

    yield start
    for server in started:
        server.stop()
        assert "Traceback" not in server.log.read_text()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    shared = Server(tmp_path_factory.mktemp("server"))
    yield shared
    shared.stop()
    assert "Traceback" not in shared.log.read_text()


@pytest.fixture
def new_tab(browser):
    """Opens a URL in a fresh browser profile. No tab may ask for anything beyond its server, or show a
    fault.
    """
    contexts, asked = [], []

    def open_tab(url, width=1366, height=768, scheme="light", motion="no-preference"):
        context = browser.new_context(
            viewport={"width": width, "height": height}, color_scheme=scheme, reduced_motion=motion
        )
        context.set_default_timeout(PATIENCE_MS)
        context.on("request", lambda request: asked.append(urlparse(request.url)))
        contexts.append(context)
        page = context.new_page()
        page.goto(url)
        return page

    yield open_tab
    faults = [
        page.url
        for context in contexts
        for page in context.pages
        if page.get_by_text(UNEXPECTED).count() or page.get_by_test_id("stException").count()
    ]
    for context in contexts:
        context.close()
    assert not [url for url in asked if url.scheme not in ("blob", "data") and url.hostname != "127.0.0.1"]
    assert not faults
