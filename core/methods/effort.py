"""A rough forecast of what a search costs, so that it can be announced or refused before it starts."""

from core.kernels.workers import worker_count
from core.methods.algorithm import SearchSettings

LONG_SECONDS = 45.0
_MEMORY_BYTES = 1.4e9


def core_seconds(settings: SearchSettings) -> float:
    """Seconds on one core, good to a factor of about three. Raises InputError if the search is too large."""
    return settings.algorithm.effort(settings)[0] * settings.start_count


def usable_workers(settings: SearchSettings, workers: int | None = None) -> int:
    """`workers`, or fewer where so many starts at once would need more than 2 GB."""
    fitting = int(_MEMORY_BYTES / max(1, settings.algorithm.effort(settings)[1]))
    return max(1, min(worker_count(workers), fitting, settings.start_count))


def wall_seconds(settings: SearchSettings, workers: int | None = None) -> float:
    return core_seconds(settings) / min(usable_workers(settings, workers), worker_count())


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
