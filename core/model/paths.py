"""Where the product's own files are, and where the user's go."""

import os
from pathlib import Path

from platformdirs import user_data_path

_PACKAGE = Path(__file__).resolve().parents[1]

APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
"""Holds app.py, pages/ and data/: inside the package when installed from a wheel, else the checkout."""

DATA = APP_ROOT / "data"


def user_home() -> Path:
    """The folder for saved designs and sweeps; CONLAB_HOME overrides it."""
    chosen = os.environ.get("CONLAB_HOME")
    return Path(chosen).expanduser() if chosen else user_data_path("constellation-lab", appauthor=False)
