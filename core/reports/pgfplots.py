"""A figure as a `tikzpicture` for pgfplots, set in the document's own type."""

import math
from collections.abc import Iterator, Sequence

from core.files.formats.latex import escaped
from core.reports.axes import Axis, Maths
from core.reports.marks import SYMBOLS, Colour, Series, Text
from core.reports.paper import TYPE
from core.reports.sheet import LEGEND_TYPE, Plot, Sheet


def _text(text: str) -> str:
    if not isinstance(text, Maths):
        return escaped(text)
    return "$".join(part if n % 2 else escaped(part) for n, part in enumerate(text.split("$")))


def _lines(lines: Sequence[str]) -> str:
    return r"\\".join(map(_text, lines))


def _font(size: float) -> str:
    return rf"font=\fontsize{{{size:g}}}{{{1.17 * size:.1f}}}\selectfont"


def _colour(colour: Colour) -> str:
    return "color={{rgb,255:red,{};green,{};blue,{}}}".format(*(round(255 * part) for part in colour))


def _look(series: Series) -> str:
    options = [_colour(series.colour), f"line width={series.width:g}pt" if series.width else "only marks"]
    if series.dash:
        parts = (f"{'off' if n % 2 else 'on'} {length:g}pt" for n, length in enumerate(series.dash))
        options.append(f"dash pattern={' '.join(parts)}")
    if series.steps:
        options.append("const plot")
    if not series.symbol:
        return ", ".join([*options, "mark=none"])
    size = series.size * (0.62 if series.symbol[0] in "td" else 0.43 if series.symbol == "square" else 0.5)
    turned = ", rotate=180" if series.symbol == "triangle-down" else ""
    mark = f"mark={SYMBOLS[series.symbol][1 if series.hollow else 2]}, mark size={size:.1f}pt"
    return ", ".join([*options, mark, f"mark options={{solid, line width=0.6pt{turned}}}"])


def _series(series: Series) -> str:
    points = [
        f"({x:.8g},{y:.8g})" if math.isfinite(x + y) else "(nan,nan)"
        for x, y in zip(series.x, series.y, strict=True)
    ]
    look = f"{_colour(series.colour)}, fill, draw=none" if series.filled else _look(series)
    if series.bars is not None:
        ends = (f" -= (0,{below:.4g}) += (0,{above:.4g})" for below, above in series.bars.T)
        points = [point + end for point, end in zip(points, ends, strict=True)]
        look += ", error bars/.cd, y dir=both, y explicit, error mark=none, error bar style={solid, thin}"
    points = [
        p
        for n, p in enumerate(points)
        if "nan" not in p or (series.width and n and "nan" not in points[n - 1])
    ]
    rows = "\n".join("  " + " ".join(points[first : first + 4]) for first in range(0, len(points), 4))
    return f"\\addplot[forget plot, {look}] coordinates {{\n{rows}}};"


def _node(text: Text) -> str:
    up, across = ("", "south", "north")[int(text.side.imag)], ("", "west", "east")[int(text.side.real)]
    anchor = f"{up} {across}".strip() or "center"
    place, shift = (
        f"(axis cs:{text.x:.8g},{text.y:.8g})",
        f"++({text.offset.real:.1f}pt,{text.offset.imag:.1f}pt)",
    )
    colour = _colour(text.colour).replace("color", "text")
    look = f"anchor={anchor}, inner sep=0.3pt, {colour}, {_font(text.size)}"
    if text.leader:
        return rf"\draw[gray, very thin] {place} -- {shift} node[{look}, fill=white] {{{_text(text.words)}}};"
    return rf"\path {place} {shift} node[{look}] {{{_text(text.words)}}};"


def _axis(name: str, axis: Axis) -> Iterator[str]:
    low, high = sorted((axis.low, axis.high))
    yield f"{name}mode={'log' if axis.log else 'normal'}, {name}min={low:.8g}, {name}max={high:.8g}"
    yield f"{name} dir={'reverse' if axis.low > axis.high else 'normal'}, {name}label={{{_text(axis.label)}}}"
    yield (
        f"{name}tick={{{','.join(f'{value:.8g}' for value in axis.ticks)}}}"
        if axis.ticks
        else rf"{name}tick=\empty"
    )
    yield f"{name}ticklabels={{{','.join(f'{{{_text(text)}}}' for text in axis.ticks.values())}}}"


def _plot(sheet: Sheet, plot: Plot, legend: bool) -> Iterator[str]:
    left, top, width, height = plot.box
    options = [
        *_axis("x", plot.x),
        *_axis("y", plot.y),
        f"at={{({left:.1f}pt,{-top:.1f}pt)}}, anchor=north west, scale only axis",
        f"width={width:.1f}pt, height={height:.1f}pt",
        f"title={{{_lines(plot.title)}}}, title style={{align=center, inner sep=0pt, yshift=-3pt}}",
        "label style={inner sep=1pt}, xlabel near ticks, ylabel near ticks, tick label style={inner sep=2pt}",
        "grid=major, grid style={black!13, very thin}, major tick length=2.5pt, scaled ticks=false",
        "unbounded coords=jump, clip mode=individual",
    ]
    if legend:
        at = (sheet.width / 2 - left) / width, (top + height - sheet.legend_top) / height
        options += [
            f"legend columns={sheet.legend_columns}, legend cell align=left",
            f"legend style={{at={{({at[0]:.3f},{at[1]:.3f})}}, anchor=north, draw=none",
            "  fill=none, inner sep=1pt",
            f"  {_font(LEGEND_TYPE)}, nodes={{align=left, inner xsep=3pt, inner ysep=1pt}}}}",
        ]
    yield "\\begin{axis}[\n  " + ",\n  ".join(options) + "]"
    yield from map(_series, plot.series)
    yield from map(_node, plot.texts)
    for lines, series in sheet.legend if legend else ():
        sample = _look(series) if series.width or series.symbol else "empty legend"
        yield rf"\addlegendimage{{{sample}}}\addlegendentry{{{_lines(lines)}}}"
    yield r"\end{axis}"


def picture(sheet: Sheet) -> str:
    lines = [rf"\begin{{tikzpicture}}[{_font(TYPE)}]"]
    if sheet.heading:
        place = f"({sheet.width / 2:g}pt,0pt)"
        lines.append(
            rf"\node[anchor=north, align=center, inner sep=1pt] at {place} {{{_lines(sheet.heading)}}};"
        )
    for plot in sheet.plots:
        lines += _plot(sheet, plot, bool(sheet.legend) and plot is sheet.plots[-1])
    return "\n".join([*lines, r"\end{tikzpicture}%", ""])
