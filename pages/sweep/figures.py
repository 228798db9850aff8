"""A sweep's grid as a heat map or as lines."""

from itertools import cycle

from core.studies.sweep.summary import Grid
from pages.figures.plot import LOG_AXIS, Panels
from pages.figures.styles import STYLES

_MOST_TEXT_COLUMNS = 10
_MOST_RANGE_COLUMNS = 6
_HEIGHT = 265


def _hover(grid: Grid, line: int, column: int) -> str:
    mean, spread = grid.cell(line, column)
    place = f"{grid.lines[line]}<br>{grid.across}: {grid.columns[column]}"
    over = f"over {grid.seeds[line, column]:.0f} seeds" if grid.seeds[line, column] > 1 else "one seed"
    return f"{place}<br>{grid.metric.title}: {mean}, {over}" + (f"<br>Range: {spread}" if spread else "")


def _frame(grid: Grid, height: int, legend: bool = False) -> Panels:
    panels = Panels([1], height, legend=legend)
    panels.x(0).update(type="category", categoryarray=grid.columns, zeroline=False)
    panels.y(0).update(automargin=True, zeroline=False)
    return panels


def heat_map(grid: Grid) -> Panels:
    lines, columns = range(len(grid.lines)), range(len(grid.columns))
    panels = _frame(grid, min(1500, max(_HEIGHT, 34 * len(lines))))
    cells = [[grid.cell(line, column) for column in columns] for line in lines]
    roomy = len(columns) <= _MOST_RANGE_COLUMNS
    panels.add(
        0,
        grid.columns,
        grid.lines,
        type="heatmap",
        z=grid.shades,
        zmin=0,
        zmax=1,
        colorscale=[[0, "#FFF7DC"], [0.5, "#A8DAC8"], [1, "#56A5E0"]],
        colorbar={"tickvals": [0, 1], "ticktext": grid.extremes, "thickness": 14},
        text=[[f"<b>{a}</b><br>{b}" if b and roomy else f"<b>{a}</b>" for a, b in row] for row in cells],
        texttemplate="%{text}" if len(columns) <= _MOST_TEXT_COLUMNS else "",
        textfont={"size": 13, "color": "black"},
        hovertext=[[_hover(grid, line, column) for column in columns] for line in lines],
        hovertemplate="%{hovertext}<extra></extra>",
        hoverongaps=False,
        xgap=2,
        ygap=2,
    ).pop("mode")
    panels.label(0, grid.title, grid.across)
    panels.x(0).update(showgrid=False)
    panels.y(0).update(type="category", autorange="reversed", showgrid=False)
    return panels


def line_plot(grid: Grid) -> Panels:
    panels = _frame(grid, _HEIGHT)
    for line, (mean, below, above, style) in enumerate(zip(*grid.curves, cycle(STYLES), strict=False)):
        panels.add(
            0,
            grid.columns,
            mean,
            mode="markers" if grid.across == "Method" else "lines+markers",
            name=grid.lines[line],
            showlegend=True,
            line={
                "color": style.colour,
                "width": 2.5,
                "dash": ("solid", "dash", "dot")[line // len(STYLES) % 3],
            },
            marker={"symbol": style.symbol, "size": 10, "color": style.colour},
            error_y={"symmetric": False, "array": above, "arrayminus": below, "width": 6},
            hovertext=[_hover(grid, line, column) for column in range(len(grid.columns))],
            hoverinfo="text",
        )
    panels.label(0, grid.title, grid.across, grid.metric.title)
    panels.layout.update(showlegend=True, legend={"font": {"size": 14}})
    if grid.log:
        panels.y(0).update(LOG_AXIS, dtick=None, minorloglabels="complete", nticks=6)
    elif grid.flat:
        panels.y(0).update(rangemode="tozero")
    return panels
