"""Recent work: the designs that the user made or opened, and the pages that showed them."""

import hashlib
import json
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from core.files.design_json import from_document, write_json
from core.model.constellation import Design
from core.store.records import Record, Records

MOST_LISTED = 50
"""Of each of the two groups. Older designs stay on disk for the addresses that name them."""

_KEPT, _PASSING = Records("design", most=2000), Records("passing design", most=200)
_VIEWS = Records("view", most=MOST_LISTED)


class Recent(NamedTuple):
    """A recent design, without its points.

    Parameters
    ----------
    fingerprint, name, shape : those of the design.
    made, used : when it was first and last kept, in seconds since 1970.
    """

    fingerprint: str
    name: str
    shape: tuple[int, ...]
    made: float
    used: float


class View(NamedTuple):
    """A page as it was shown.

    Parameters
    ----------
    address, query : the page, and its settings.
    names : those of its designs.
    used : when it was last shown, in seconds since 1970.
    """

    address: str
    names: list[str]
    query: dict[str, list[str]]
    used: float = 0.0


@lru_cache(maxsize=1024)
def fingerprint(design: Design) -> str:
    """Twelve hexadecimal digits that depend on the points alone.

    >>> from core.model.constellation import Constellation
    >>> fingerprint(Constellation([[1, -1]], "A")) == fingerprint(Constellation([[1, -1]], "B"))
    True
    """
    points = (design.points + 0.0).astype("<c16")  # adding zero turns -0.0 into 0.0
    return hashlib.sha256(repr(points.shape).encode() + points.tobytes()).hexdigest()[:12]


def _key(fingerprint: str, name: str) -> str:
    return fingerprint + json.dumps(name)


def remember(design: Design, passing: bool = False) -> None:
    """Keep a design, or mark it as used now.

    `passing` designs, which sliders make by the dozen, have a group of their own and push no others out.
    """
    key = _key(fingerprint(design), design.name)
    group = _PASSING if passing and not _KEPT.newest(1, key) else _KEPT
    group.put(key, write_json(design), json.dumps(design.points.shape))


def forget(fingerprint: str, name: str) -> None:
    for group in (_KEPT, _PASSING):
        group.drop(_key(fingerprint, name))


def recent_designs() -> list[Recent]:
    """The last used first."""
    found: dict[str, Recent] = {}
    for record in (*_PASSING.newest(MOST_LISTED), *_KEPT.newest(MOST_LISTED)):
        if item := _described(record):
            found[record.key] = item._replace(made=min(item.made, found.get(record.key, item).made))
    return sorted(found.values(), key=lambda item: -item.used)


def recall(wanted: str, name: str = "") -> Design | None:
    """The design with this fingerprint, listed or not; of several, the one called `name`."""
    for group in (_KEPT, _PASSING):
        keys = [record.key for record in group.newest(prefix=wanted)]
        for key in sorted(keys, key=lambda key: key != _key(wanted, name)):
            if (design := _parsed(group.get(key))) and fingerprint(design) == wanted:
                return design
    return None


def remember_view(view: View, parameter: str, before: View | None = None) -> None:
    """Keep a view, in place of any view of that page with the same value of one query parameter.

    It also takes the place of `before`, if it is that view with some designs added or taken out.
    """

    def key(view: View) -> str:
        return json.dumps([view.address, view.query.get(parameter)])

    if before and before.address == view.address and set(before.names) & set(view.names):
        _VIEWS.drop(key(before))
    _VIEWS.put(key(view), b"", json.dumps(view[:3]))


def recent_views() -> list[View]:
    """The last shown first."""
    views = []
    for record in _VIEWS.newest():
        with suppress(ValueError, TypeError):
            address, names, query = json.loads(record.about)
            views.append(View(str(address), [*map(str, names)], dict(query), record.used))
    return views


def _described(record: Record) -> Recent | None:
    try:
        name, shape = json.loads(record.key[12:]), tuple(map(int, json.loads(record.about)))
    except (ValueError, TypeError):
        return None
    return Recent(record.key[:12], str(name), shape, record.made, record.used)


@lru_cache(maxsize=128)
def _parsed(data: bytes | None) -> Design | None:
    """The same object each time, so that what is cached about a design stays cached."""
    try:
        return from_document(json.loads(data or b""))
    except ValueError:
        return None
