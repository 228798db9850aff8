"""Set up Constellation Lab in .venv, then run it.

python start.py            open the dashboard
python start.py test       run the tests; further arguments go to pytest
python start.py ARGUMENTS  run conlab with these arguments
"""

import hashlib
import json
import os
import platform
import re
import signal
import subprocess
import sys
import venv
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "conlab-installed.json"
# Building these from source needs compilers that few users have, and fails only after many minutes.
COMPILED = "clarabel,cvxpy,ecos,h5py,llvmlite,numba,numpy,osqp,pandas,pyarrow,scipy"


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def works(*arguments: str) -> bool:
    try:
        return subprocess.run([str(PYTHON), *arguments], capture_output=True, check=False).returncode == 0
    except OSError:
        return False


def installed_packages() -> "set[str]":
    folders = ("lib/*/site-packages/*.dist-info", "Lib/site-packages/*.dist-info")
    return {path.name for pattern in folders for path in VENV.glob(pattern)}


def why_pip_failed(output: str) -> str:
    """One sentence on the cause that pip's own output points to."""
    if re.search("Retrying|ConnectionError|ProxyError|SSLError|timed out", output):
        return "The packages could not be downloaded. Check the connection and run this again."
    if "No space left" in output:
        return "The disk is full. The installation needs about 1.5 GB."
    if lacking := re.search(r"No matching distribution found for ([\w.-]+)|ResolutionImpossible", output):
        return (
            f"There is no ready-made package of {lacking[1] or 'one dependency'} for Python "
            f"{platform.python_version()} on {platform.system()} ({platform.machine()}). Delete the folder "
            ".venv and run this with an earlier Python, such as 3.12."
        )
    return "The installation failed, for the reason above."


def run_to_end(command: "list[str]", **options: Any) -> int:
    """Ctrl-C reaches the child too, which may need time to save its work, so here it is ignored."""
    previous = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        return subprocess.call(command, **options)
    finally:
        signal.signal(signal.SIGINT, previous)


def install(testing: bool) -> None:
    """Do nothing if the last install was for this folder and these requirements, and is still whole."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    try:
        last = json.loads(STAMP.read_bytes())
        whole = set(last["packages"]) <= installed_packages() and works("-c", "")
        if whole and last["for"] == wanted and last["testing"] >= testing:
            return
    except (OSError, ValueError, KeyError):
        pass
    say("Installing Constellation Lab into .venv. This needs the internet, and takes a few minutes, once.")
    if not works("-m", "pip", "--version"):
        try:
            venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"Cannot create {VENV} ({error}). On Debian or Ubuntu, install python3-venv first.")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    pip += [f"--only-binary={COMPILED}", "--editable", ".[dev]" if testing else "."]
    done = subprocess.run(pip, cwd=ROOT, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        say(done.stdout + done.stderr)
        sys.exit(why_pip_failed(done.stdout + done.stderr))
    STAMP.write_text(
        json.dumps({"for": wanted, "testing": testing, "packages": sorted(installed_packages())})
    )


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is what an older Python meets first)
        sys.exit(f"Constellation Lab needs Python 3.11 or newer, not {sys.version.split()[0]}.")
    testing = arguments[:1] == ["test"]
    install(testing)
    if testing:
        cores = "--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal"
        environment = {**os.environ, "PYTHONUTF8": "1"}  # the tests' own files, whatever the code page
        return run_to_end([str(PYTHON), "-m", "pytest", *cores, *arguments[1:]], cwd=ROOT, env=environment)
    command = [str(PYTHON), "-P", "-m", "core.cli", *arguments]
    if os.name == "posix":
        os.execv(PYTHON, command)  # so that Ctrl-C and a kill reach conlab itself
    return run_to_end(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
