"""Lays a figure out for print. `pdf` and `pgfplots` draw what this gives, so the two agree."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.figures.error_rates import ARROW, UNSEEN
from core.figures.panels import Panels, Spec, grid
from core.model.errors import InputError
from core.reports.axes import Axis, axis_of
from core.reports.marks import SCALE, Series, Text, ink, line_of, series_of, side_of, texts_of, told_apart
from core.reports.paper import TYPE, WIDTHS, Look, plain_text, width_of, wrapped

LINE, LEGEND_TYPE, SAMPLE = 9.5, 7.5, 26.0
"""In points: the height of a line of text, the legend's type, and the room for a sample of a curve."""

_CROWDED = 0.12  # labels that would cover more of a panel than this are left out


@dataclass(frozen=True)
class Plot:
    """One panel.

    Parameters
    ----------
    box : the left, top, width and height of its frame, in points from the top left of the sheet.
    title : the lines above it.
    x, y : its axes.
    series, texts : what it shows.
    """

    box: tuple[float, float, float, float]
    title: list[str]
    x: Axis
    y: Axis
    series: list[Series]
    texts: list[Text]


@dataclass(frozen=True)
class Sheet:
    """A figure for print, with the legend beneath its panels.

    Parameters
    ----------
    width, height : in points.
    heading : the lines above all panels.
    plots : the panels.
    legend : each entry's lines of text, and its sample.
    legend_top, legend_columns : where the legend begins, in points from the top, and its entries in a row.
    """

    width: float
    height: float
    heading: list[str]
    plots: list[Plot]
    legend: list[tuple[list[str], Series]]
    legend_top: float
    legend_columns: int


def _is_title(note: Spec) -> bool:
    return note.get("y") == 1 and note.get("yanchor") == "bottom" and "domain" in note.get("xref", "")


def _on(panel: int, items: Sequence[Spec], key: str) -> list[Spec]:
    return [item for item in items if item.get(key, "x").split()[0] == (f"x{panel + 1}" if panel else "x")]


def panel_titles(panels: Panels) -> dict[int, str]:
    """The title of each panel that shows anything, by its number from 1."""
    return {
        panel + 1: " ".join(
            plain_text(n["text"]) for n in _on(panel, panels.layout["annotations"], "xref") if _is_title(n)
        )
        for panel in range(panels.count)
        if _on(panel, panels.data, "xaxis")
    }


def main_panels(panels: Panels) -> list[int]:
    """Those that are printed unless the user picks others."""
    return [number for number in panel_titles(panels) if number - 1 not in panels.extra]


def _entries(panels: Panels) -> dict[str, Spec]:
    shown = [trace for trace in panels.data if trace.get("showlegend") and trace.get("name")]
    shown.sort(key=lambda trace: trace.get("legendrank", 1000))
    return {plain_text(trace["name"]): trace for trace in shown if panels.layout["showlegend"]}


def legend_names(panels: Panels) -> list[str]:
    return list(_entries(panels))


def _within(series: Series, x: Axis, y: Axis) -> Series:
    """Without the points that lie far outside the frame, since TeX's lengths end at 16,383 points."""
    shares = np.array([x.share(series.x), y.share(series.y)])
    beyond = np.concatenate([shares < 0, shares > 1])
    padded = np.pad(beyond, ((0, 0), (1, 1)), mode="edge") if beyond.size else beyond
    unseen = beyond & padded[:, :-2] & padded[:, 2:] if series.width and beyond.size else beyond
    gone = unseen.any(axis=0) & (not series.filled)
    xs, ys = (
        np.where(gone, np.nan, axis.at(own.clip(-20, 20))) for axis, own in zip((x, y), shares, strict=True)
    )
    return replace(series, x=xs, y=ys)


def _bars(trace: Spec, place: int, count: int, x: Axis, y: Axis) -> Iterator[Series]:
    for middle, top in zip(x.places(trace["x"]), y.places(trace["y"]), strict=True):
        left, foot = middle - 0.4 + 0.8 * place / count, max(y.low, 0)
        xs = np.array([left, left, left + 0.8 / count, left + 0.8 / count])
        yield Series(xs, np.array([foot, top, top, foot]), _grey(place, count), filled=True)


def _grey(place: int, count: int) -> tuple[float, float, float]:
    shade = round(0.15 + 0.65 * place / max(1, count - 1), 3)
    return shade, shade, shade


