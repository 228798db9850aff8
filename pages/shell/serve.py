"""Starts Streamlit for `conlab app`, which runs this file as a script with Streamlit's own arguments."""

import runpy
import subprocess
import sys
import threading
from importlib import import_module


def _warm_up() -> None:
    """Compile in another process, which leaves this one free to serve pages; then read the result."""
    import_module("core.store.gallery")  # what the first page needs, while the browser is still loading
    import_module("scipy.optimize")  # and what the Design page needs
    subprocess.run([sys.executable, "-P", "-m", "core.cli.warm_up"], check=False, capture_output=True)
    from core.cli.warm_up import warm_up

    warm_up()


if __name__ == "__main__":
    threading.Thread(target=_warm_up, name="conlab-warm-up", daemon=True).start()
    runpy.run_module("streamlit", run_name="__main__")
