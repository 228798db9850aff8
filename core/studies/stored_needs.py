"""The Eb/N0 that a design truly needs. The values of the stored λ curves come with the program.

The Design page therefore opens at once, and before anything is compiled.
"""

import json
from collections.abc import Iterable
from functools import cache

from core.channels import LinkSettings
from core.methods.settings import TARGET_BER
from core.model.constellation import Constellation
from core.model.paths import DATA
from core.store.recent import fingerprint
from core.studies.gains import Decibels

FADING, AWGN = LinkSettings("rayleigh"), LinkSettings("awgn")
_FILE = DATA / "curves" / "needs.json"


@cache
def _stored() -> dict[str, dict[str, list[float]]]:
    """By a design's fingerprint and a channel's name, the Eb/N0 and its margin."""
    return json.loads(_FILE.read_text("utf-8"))


def _computed(design: Constellation, link: LinkSettings) -> Decibels:
    from core.analysis.required import required_ebn0  # a stored design opens without the compiler

    return Decibels(*required_ebn0(design, link, TARGET_BER)[:2])


def power_needed(design: Constellation, link: LinkSettings) -> Decibels:
    """What `required_ebn0` gives for a BER of 1e-5, or for the link's code."""
    stored = _stored().get(fingerprint(design)) if link in (FADING, AWGN) else None
    return Decibels(*stored[link.channel]) if stored else _computed(design, link)


def store_needs(designs: Iterable[Constellation]) -> None:
    """Replace the stored values by those of `designs`."""
    lines = []
    for design in designs:
        needs = {link.channel: _computed(design, link) for link in (FADING, AWGN)}
        values = {name: [round(need.db, 5), round(need.margin_db, 5)] for name, need in needs.items()}
        lines.append(f'"{fingerprint(design)}": {json.dumps(values)}')
    _FILE.write_text("{\n" + ",\n".join(dict.fromkeys(lines)) + "\n}\n", "utf-8")
    _stored.cache_clear()
