"""A result with all that a reader needs, as a file of any kind."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from core.figures.panels import Panels
from core.files.names import safe_filename
from core.files.tables import csv_bytes, rows_of, workbook_bytes
from core.model.errors import InputError
from core.reports import web_page as web
from core.reports.citations import bibtex
from core.reports.latex_table import (
    fitting_columns,
    latex_table,
    number_form,
    page_columns_needed,
    shared_values,
)
from core.reports.origin import Origin, names_its_size
from core.reports.paper import Look

if TYPE_CHECKING:
    import pandas

TABLE_FORMATS = {".xlsx": "Excel workbook", ".csv": "CSV", ".tex": "LaTeX table"}
FIGURE_FORMATS = {".pdf": "PDF", ".pgf.tex": "pgfplots"}
FORMATS = FIGURE_FORMATS | TABLE_FORMATS | {".html": "Web page", ".bib": "BibTeX"}
ABOUT = "About"


def suffix_of(filename: str, offered: Sequence[str] = tuple(FORMATS)) -> str:
    """The ending that chooses the format.

    >>> suffix_of("a.PGF.tex"), suffix_of("a.tex")
    ('.pgf.tex', '.tex')
    """
    suffix = next((end for end in [*FORMATS, *offered] if filename.lower().endswith(end)), None)
    if suffix not in offered:
        raise InputError(f"The output file must end in {', '.join(offered)}, not {filename!r:.60}.")
    return str(suffix)


def _value_text(value: Any) -> str:
    return "–" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)


def _texts(rows: Sequence[Sequence[Any]]) -> list[tuple[str, ...]]:
    """A table's cells as text, with even digits in each column."""
    columns = []
    for name, *values in zip(*rows, strict=True):
        numbers = [value for value in values if isinstance(value, float)]
        form = number_form(name, numbers) if numbers else ""
        columns.append([name, *(format(v, form) if isinstance(v, float) else _value_text(v) for v in values)])
    return [*zip(*columns, strict=True)]


def _comments(lines: Sequence[str]) -> str:
    return "".join(f"% {' '.join(line.splitlines())}\n" for line in lines)


