"""A rough forecast of how long a design takes, so that a long wait can be announced first."""

from core.kernels.workers import worker_count
from core.methods.settings import DesignSettings

LONG_SECONDS = 45.0


def core_seconds(settings: DesignSettings) -> float:
    """Seconds on one core of a recent machine, good to a factor of about three."""
    return settings.start_count * settings.algorithm.seconds_per_start(settings)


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
