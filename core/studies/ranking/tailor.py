"""A new design for exactly the link of a ranking."""

import threading
from collections.abc import Callable

from core.methods.direct.methods import BestBer
from core.methods.gmi.method import BestGmi
from core.methods.multistart import optimise
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation, Design, as_constellation
from core.studies.ranking.table import Ranking, rank


def settings_for(ranking: Ranking) -> DesignSettings:
    """The `gmi` method for a link with a code, and the `ber` method for one without."""
    (k, m), link = ranking.designs[0].points.shape, ranking.link
    return DesignSettings(k=k, m=m, method=(BestGmi if link.code_rate else BestBer).name, link=link)


def design_for(
    ranking: Ranking,
    *,
    workers: int | None = None,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> Design:
    """The better of a fresh search and a search from the best design so far, and so never worse than that."""
    settings, found = settings_for(ranking), list[Constellation]()

    for start in (as_constellation(ranking.entries[0].design), None):
        result = optimise(
            settings,
            workers=workers,
            progress=lambda run: progress((len(found) + run.fraction) / 2) if progress else None,
            cancel=cancel,
            start_from=start,
        )
        found.append(result.design)
    return rank(found, ranking.link, ranking.target).entries[0].design
