"""The stored sweeps: one folder each, in the user's data folder."""

import re
import secrets
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from core.files.atomic import replace_file, write_atomic
from core.files.decoding import decode
from core.files.design_json import to_json
from core.files.guards import check_size
from core.files.json_data import parse_json
from core.model.errors import InputError
from core.model.paths import DATA, user_home
from core.store.library import Damaged, move_aside
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.sweep import Sweep

FORMAT = "constellation-lab-sweep/1"
EXAMPLE = "example"
"""The id of the finished sweep that comes with the program."""

_PLAN = "plan.json"
_BIN = "deleted"

# A sweep remembers how far it has read its rows, so it is kept for as long as its plan file is the same.
_opened: dict[Path, tuple[tuple[int, ...], Sweep]] = {}


def create_sweep(plan: SweepPlan) -> Sweep:
    now = datetime.now(UTC)
    folder = _folder(f"{now:%Y%m%d-%H%M%S}-{secrets.token_hex(3)}")
    draft = folder.with_name(f".{folder.name}")  # so that nobody sees a folder with no plan
    document = {"format": FORMAT, "created": now.isoformat(), **plan.to_document()}
    try:
        draft.mkdir(parents=True)
        write_atomic(draft / _PLAN, to_json(document).encode())
        replace_file(draft, folder)
    except OSError as error:
        raise InputError(f"Cannot store a sweep in {folder.parent}: {error.strerror}.") from error
    return open_sweep(folder.name)


def open_sweep(id: str) -> Sweep:
    return _open(DATA / "sweeps" / id if id == EXAMPLE else _folder(id))


def _open(folder: Path) -> Sweep:
    id = folder.name
    try:
        if not folder.is_dir():
            raise _missing(id)
        status = (folder / _PLAN).stat()
        state = (status.st_ino, status.st_size, status.st_mtime_ns)
        known = _opened.get(folder)
        if known is None or known[0] != state:
            known = _opened[folder] = state, _read(folder, status.st_size)
    except OSError as error:
        raise InputError(f"The sweep {id} cannot be opened: {_PLAN}: {error.strerror}.") from error
    return known[1]


def list_sweeps() -> tuple[list[Sweep], list[Damaged]]:
    """Those that open, newest first, and those that do not, which are left as they are."""
    sweeps, damaged = [], []
    try:
        folders = sorted(path for path in _root().iterdir() if path.is_dir())
    except FileNotFoundError:
        folders = []
    except OSError as error:
        return [], [Damaged(_root(), f"The folder of sweeps cannot be read: {error.strerror}.")]
    for folder in folders:
        if folder.name != _BIN and not folder.name.startswith("."):
            try:
                sweep = open_sweep(folder.name)
                sweep.journal.check_readable()
                sweeps.append(sweep)
            except InputError as error:
                damaged.append(Damaged(folder, str(error)))
    return sorted(sweeps, key=lambda sweep: (sweep.created, sweep.id), reverse=True), damaged


def deleted_sweeps() -> list[Sweep]:
    """Those that `restore_sweep` can bring back, newest first."""
    sweeps = []
    for plan in (_root() / _BIN).glob(f"*/{_PLAN}"):
        with suppress(InputError):
            sweeps.append(_open(plan.parent))
    return sorted(sweeps, key=lambda sweep: sweep.created, reverse=True)


def delete_sweep(id: str) -> bool:
    """Move a sweep, also a damaged one, to `deleted/`. False if it was deleted already."""
    folder, running = _folder(id), False
    with suppress(InputError):
        running = open_sweep(id).is_running()
    if running:
        raise InputError(f"The sweep {id} is running; stop it before deleting it.")
    present = folder.exists()
    _move(id, folder, _root() / _BIN / id)
    _opened.pop(folder, None)
    return present


def restore_sweep(id: str) -> None:
    """Undo `delete_sweep`. Restoring twice is harmless."""
    _move(id, _root() / _BIN / id, _folder(id))


def _move(id: str, old: Path, new: Path) -> None:
    try:
        if not move_aside(old, new):
            raise _missing(id)
    except OSError as error:
        raise InputError(f"Cannot move the sweep {id}: {error.strerror}.") from error


def _root() -> Path:
    return user_home() / "sweeps"


def _folder(id: str) -> Path:
    if id.lower() == _BIN or not re.fullmatch(r"[^./\\:\0][^/\\:\0]{0,99}", id):
        raise _missing(id)
    return _root() / id


def _missing(id: str) -> InputError:
    return InputError(f"There is no sweep {id!r:.60} on this computer; it may have been deleted.")


def _read(folder: Path, size: int) -> Sweep:
    try:
        check_size(size)
        document = parse_json(decode((folder / _PLAN).read_bytes()))
        _check_format(document.get("format") if isinstance(document, dict) else None)
        plan = SweepPlan.from_document(document)
    except InputError as error:
        raise InputError(f"The sweep {folder.name} cannot be opened. {error}") from error
    try:
        created = datetime.fromisoformat(document["created"]).astimezone(UTC)
    except (KeyError, TypeError, ValueError, OverflowError):
        created = datetime.fromtimestamp((folder / _PLAN).stat().st_mtime, UTC)
    return Sweep(folder, plan, created)


def _check_format(declared: object) -> None:
    if declared == FORMAT:
        return
    if version := re.fullmatch(r"constellation-lab-sweep/([2-9]|[1-9][0-9]{1,8})", str(declared)):
        raise InputError(f"It has format version {version[1]}, so update Constellation Lab to open it.")
    raise InputError(f'"format" must be "{FORMAT}", not {declared!r:.40}.')