def _place(item: Spec, name: str, axis: Axis, on_paper: bool = False) -> float:
    """Plotly gives a note's place on a logarithmic axis as a power of ten, and a shape's as it is."""
    if "domain" in item.get(f"{name[0]}ref", ""):
        return axis.at(item[name])
    return 10 ** item[name] if axis.log and on_paper else float(axis.places([item[name]])[0])


def _shape(shape: Spec, x: Axis, y: Axis) -> Series:
    xs, ys = (
        np.array([_place(shape, f"{n}{end}", axis) for end in "01"]) for n, axis in (("x", x), ("y", y))
    )
    if shape["type"] == "line":
        return line_of(xs, ys, shape["line"])
    return Series(xs[[0, 0, 1, 1]], ys[[0, 1, 1, 0]], (0.88, 0.88, 0.88), filled=True)


def _note(note: Spec, x: Axis, y: Axis) -> Text:
    leader = "ax" in note
    offset = SCALE * (complex(note["ax"], -note["ay"]) if leader else 1j * note.get("yshift", 0))
    side = -side_of(note.get("xanchor", "") + note.get("yanchor", ""))
    places = _place(note, "x", x, True), _place(note, "y", y, True)
    size = 6.5 if leader else 11.0 if note["text"] == ARROW else TYPE
    return Text(
        *places, plain_text(note["text"]), size, ink(note.get("font", {}).get("color")), side, offset, leader
    )


