"""A sweep as one HTML file that needs nothing else: Plotly's script is inside it, and it uses no network."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import islice, product

import pandas as pd
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from core.figures.panels import Panels
from core.figures.sweep import heat_map, line_plot
from core.studies.sweep.columns import metrics_of, styles_of
from core.studies.sweep.summary import axes_of, summarise, views_of
from core.studies.sweep.sweep import Sweep
from core.studies.sweep.table import failures, table_of
from core.studies.sweep.verdict import verdict
from core.studies.sweep.wording import description, title

MOST_PICTURES = 24

_DRAW = """for (const plot of document.querySelectorAll("[data-figure]")) {
  const { data, layout } = JSON.parse(plot.dataset.figure);
  Plotly.newPlot(plot, data, layout, { responsive: true, displayModeBar: false });
}"""
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; margin: 2em auto;
  max-width: 76em; padding: 0 1em }
h1 { overflow-wrap: anywhere }
figure { margin: 1em 0; break-inside: avoid; display: flex; flex-wrap: wrap }
figure > div { flex: 1 1 30em; min-width: 0 }
.wide { overflow-x: auto }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: .2em .6em; border-bottom: 1px solid #d8dde4; text-align: right }
td { white-space: nowrap }
th:last-child, td:last-child { text-align: left }
dt { font-weight: 600 }
"""


def report_html(sweep: Sweep) -> bytes:
    plan, table = sweep.plan, table_of(sweep)
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"{_tag('title', title(plan))}<style>{_STYLE}</style></head><body>",
        _tag("h1", title(plan)),
        _tag("p", description(plan)),
        _tag(
            "p", f"{sweep.status()}. Constellation Lab sweep {sweep.id}, {sweep.created:%Y-%m-%d %H:%M} UTC."
        ),
        *(_tag("p", sentence) for sentence in verdict(plan, table)),
        _tag(
            "p",
            "Distances are at unit mean energy. The figures show the mean over the repeats, "
            "with the range from the lowest to the highest.",
        ),
        *_pictures(sweep, table),
        _tag("h2", "All runs"),
        *(_tag("p", sentence) for sentence in failures(table)),
        *_table(sweep, table),
        _tag("h2", "What the columns mean"),
        "<dl>",
        *(_tag("dt", metric.title) + _tag("dd", metric.meaning) for metric in metrics_of(plan)),
        f"</dl><script>{get_plotlyjs()}</script><script>{_DRAW}</script></body></html>\n",
    ]
    return "\n".join(parts).encode(errors="replace")


def _pictures(sweep: Sweep, table: pd.DataFrame) -> Iterator[str]:
    plan, across = sweep.plan, next(iter(axes_of(sweep.plan)))
    metrics = [metric for metric in metrics_of(plan) if metric.best or (metric.main and not metric.whole)]
    wanted = list(islice(product(islice(views_of(plan, across), MOST_PICTURES), metrics), MOST_PICTURES + 1))
    for metric in metrics:
        views = [held for held, each in wanted[:MOST_PICTURES] if each == metric]
        grids = [grid for held in views if not (grid := summarise(plan, table, metric, across, held)).empty]
        if grids:
            yield _tag("h2", metric.title) + _tag("p", metric.meaning)
        for grid in grids:
            label = escape(f"Heat map and line plot of {metric.title} over {across}")
            plots = _plot(heat_map(grid)) + _plot(line_plot(grid))
            yield f'<figure role="img" aria-label="{label}">{plots}</figure>'
    if len(wanted) > MOST_PICTURES:
        yield _tag("p", f"These are the first {MOST_PICTURES} pictures; the Sweep page draws any other.")


def _plot(panels: Panels) -> str:
    return f'<div data-figure="{escape(to_json_plotly(panels.spec))}"></div>'


def _table(sweep: Sweep, table: pd.DataFrame) -> Iterator[str]:
    formats = styles_of(sweep.plan).values()
    yield f'<div class="wide"><table><thead>{_line("th", table.columns)}</thead><tbody>'
    for cells in table.itertuples(index=False):
        yield _line("td", ("" if pd.isna(c) else style % c for style, c in zip(formats, cells, strict=True)))
    yield "</tbody></table></div>"


def _line(name: str, cells: Iterable[str]) -> str:
    return f"<tr>{''.join(_tag(name, cell) for cell in cells)}</tr>"


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"
