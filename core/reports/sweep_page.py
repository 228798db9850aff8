"""What only the web page of a sweep has: a heat map and a line plot of each main column."""

from collections.abc import Iterator
from itertools import islice, product

import pandas as pd

from core.figures.sweep import heat_map, line_plot
from core.reports.web_page import definitions, plot, tag
from core.studies.sweep.columns import metrics_of
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.summary import axes_of, summarise, views_of
from core.studies.sweep.table import failures
from core.studies.sweep.verdict import verdict

MOST_PICTURES = 24


def further_parts(plan: SweepPlan, table: pd.DataFrame) -> Iterator[str]:
    yield tag("h2", "By other measures")
    yield from (tag("p", sentence) for sentence in [*verdict(plan, table), *failures(table)])
    yield tag(
        "p", "Distances are at unit mean energy. The figures show the mean of the repeats, and their range."
    )
    across = next(iter(axes_of(plan)))
    metrics = [metric for metric in metrics_of(plan) if metric.best or (metric.main and not metric.whole)]
    wanted = list(islice(product(islice(views_of(plan, across), MOST_PICTURES), metrics), MOST_PICTURES + 1))
    for held, metric in sorted(wanted[:MOST_PICTURES], key=lambda pair: metrics.index(pair[1])):
        if not (grid := summarise(plan, table, metric, across, held)).empty:
            left = plot(heat_map(grid), f"A heat map of {grid.title} over {across}")
            yield f"<figure>{left}{plot(line_plot(grid), f'{grid.title} against {across}')}</figure>"
    if len(wanted) > MOST_PICTURES:
        yield tag("p", f"These are the first {MOST_PICTURES} pictures; the Sweep page draws any other.")
    yield tag("h2", "What the columns mean")
    yield definitions((metric.title, metric.meaning) for metric in metrics_of(plan))
