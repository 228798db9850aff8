"""The stated rule by which one start is chosen among many."""

from collections.abc import Sequence

from core.methods.results import Start
from core.methods.settings import FLOOR_ROUNDING, DesignSettings

MED_WINDOW = 0.005

RULES = {
    "cccp": "the largest MPD among the starts within 0.5% of the best MED",
    "beko": "the largest MED, whatever its MPD",
    "med": "the largest MED, whatever its MPD",
    "mpd": "the largest MPD among the starts that meet the MED floor",
    "ber": "the least Eb/N0 needed in fading among the starts that meet the MED floor",
}


def choose(starts: Sequence[Start], settings: DesignSettings) -> Start:
    """The best start by `RULES`; of equals, the first. If none meets the floor, the one that comes
    nearest.
    """
    best_med = max(start.med for start in starts)
    if settings.method == "cccp":
        near = [start for start in starts if start.med >= best_med * (1 - MED_WINDOW)]
        return max(near, key=lambda start: start.mpd)
    allowed = [start for start in starts if start.med >= settings.floor - FLOOR_ROUNDING]
    if settings.method in ("beko", "med") or not allowed:
        return next(start for start in starts if start.med >= best_med * (1 - 1e-7))
    return min(allowed, key=lambda start: start.objective)


def contenders(starts: Sequence[Start], settings: DesignSettings) -> list[Start]:
    """Those that `choose` may still need, whatever starts come later, in their order."""
    if settings.method != "cccp":
        return [choose(starts, settings)]
    least = max(start.med for start in starts) * (1 - MED_WINDOW)
    unbeaten: list[Start] = []
    for start in sorted(starts, key=lambda start: -start.med):
        if start.med >= least and (not unbeaten or start.mpd > unbeaten[-1].mpd):
            unbeaten.append(start)
    return sorted(unbeaten, key=lambda start: start.index)
