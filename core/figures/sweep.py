"""A sweep's decision as a chart, and its grids as heat maps or lines."""

from itertools import count, cycle

import pandas as pd

from core.figures.error_rates import line_look
from core.figures.panels import Panels, Spec, plot_text
from core.figures.styles import GREY, METHOD_STYLES, RING, STYLES, Style, numbered
from core.studies.sweep.decision import BITS, EBN0, LOSS, PAPR, Decision
from core.studies.sweep.summary import Grid

_HEIGHT = 180
_MOST_TEXT_COLUMNS = 10
_MOST_RANGE_COLUMNS = 6
_MOST_LABELS = 12
_DASHES = ("solid", "dash", "dot", "dashdot")


def _hover(grid: Grid, line: int, column: int) -> str:
    mean, spread = grid.cell(line, column)
    place = f"{plot_text(grid.lines[line])}<br>{grid.across}: {plot_text(grid.columns[column])}"
    over = f"the mean of {count:.0f} repeats" if (count := grid.seeds[line, column]) > 1 else "one run"
    return f"{place}<br>{grid.metric.title}: {mean}, {over}" + (f"<br>Range: {spread}" if spread else "")


def _texts(labels: list[str]) -> list[str]:
    """They may hold the names of users' designs."""
    return [plot_text(label, 200) for label in labels]


def _panels(grid: Grid, height: int, legend: bool = False) -> Panels:
    panels = Panels([1], height, legend)
    panels.label(0, plot_text(grid.title, 90), grid.across)
    panels.x(0).update(type="category", categoryarray=_texts(grid.columns), showgrid=False, zeroline=False)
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
    del panels.add(0, _texts(grid.columns), _texts(grid.lines), **trace)["mode"]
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
        panels.add(0, _texts(grid.columns), mean, showlegend=True, hovertext=hover, hoverinfo="text", **look)
    panels.label(0, y=grid.metric.title)
    panels.y(0).update(rangemode="tozero" if grid.flat else "normal", zeroline=False)
    if grid.log:
        panels.y(0).update(type="log", exponentformat="power", minorloglabels="complete", nticks=6)
    return panels


def _about(decision: Decision, designs: pd.DataFrame) -> dict[str, list]:
    """What pointing at a design shows, and the run that a click on it opens."""
    rows = designs[["Run", "case", EBN0, PAPR, LOSS]].itertuples(index=False)
    hover = [
        f"Run {run}: {plot_text(decision.plan.cases[case], 80)}<br>"
        f"Eb/N0 {needed:.2f} dB, PAPR {papr:.2f} dB, loss in AWGN {loss:.2f} dB"
        for run, case, needed, papr, loss in rows
    ]
    return {"hovertext": hover, "customdata": designs["Run"].tolist()}


def _styles(decision: Decision, designs: pd.DataFrame) -> dict[str, Style]:
    """Each method has its usual style, and goals and the user's designs take those that are left."""
    firsts = designs.sort_values("case").drop_duplicates("Method")
    methods = {name: decision.plan.cases[case].method for name, case in firsts[["Method", "case"]].to_numpy()}
    usual = {name: METHOD_STYLES[method] for name, method in methods.items() if method in METHOD_STYLES}
    spare = (numbered(n) for n in count() if n >= len(STYLES) or numbered(n) not in usual.values())
    return {name: usual.get(name) or next(spare) for name in methods}


def _join_best(panels: Panels, decision: Decision, link: int) -> None:
    """A line through the best designs of each K, or of each graph."""
    best, lines = decision.best[decision.best["link"] == link], dict[str, list[tuple[float, float, str]]]()
    for index, bits, needed in best[["case", BITS, EBN0]].sort_values(BITS).itertuples(index=False):
        case = decision.plan.cases[index]
        lines.setdefault(case.graph or f"K = {case.k}", []).append((bits, needed, f"M = {case.m}"))
    for (shape, points), dash in zip(lines.items(), cycle(_DASHES)):
        x, y, _ = map(list, zip(*points, strict=True))
        name, line = f"Best, {plot_text(shape, 20)}", {"color": GREY, "width": 1.5, "dash": dash}
        panels.add(0, x, y, mode="lines", line=line, name=name, showlegend=True, hoverinfo="skip")
        for bits, needed, label in points if len(best) <= _MOST_LABELS else ():
            panels.note(
                0, label, bits, needed, xref="x", yref="y", yanchor="top", yshift=-9, font={"size": 12}
            )


def decision_plot(decision: Decision, link: int = 0) -> Panels:
    """The Eb/N0 that each design needs against its bits per dimension. Hollow designs miss the need."""
    panels, shown = Panels([1], 225, legend=True), decision.on(link).drop_duplicates("case")
    for name, style in _styles(decision, shown).items():
        own = shown[shown["Method"] == name]
        for rows, hollow in ((own[own["shortfall"] == 0], False), (own[own["shortfall"] > 0], True)):
            listed = not any(trace["legendgroup"] == name for trace in panels.data)
            look: Spec = {"marker": style.marker(9, hollow), "name": plot_text(name, 24), "legendgroup": name}
            look |= {"showlegend": listed, "hoverinfo": "text", **_about(decision, rows)}
            if len(rows):
                panels.add(0, rows[BITS].tolist(), rows[EBN0].tolist(), **look)
    _join_best(panels, decision, link)
    if (winner := decision.winner(link)) is not None:
        ring = RING | {"size": 22}
        panels.add(
            0, [winner[BITS]], [winner[EBN0]], marker=ring, name="Winner", showlegend=True, hoverinfo="skip"
        )
    if least := decision.need.min_bits:
        edge = {"color": GREY, "width": 1, "dash": "dot"}
        panels.shape(0, type="line", x0=least, x1=least, y0=0, y1=1, yref="y domain", line=edge)
    if len(shown):  # room for the labels below the lowest designs, and beside the outermost
        for axis, values, before in ((panels.x(0), shown[BITS], 0.08), (panels.y(0), shown[EBN0], 0.15)):
            span = max(values.max() - values.min(), 1)
            axis["range"] = [values.min() - before * span, values.max() + 0.08 * span]
    hollow_note = "; hollow designs miss the need" if shown["shortfall"].any() else ""
    panels.label(0, x=f"Bits per complex dimension{hollow_note}", y="Eb/N0 needed (dB)")
    return panels
