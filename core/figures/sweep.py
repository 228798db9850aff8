"""A sweep's grid as a heat map or as lines. The page and the report both give these figures to Plotly."""

from typing import Any

from core.studies.sweep.summary import Grid

Figure = dict[str, Any]

_HEIGHT = 265
_MOST_TEXT_COLUMNS = 10
_MOST_RANGE_COLUMNS = 6
_SYMBOLS = ("circle", "diamond", "square", "triangle-up", "star", "cross", "triangle-down", "x")
_DASHES = ("solid", "dash", "dot")


def _hover(grid: Grid, line: int, column: int) -> str:
    mean, spread = grid.cell(line, column)
    place = f"{grid.lines[line]}<br>{grid.across}: {grid.columns[column]}"
    over = f"the mean of {count:.0f} repeats" if (count := grid.seeds[line, column]) > 1 else "one run"
    return f"{place}<br>{grid.metric.title}: {mean}, {over}" + (f"<br>Range: {spread}" if spread else "")


def _layout(grid: Grid, height: int, **yaxis: Any) -> dict[str, Any]:
    across = {
        "title": {"text": grid.across, "standoff": 6},
        "type": "category",
        "categoryarray": grid.columns,
    }
    return {
        "height": height,
        "margin": {"l": 60, "r": 15, "t": 35, "b": 45},
        "font": {"size": 14},
        "title": {"text": f"<b>{grid.title}</b>", "font": {"size": 14}},
        "hovermode": "closest",
        "xaxis": across | {"showgrid": False, "zeroline": False, "automargin": True},
        "yaxis": {"zeroline": False, "automargin": True} | yaxis,
    }


def heat_map(grid: Grid) -> Figure:
    lines, columns = range(len(grid.lines)), range(len(grid.columns))
    cells = [[grid.cell(line, column) for column in columns] for line in lines]
    roomy = len(columns) <= _MOST_RANGE_COLUMNS
    trace = {
        "type": "heatmap",
        "x": grid.columns,
        "y": grid.lines,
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
    height = min(1500, max(_HEIGHT, 80 + 34 * len(lines)))
    return {
        "data": [trace],
        "layout": _layout(grid, height, type="category", autorange="reversed", showgrid=False),
    }


def _look(line: int, bars: bool) -> dict[str, Any]:
    """Neighbouring lines differ in their dashes and markers, so that equal results do not hide each other."""
    if bars:
        return {"type": "bar"}
    marker = {"symbol": _SYMBOLS[line % len(_SYMBOLS)] + "-open" * (line % 2), "size": 10 + 3 * (line % 2)}
    dashes = {"width": 2.5, "dash": _DASHES[line % len(_DASHES)]}
    return {"type": "scatter", "mode": "lines+markers", "marker": marker, "line": dashes}


def line_plot(grid: Grid) -> Figure:
    """Methods and graphs have no order, so across them it draws bars."""
    traces = [
        {
            "x": grid.columns,
            "y": mean,
            "name": grid.lines[line],
            "error_y": {"symmetric": False, "array": above, "arrayminus": below, "width": 6},
            "hovertext": [_hover(grid, line, column) for column in range(len(grid.columns))],
            "hoverinfo": "text",
            **_look(line, bars=grid.across in ("Method", "Graph")),
        }
        for line, (mean, below, above) in enumerate(zip(*grid.curves, strict=True))
    ]
    scale: dict[str, Any] = {"rangemode": "tozero" if grid.flat else "normal"}
    if grid.log:
        scale = {"type": "log", "exponentformat": "power", "minorloglabels": "complete", "nticks": 6}
    layout = _layout(grid, _HEIGHT, title={"text": grid.metric.title, "standoff": 6}, **scale)
    return {"data": traces, "layout": layout | {"showlegend": len(traces) > 1 or grid.across != "Method"}}
