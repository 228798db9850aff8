"""The cost of a joint search, so that it can be announced or refused before it starts."""

from core.kernels.workers import worker_count
from core.methods.joint.settings import CodebookSettings

_MEMORY_BYTES = 1.4e9


def check_size(settings: CodebookSettings) -> None:
    """Raise `InputError` for a search that is too large."""
    settings.objective.effort(settings)


def usable_workers(settings: CodebookSettings, workers: int | None = None) -> int:
    """`workers`, or fewer where so many starts at once would need more than 2 GB."""
    fitting = int(_MEMORY_BYTES / settings.objective.effort(settings)[1])
    return max(1, min(worker_count(workers), fitting, settings.start_count))


def core_seconds(settings: CodebookSettings) -> float:
    """Seconds on one core of a recent machine, good to a factor of about three."""
    return settings.start_count * (1 + settings.hops) * settings.objective.effort(settings)[0]


def wall_seconds(settings: CodebookSettings, workers: int | None = None) -> float:
    return core_seconds(settings) / min(usable_workers(settings, workers), worker_count())
