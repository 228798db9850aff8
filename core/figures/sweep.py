"""A sweep's grid as a heat map or as lines. The page and the report both give these figures to Plotly."""

from core.figures.error_rates import line_look
from core.figures.panels import Panels
from core.figures.styles import numbered
from core.studies.sweep.summary import Grid

_HEIGHT = 180
_MOST_TEXT_COLUMNS = 10
_MOST_RANGE_COLUMNS = 6


def _hover(grid: Grid, line: int, column: int) -> str:
    mean, spread = grid.cell(line, column)
    place = f"{grid.lines[line]}<br>{grid.across}: {grid.columns[column]}"
    over = f"the mean of {count:.0f} repeats" if (count := grid.seeds[line, column]) > 1 else "one run"
    return f"{place}<br>{grid.metric.title}: {mean}, {over}" + (f"<br>Range: {spread}" if spread else "")


def _panels(grid: Grid, height: int, legend: bool = False) -> Panels:
    panels = Panels([1], height, legend)
    panels.label(0, grid.title, grid.across)
    panels.x(0).update(type="category", categoryarray=grid.columns, showgrid=False, zeroline=False)
    return panels


def heat_map(grid: Grid) -> Panels:
    lines, columns = range(len(grid.lines)), range(len(grid.columns))
    cells = [[grid.cell(line, column) for column in columns] for line in lines]
    roomy = len(columns) <= _MOST_RANGE_COLUMNS
    trace = {
        "type": "heatmap",
        "z": grid.shades,
        "zmin": 0,
        "zmax": 1,
        "colorscale": [[0, "#FFF7DC"], [0.5, "#A8DAC8"], [1, "#56A5E0"]],
        "colorbar": {"tickvals": [0, 1], "ticktext": grid.extremes, "thickness": 14},
        "text": [[f"<b>{a}</b><br>{b}" if b and roomy else f"<b>{a}</b>" for a, b in row] for row in cells],
        "texttemplate": "%{text}" if len(columns) <= _MOST_TEXT_COLUMNS else "",
        "textfont": {"size": 13, "color": "black"},
        "hovertext": [[_hover(grid, line, column) for column in columns] for line in lines],
        "hovertemplate": "%{hovertext}<extra></extra>",
        "hoverongaps": False,
        "xgap": 2,
        "ygap": 2,
    }
    panels = _panels(grid, min(1400, max(_HEIGHT, 34 * len(lines))))
    del panels.add(0, grid.columns, grid.lines, **trace)["mode"]
    panels.y(0).update(type="category", autorange="reversed", showgrid=False, zeroline=False)
    return panels


def line_plot(grid: Grid) -> Panels:
    """Methods and graphs have no order, so across them it draws bars."""
    panels = _panels(grid, _HEIGHT, legend=len(grid.lines) > 1 or grid.across != "Method")
    for line, (mean, below, above) in enumerate(zip(*grid.curves, strict=True)):
        look = line_look(panels, grid.lines[line], numbered(line)) | {"mode": "lines+markers"}
        if grid.across in ("Method", "Graph"):
            look = {"type": "bar", "name": look["name"], "marker": {"color": numbered(line).colour}}
        hover = [_hover(grid, line, column) for column in range(len(grid.columns))]
        look |= {"error_y": {"symmetric": False, "array": above, "arrayminus": below, "width": 6}}
        panels.add(0, grid.columns, mean, showlegend=True, hovertext=hover, hoverinfo="text", **look)
    panels.label(0, y=grid.metric.title)
    panels.y(0).update(rangemode="tozero" if grid.flat else "normal", zeroline=False)
    if grid.log:
        panels.y(0).update(type="log", exponentformat="power", minorloglabels="complete", nticks=6)
    return panels
