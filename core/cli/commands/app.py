"""`conlab app`: serve the dashboard, to this computer only."""

import os
import signal
import socket
import subprocess
import sys

import click

from core.model.errors import InputError, check_whole
from core.model.paths import APP_ROOT

ADDRESS = "127.0.0.1"


def _check_free(port: int) -> None:
    check_whole("The port", port, 1, 65535)
    try:
        socket.create_server((ADDRESS, port)).close()
    except OSError as error:
        raise InputError(f"Port {port} is in use or not allowed; choose another with --port.") from error


@click.command("app")
@click.option("--port", type=int, help="The port to listen on.  [default: the first free one from 8501]")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def command(port: int | None, no_browser: bool) -> None:
    """Open the dashboard."""
    # The address is given here too, so that no Streamlit setting of the user's can widen it.
    words = [f"--server.address={ADDRESS}", f"--server.headless={no_browser}"]
    if port is not None:
        _check_free(port)
        words.append(f"--server.port={port}")
    script, app = APP_ROOT / "pages" / "shell" / "serve.py", APP_ROOT / "app.py"
    # -P keeps the current folder off the import path, where another `core` or `pages` may lie.
    server = [sys.executable, "-P", str(script), "run", str(app), *words]
    if os.name == "posix":
        os.execv(sys.executable, server)  # the server becomes this process, so stopping one stops both
    # Ctrl-C reaches the server too. If it interrupted this process, `call` would kill the server at once.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(server))
