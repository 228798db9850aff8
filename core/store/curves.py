"""Simulated counts and computed curves, remembered so that none is computed twice."""

import json
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from core.links.coded import AnyLink
from core.links.curves import BerCurve, BerPoint, BerSettings
from core.store.records import Records, code_version

_COUNTS, _VALUES = Records("counts", most=2000), Records("values", most=10_000)
_MOST_POINTS = 1000

Counted = dict[tuple[float, int, int], BerPoint]
"""Points by their Eb/N0 and by the limits on errors and bits under which they were counted."""


def _key(*parts: object) -> str:
    return repr((code_version("model", "kernels", "channels", "analysis", "links"), *parts))


def _counted(data: bytes | None) -> Counted:
    try:
        return {
            (point["ebn0_db"], errors, bits): BerPoint(**point | {"user_errors": tuple(point["user_errors"])})
            for errors, bits, point in json.loads(data or b"[]")
        }
    except (ValueError, TypeError, KeyError):
        return {}


def remember_curve(curve: BerCurve) -> None:
    """Merge a curve's points into those remembered. Of two counts of one point, the longer stays."""
    settings = curve.settings

    def merged(data: bytes | None) -> bytes:
        counted = _counted(data)
        for point in curve.points:
            place = (point.ebn0_db, settings.min_errors, settings.max_bits)
            counted[place] = max(point, counted.pop(place, point), key=lambda point: point.frames)
        rows = [(errors, bits, asdict(point)) for (_, errors, bits), point in counted.items()]
        return json.dumps(rows[-_MOST_POINTS:]).encode()

    if curve.points:
        _COUNTS.update(_key(curve.link.key, settings.seed), merged)


def recall_curve(link: AnyLink, settings: BerSettings) -> BerCurve:
    """The counts so far of this simulation. Resuming from them gives what a new run would give.

    Counts made under higher limits are left out, since a new run would have ended sooner.
    """
    points: dict[float, BerPoint] = {}
    counted = _counted(_COUNTS.get(_key(link.key, settings.seed)))
    for (ebn0_db, errors, bits), point in sorted(counted.items(), key=lambda row: (row[1].frames, row[0])):
        if errors <= settings.min_errors and bits <= settings.max_bits:
            ended = (errors, bits) == (settings.min_errors, settings.max_bits) and point.stop != "running"
            points[ebn0_db] = point if ended else replace(point, stop="cancelled")
    return BerCurve(
        link=link,
        settings=settings,
        points=tuple(points[value] for value in settings.ebn0_db if value in points),
        expected_seconds=(1e-9,) * len(settings.ebn0_db),
    )


def remember_value(key: Iterable[object], value: Any) -> None:
    """Keep a value that JSON can hold, for as long as the code that simulates stays the same."""
    _VALUES.put(_key(*key), json.dumps(value).encode())


def recall_value(key: Iterable[object]) -> Any:
    """What `remember_value` kept, or None."""
    try:
        return json.loads(_VALUES.get(_key(*key)) or b"null")
    except ValueError:
        return None
