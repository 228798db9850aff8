"""The public names of the search: one for a constellation, and one for a codebook."""

import threading
from collections.abc import Callable

from numpy.typing import ArrayLike

from core.methods.driver import search
from core.methods.joint.results import CodebookProgress, CodebookResult
from core.methods.joint.settings import CodebookSettings
from core.methods.results import DesignProgress, DesignResult
from core.methods.settings import DesignSettings
from core.model.constellation import Constellation, Design
from core.model.errors import check_type


def optimise(
    settings: DesignSettings,
    *,
    workers: int | None = None,
    progress: Callable[[DesignProgress], None] | None = None,
    cancel: threading.Event | None = None,
    start_from: Constellation | ArrayLike | None = None,
) -> DesignResult:
    """Design a constellation.

    By default it minimises t − λη by CCCP, where t ≥ ‖c‖, every distance is at least D_E, and every distance
    within one dimension is at least √η.

    Parameters
    ----------
    settings : the size and the method. The same settings give the same design on any number of workers.
    workers : the cores to use; by default all.
    progress : is called from worker threads about ten times a second.
    cancel : setting it ends the search with the best design so far.
    start_from : a design or a K×M array that replaces the random starting points. The result is then never
        worse than it by the method's own measure.

    >>> result = optimise(DesignSettings(k=2, m=4))
    >>> round(result.chosen.med, 3), result.stop.value
    (1.633, 'converged')
    """
    check_type("The settings", settings, DesignSettings, "DesignSettings")
    return search(settings, start_from=start_from, workers=workers, progress=progress, cancel=cancel)


def design_codebook(
    settings: CodebookSettings,
    *,
    start_from: Design | ArrayLike | None = None,
    workers: int | None = None,
    progress: Callable[[CodebookProgress], None] | None = None,
    cancel: threading.Event | None = None,
) -> CodebookResult:
    """Design all users' codebooks together.

    The goal "med" maximises min ‖Σ_j (x_j − x′_j)‖. The others minimise the Eb/N0 at which `multiuser_bound`
    is 10⁻⁵.

    Parameters
    ----------
    settings : the graph, M and the goal.
    start_from : a codebook or a constellation, or the array of either. Every start begins at or near it, and
        the result is never worse than it.
    workers, progress, cancel : as for `optimise`.

    >>> two_users_on_one_resource = CodebookSettings(graph="11", m=2, starts=2)
    >>> round(design_codebook(two_users_on_one_resource).score, 3)
    2.0
    """
    check_type("The settings", settings, CodebookSettings, "CodebookSettings")
    return search(settings, start_from=start_from, workers=workers, progress=progress, cancel=cancel)