@dataclass(frozen=True, eq=False)
class Report:
    """A result to send.

    Parameters
    ----------
    name : what it is, for the name of its file.
    table : all its rows, with numbers as numbers and each unit in its heading. None for a figure alone.
    summary : the few rows that answer the question, if `table` is more than that.
    sentences : the answer in words.
    origin : what it was made from.
    figure : its figure, if it has one.
    heading : a line above the printed figure.
    note : what a reader of the LaTeX table alone must know, such as the target of its Eb/N0.
    more : gives further parts for the web page alone, as the functions of `web_page` make them.
    """

    name: str
    table: "pandas.DataFrame | None" = None
    summary: "pandas.DataFrame | None" = None
    sentences: Sequence[str] = ()
    origin: Origin = field(default_factory=Origin)
    figure: Panels | None = None
    heading: str = ""
    note: str = ""
    more: Callable[[], Iterable[str]] = tuple

    @property
    def suffixes(self) -> list[str]:
        """The kinds of file that it can become."""
        tables = [*TABLE_FORMATS, ".html"] if self.table is not None else ()
        return [*(FIGURE_FORMATS if self.figure else ()), *tables, ".bib"]

    @property
    def frames(self) -> list["pandas.DataFrame"]:
        """The summary, if there is one, and then the table."""
        return [frame for frame in (self.summary, self.table) if frame is not None]

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(str(name) for frame in self.frames for name in frame.columns))

    def filename(self, suffix: str) -> str:
        return safe_filename(self.name, suffix)

    def _chosen(self, look: Look) -> list["pandas.DataFrame"]:
        """The frames with the chosen columns. One that has none of them stays whole."""
        if unknown := [name for name in look.columns if name not in self.columns]:
            raise InputError(
                f"There is no column {unknown[0]!r:.60}; the columns are {'; '.join(self.columns)}."
            )
        frames = [frame.rename(columns=str) for frame in self.frames]
        return [frame[[name for name in look.columns if name in frame] or frame.columns] for frame in frames]

    def printed_rows(self, look: Look) -> list[list[Any]]:
        """The rows of the LaTeX table: the summary, unless only the whole table has the chosen columns."""
        frames = self._chosen(look)
        frame = max(frames, key=lambda frame: len(set(look.columns) & set(frame.columns)))
        return rows_of(frame if look.columns else frame[fitting_columns(rows_of(frame), look.width)])

    def _latex(self, look: Look) -> str:
        rows = self.printed_rows(look)
        shared = {} if look.columns else shared_values(rows_of(self.frames[0]))
        same = [
            f"{name}{': ' if isinstance(value, str) else ' = '}{_value_text(value)}."
            for name, value in shared.items()
            if value not in (None, "")
        ]
        needs = page_columns_needed(rows)
        advice = {1: "It fits one column of IEEEtran.", 2: "It needs both columns, as in table*."}
        fit = advice[max(needs, look.width)] if needs else "It is wider than a page; choose fewer columns."
        note = " ".join(filter(None, [self.note, *same]))
        return _comments([f"Put this inside a table environment. {fit}"]) + latex_table(
            rows, look.width, note
        )

    def _csv(self, look: Look, lines: Sequence[str]) -> bytes:
        """It stays one plain table, which scripts can read; the words about it fill a last column."""
        frames = self._chosen(look)
        table = frames[-1]
        if len(frames) > 1:
            header, *rows = rows_of(frames[0])
            cells = (
                [f"{a} {_value_text(b)}" for a, b in zip(header, row, strict=True) if b is not None]
                for row in rows
            )
            count = len(self.sentences)
            lines = [*lines[:count], *(f"Summary: {', '.join(own)}" for own in cells), *lines[count:]]
        last = max(0, len(table) - 1)
        about = [*lines[:last], " | ".join(lines[last:]), *[""] * len(table)]
        return csv_bytes(table.assign(**{ABOUT: about[: len(table)]}))

    def _web_page(self, about: Sequence[tuple[str, str]]) -> bytes:
        parts = [web.tag("h1", self.name), *(web.tag("p", sentence) for sentence in self.sentences)]
        if self.figure:
            parts.append(web.plot(self.figure, self.heading or self.name))
        titles = ("Summary", "All rows") if len(self.frames) > 1 else ("Table",)
        for title, frame in zip(titles, self.frames, strict=True):
            parts += [web.tag("h2", title), web.table(_texts(rows_of(frame)), title)]
            if frame is self.frames[0]:
                parts += [web.tag("p", self.note), *self.more()]
        return web.web_page(self.name, [*parts, web.tag("h2", "Settings"), web.definitions(about)])

    def to_bytes(self, suffix: str, look: Look | None = None) -> bytes:
        suffix, look = suffix_of(suffix, self.suffixes), look or Look()
        about = self.origin.rows(self.filename(suffix), look.flags)
        lines = [*self.sentences, *(f"{name}: {value}" for name, value in about)]
        if suffix == ".html":
            return self._web_page(about)
        if suffix in FIGURE_FORMATS:
            from core.reports import pdf, pgfplots, sheet  # Matplotlib is slow to import

            assert self.figure
            laid_out = sheet.lay_out(self.figure, look, self.heading)
            if suffix == ".pdf":
                return pdf.picture(laid_out, "pdf", self.name, lines)
            text = _comments([*lines, r"It needs \usepackage{pgfplots}."]) + pgfplots.picture(laid_out)
        elif suffix == ".xlsx":
            import pandas  # slow to import

            frames = self._chosen(look)
            found = [("Result", sentence) for sentence in [*self.sentences, self.note] if sentence]
            settings = pandas.DataFrame([*found, *about], columns=["Setting", "Value"])
            return workbook_bytes({"Summary": frames[0], "Runs": frames[-1], "Settings": settings})
        elif suffix == ".csv":
            return self._csv(look, lines)
        else:
            text = bibtex(self.origin) if suffix == ".bib" else _comments(lines) + self._latex(look)
        return text.encode(errors="replace")


def figure_report(panels: Panels, name: str, origin: Origin) -> Report:
    """A figure alone. Its file's name gives the size and λ, and so does a heading unless the legend does."""
    designs, subject = origin.designs, origin.subject
    if len(designs) == 1 and designs[0].name in name:
        name = name.replace(designs[0].name, subject)
    elif designs and not names_its_size(designs[0], name):
        name = f"{name}, {subject}"
    listed = {trace.get("legendgroup") for trace in panels.data if trace["showlegend"]}
    told = designs and all(
        design.name in listed and names_its_size(design, design.name) for design in designs
    )
    return Report(name, origin=origin, figure=panels, heading="" if told else name)
