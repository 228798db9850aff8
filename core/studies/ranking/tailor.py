"""A new design for exactly the link of a ranking."""

import threading
from collections.abc import Callable
from dataclasses import replace

from core.methods.direct.methods import BestBer
from core.methods.gmi.method import BestGmi
from core.methods.multistart import optimise
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation
from core.studies.ranking.needs import Scenario, needed_db
from core.studies.ranking.table import Ranking


def settings_for(scenario: Scenario) -> DesignSettings:
    """The `gmi` method for a link with a code, and the `ber` method for one without.

    >>> settings = settings_for(Scenario(k=2, m=8, rice_factor=5, code_rate=0.5))
    >>> settings.method, settings.channel, settings.rice_factor
    ('gmi', 'rician', 5.0)
    """
    channel = scenario.channel
    settings = DesignSettings(
        k=scenario.k, m=scenario.m, method=BestBer.name, channel=channel.name, **channel.settings
    )
    rate = scenario.code_rate
    return settings if rate is None else replace(settings, method=BestGmi.name, code_rate=rate)


def design_for(
    ranking: Ranking,
    *,
    workers: int | None = None,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> Constellation:
    """The better of a fresh search and a search from the best design so far, and so never worse than that."""
    settings, found = settings_for(ranking.scenario), list[Constellation]()

    for start in (ranking.entries[0].design, None):
        result = optimise(
            settings,
            workers=workers,
            progress=lambda run: progress((len(found) + run.fraction) / 2) if progress else None,
            cancel=cancel,
            start_from=start,
        )
        found.append(result.design)
    return min(found, key=lambda design: needed_db(design, ranking.scenario))