def _cell(panels: Panels, numbers: Sequence[int], width: float) -> tuple[int, bool]:
    """How many panels stand side by side, and whether they are all square."""
    square = all("scaleanchor" in panels.y(number - 1) for number in numbers)
    most = (2 if square or len(numbers) > 3 else 1) if width == WIDTHS[1] else (4 if square else 3)
    return grid(len(numbers), most * 3 // 2 if square and len(numbers) > 8 else most)[0], square


def _legend(
    entries: dict[str, Series], look: Look, width: float
) -> tuple[list[tuple[list[str], Series]], int, float]:
    """The entries, how many fit in a row, and the height."""
    room = width - SAMPLE - 16
    legend = [(wrapped(look.legend.get(name, name), room, LEGEND_TYPE), own) for name, own in entries.items()]
    widths = [
        SAMPLE + 6 + max((width_of(line, LEGEND_TYPE) for line in lines), default=0) for lines, _ in legend
    ]
    counts = range(len(legend), 1, -1)
    across = next((n for n in counts if sum(max(widths[c::n]) for c in range(n)) <= width - 10), 1)
    rows = [legend[first : first + across] for first in range(0, len(legend), across)]
    return legend, across, sum(1.5 + LINE * max(len(lines) for lines, _ in row) for row in rows)


def lay_out(panels: Panels, look: Look, heading: str = "") -> Sheet:
    """The chosen panels at the chosen width, with the user's legend."""
    titles, entries, width = panel_titles(panels), _entries(panels), WIDTHS[look.width]
    numbers = look.panels or main_panels(panels)
    if not numbers or set(numbers) - set(titles):
        raise InputError(f"The figure has the panels {', '.join(map(str, titles)) or 'none yet'}.")
    if unknown := [name for name in look.legend if name not in entries]:
        raise InputError(
            f"The legend has no entry {unknown[0]!r:.60}; it has {'; '.join(entries) or 'none'}."
        )
    owner = {trace.get("legendgroup") or trace["name"]: name for name, trace in entries.items()}

    def entry_of(item: Spec) -> str:
        return owner.get(item.get("legendgroup") or item.get("name"), "")

    def kind_of(item: Spec) -> str:
        return owner.get(UNSEEN if item.get("text") == ARROW else item.get("meta"), "")

    def kept(items: Sequence[Spec]) -> list[Spec]:
        names = [(entry_of(item), kind_of(item)) for item in items]
        return [
            i
            for i, own in zip(items, names, strict=True)
            if all(look.legend.get(n, "?").strip() for n in own)
        ]

    traces = {number: kept(_on(number - 1, panels.data, "xaxis")) for number in numbers}
    notes = {number: kept(_on(number - 1, panels.layout["annotations"], "xref")) for number in numbers}
    drawn = [
        item for number in numbers for item in traces[number] + notes[number] if not item.get("legendrank")
    ]
    used = {entry_of(item) for item in drawn} | {kind_of(item) for item in drawn}
    bars = [trace["name"] for trace in panels.data if trace["type"] == "bar"]
    samples = {name: _sample(trace, panels.data) for name, trace in entries.items() if name in used}
    changes = told_apart(samples)

    across, square = _cell(panels, numbers, width)
    cell = width / across
    head = wrapped(heading if look.heading is None else look.heading, width - 4)
    plots, top = [], LINE * len(head) + (3 if head else 0)
    for first in range(0, len(numbers), across):
        row = numbers[first : first + across]
        lines = [wrapped(titles[number], cell - 24) for number in row]
        top += 4 + LINE * max(map(len, lines))
        for column, (number, title) in enumerate(zip(row, lines, strict=True)):
            own, panel = traces[number], number - 1
            ticks = 7 if cell > 200 else 4
            x = axis_of(panels.x(panel), [value for trace in own for value in trace["x"]], ticks)
            y = axis_of(
                panels.y(panel), [v for trace in own for v in _reach(trace)], min(ticks, 6), bool(bars)
            )
            if square:
                x, y = replace(x, label=x.label or "Real"), replace(y, label="" if column else "Imaginary")
            left = 31 if square else 8 + (LINE + 2 if y.label else 0) + _widest(y)
            across_frame = min(cell - left - 6, 190 if square else width)
            left += (cell - left - 6 - across_frame) / 2
            height = across_frame if "scaleanchor" in panels.y(panel) else min(0.72 * (cell - 40), 190)
            scale = min(SCALE, max(0.36, height / panels.heights[panel])) if square else SCALE
            series = [_shape(shape, x, y) for shape in _on(panel, panels.layout["shapes"], "xref")]
            texts = [_note(note, x, y) for note in notes[number] if not _is_title(note)]
            for trace in own:
                if trace["type"] == "bar":
                    series += _bars(trace, bars.index(trace["name"]), len(bars), x, y)
                    continue
                places, change = (
                    (x.places(trace["x"]), y.places(trace["y"])),
                    changes.get(entry_of(trace), {}),
                )
                series += [_changed(each, change) for each in series_of(trace, *places, scale)]
                labels = list(texts_of(trace, *places, scale))
                covered = sum(width_of(label.words, label.size) * label.size for label in labels)
                texts += (
                    labels if covered < _CROWDED * across_frame * height or trace["mode"] == "text" else []
                )
            series = [
                each for each in (_within(s, x, y) for s in series) if np.isfinite(each.x + each.y).any()
            ]
            texts = [
                t for t in texts if all(-1e-9 <= a.share(v) <= 1 + 1e-9 for a, v in ((x, t.x), (y, t.y)))
            ]
            plots.append(Plot((column * cell + left, top, across_frame, height), title, x, y, series, texts))
        top += max(plot.box[3] + (26 if plot.x.label else 15) for plot in plots[first:])
    legend, columns, height = _legend(
        {n: _changed(s, changes.get(n, {})) for n, s in samples.items()}, look, width
    )
    return Sheet(width, top + height + (5 if legend else 0), head, plots, legend, top, columns)


def _changed(series: Series, change: Spec) -> Series:
    return series if "symbol" in change and not series.symbol else replace(series, **change)


def _sample(trace: Spec, traces: Sequence[Spec]) -> Series:
    """The marker of a legend's entry, with the heaviest line of its group."""
    nowhere, bars = (
        np.full(max(1, len(trace["x"])), np.nan),
        [t["name"] for t in traces if t["type"] == "bar"],
    )
    if trace["type"] == "bar":
        return Series(
            nowhere,
            nowhere,
            _grey(bars.index(trace["name"]), len(bars)),
            symbol="square",
            size=6,
            filled=True,
        )
    group = [
        t
        for t in traces
        if "lines" in t.get("mode", "") and t.get("legendgroup", 0) == trace.get("legendgroup")
    ]
    if group:
        heaviest = max((t.get("line", {}) for t in group), key=lambda line: line.get("width", 2))
        trace = trace | {"mode": f"lines+{trace['mode']}", "line": heaviest}
    found = list(series_of(trace, nowhere, nowhere)) or [Series(nowhere, nowhere)]
    marker = {name: getattr(found[-1], name) for name in ("symbol", "hollow")}
    return replace(found[0], **marker, size=min(found[-1].size, 7.0), bars=None)


def _reach(trace: Spec) -> list[object]:
    """The values of a trace, with the upper ends of its error bars."""
    above = trace.get("error_y", {}).get("array", ())
    return [*trace["y"], *(y + more for y, more in zip(trace["y"], above, strict=False) if y and more)]


def _widest(axis: Axis) -> float:
    texts = (
        re.sub(r"[${}^]", "", text.replace("\\times", "×").replace("-", "−")) for text in axis.ticks.values()
    )
    return max(map(width_of, texts), default=0.0)
