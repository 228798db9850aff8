"""A rough forecast of how long a design takes, so that a long wait can be announced first."""

from core.kernels.workers import worker_count
from core.methods.settings import CCCP_METHODS, DesignSettings

LONG_SECONDS = 45.0
_ENGINE_FACTOR = {"fast": 1, "ecos": 90, "clarabel": 120, "osqp": 90}
_HOP_FACTOR = {"med": 0.6, "mpd": 1.2, "ber": 1.2}


def core_seconds(settings: DesignSettings) -> float:
    """Seconds on one core of a recent machine, good to a factor of about three."""
    size = settings.k**0.8 * settings.m**2
    if settings.method in CCCP_METHODS:
        one = 4e-4 + 4e-6 * size**1.25 * (0.4 if settings.method == "beko" else 1)
        one *= _ENGINE_FACTOR[settings.engine] * min(settings.max_iterations, 300) / 100
    else:
        one = (
            (4e-4 + 6e-6 * size)
            * _HOP_FACTOR[settings.method]
            * (settings.hops + 2)
            * (1.5 if settings.floor else 1)
        )
    return settings.start_count * one


def wall_seconds(settings: DesignSettings, workers: int | None = None) -> float:
    return core_seconds(settings) / min(worker_count(workers), worker_count(), settings.start_count)


def describe_seconds(seconds: float) -> str:
    """
    >>> describe_seconds(0.2), describe_seconds(42), describe_seconds(400)
    ('under a second', 'about 42 seconds', 'about 7 minutes')
    """
    if seconds < 1.5:
        return "under a second" if seconds < 1 else "about a second"
    for unit, length, most in (("seconds", 1, 90), ("minutes", 60, 90), ("hours", 3600, 48)):
        if seconds < most * length:
            return f"about {round(seconds / length)} {unit}"
    return f"about {round(seconds / 86400):,} days"
