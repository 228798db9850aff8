"""The page that tables and figures are made to fit, and what the user chooses for them."""

import html
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from core.model.errors import check_whole

WIDTHS = {1: 250.0, 2: 512.0}
"""Points across one and two columns of IEEEtran, which has 252 and 516."""

TYPE = 8.0
"""The size of the type, in points."""


@dataclass(frozen=True)
class Look:
    """What the user chooses for a file.

    Parameters
    ----------
    width : the columns of the page that a figure or a LaTeX table fills, 1 or 2.
    columns : the headings of the columns to keep. By default LaTeX has those that fit, and others all.
    panels : the figure's panels to keep, counted from 1. By default, its main ones.
    legend : new words for entries of the legend. An empty text leaves that curve out.
    heading : the line above a figure, in place of the usual one.
    """

    width: int = 1
    columns: tuple[str, ...] = ()
    panels: tuple[int, ...] = ()
    legend: Mapping[str, str] = field(default_factory=dict)
    heading: str | None = None

    def __post_init__(self) -> None:
        check_whole("The width in columns", self.width, 1, 2)

    @property
    def flags(self) -> list[str]:
        """The options that give a command these choices."""
        pairs = [
            *([("--width", str(self.width))] if self.width != 1 else []),
            *(("--keep", name) for name in self.columns),
            *(("--panel", str(number)) for number in self.panels),
            *([("--heading", self.heading)] if self.heading is not None else []),
            *(("--legend", old, new) for old, new in self.legend.items()),
        ]
        return [word for pair in pairs for word in pair]


def plain_text(markup: object) -> str:
    """Plotly's text without its tags.

    >>> plain_text("<b>a &lt;b&gt;</b><br>c")
    'a <b> c'
    """
    return html.unescape(re.sub(r"<[^>]*>", "", str(markup).replace("<br>", " ")))


@cache
def font_files() -> tuple[Path, Path]:
    """STIX, which has the measures of Times, and a font with more signs. Both come with Matplotlib."""
    from matplotlib import get_data_path  # slow to import

    folder = Path(get_data_path(), "fonts", "ttf")
    return folder / "STIXGeneral.ttf", folder / "DejaVuSans.ttf"


@cache
def _advances() -> dict[int, float]:
    from matplotlib.ft2font import FT2Font, LoadFlags

    font = FT2Font(str(font_files()[0]))
    font.set_size(100, 72)
    codes = [code for code in font.get_charmap() if code < 0x2300]
    return {code: font.load_char(code, LoadFlags.NO_HINTING).linearHoriAdvance / 6553600 for code in codes}


def width_of(text: str, size: float = TYPE) -> float:
    """About the width of text in Times, in points, and rather more than less."""
    narrow = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]", "1", text)
    in_formulas = 0.3 * len(re.findall("[<>|−×±=]", text)) + 0.6 * text.count("Eb/N0")  # these are set wider
    return 1.04 * size * (sum(_advances().get(ord(sign), 4.6) for sign in narrow) + in_formulas)


def wrapped(text: str, width: float, size: float = TYPE) -> list[str]:
    """Lines no wider than `width` points, unless a single word is."""
    lines: list[str] = []
    for word in text.split():
        if lines and width_of(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
