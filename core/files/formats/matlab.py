"""MATLAB's .mat: versions 4 to 7.3 in, version 5 out.

SciPy's and HDF5's parsers are compiled code that a damaged file can crash or hang, so they run in a
child process. It stays for the next file, and ends when this process does.
"""

import atexit
import io
import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

import core
from core.files.about import ABOUT, about_text, variable_name
from core.files.contents import Contents
from core.files.formats.format import File, Format
from core.files.formats.matlab_hdf5 import is_hdf5
from core.files.formats.pipes import receive, send
from core.files.guards import damaged
from core.files.matrix import Array
from core.files.options import Account
from core.model.constellation import Design
from core.model.errors import InputError

PATIENCE_SECONDS = 20.0


class _Parser:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._child: subprocess.Popen[bytes] | None = None
        atexit.register(self.stop)

    def parse(self, data: bytes) -> Contents:
        with self._lock:
            if self._child is None or self._child.poll() is not None:
                self.stop()
                self._child = _start()
            watchdog = threading.Timer(PATIENCE_SECONDS, self._child.kill)
            watchdog.start()
            try:
                answer, arrays = _exchange(self._child, data)
            except BaseException as error:  # after Ctrl-C too, or the next file would get this one's answer
                self.stop()
                if isinstance(error, OSError | EOFError | ValueError):
                    raise damaged("MATLAB") from error
                raise
            finally:
                watchdog.cancel()
        if "error" in answer:
            raise InputError(answer["error"])
        return Contents(dict(zip(answer["names"], arrays, strict=True)), answer["about"])

    def stop(self) -> None:
        child, self._child = self._child, None
        if child is not None:
            child.kill()
            with suppress(OSError), child:
                pass  # leaving the block closes the pipes and waits


def _start() -> "subprocess.Popen[bytes]":
    folders = [str(Path(core.__file__).parent.parent), *filter(None, sys.path)]
    child = subprocess.Popen(
        [sys.executable, "-P", "-m", "core.files.formats.matlab_parser"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(folders), "OPENBLAS_NUM_THREADS": "1"},
    )
    assert child.stdout
    try:
        receive(child.stdout)  # the greeting: a slow start is not counted against the file
    except EOFError as error:
        child.communicate()
        raise InputError("The MATLAB reader did not start; check that SciPy is installed.") from error
    return child


def _exchange(child: "subprocess.Popen[bytes]", data: bytes) -> tuple[dict[str, Any], list[Array]]:
    assert child.stdin and child.stdout
    send(child.stdin, data)
    answer = json.loads(receive(child.stdout))
    arrays = [np.load(io.BytesIO(receive(child.stdout)), allow_pickle=False) for _ in answer.get("names", ())]
    return answer, arrays


_PARSER = _Parser()


def _recognises(file: File) -> bool:
    """Version 4 has no signature, so it is known by its suffix and by not being text."""
    data = file.data
    version_5 = data.startswith(b"MATLAB") and data[126:128] in (b"IM", b"MI")
    named = file.suffix == ".mat" and (data.startswith(b"MATLAB") or (b"\0\0" in data and not file.start))
    return version_5 or is_hdf5(data) or named


def _read(file: File, account: Account) -> Contents:
    return _PARSER.parse(file.data)


def _write(design: Design) -> bytes:
    from scipy.io import savemat

    stream = io.BytesIO()
    savemat(stream, {variable_name(design): design.points, ABOUT: about_text(design)})
    return stream.getvalue()


MAT = Format(
    name="mat",
    title="MATLAB data",
    suffix=".mat",
    mime="application/x-matlab-data",
    recognises=_recognises,
    read=_read,
    write=_write,
)
