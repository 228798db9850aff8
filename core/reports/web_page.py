"""One HTML file that needs nothing else. All text is escaped, and the browser is told to request nothing."""

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from core.figures.panels import Panels

_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
_FOLDER = Path(__file__).parent


def tag(name: str, text: object) -> str:
    """
    >>> tag("p", "<b> & me")
    '<p>&lt;b&gt; &amp; me</p>'
    """
    return f"<{name}>{escape(str(text))}</{name}>"


def plot(panels: Panels, label: str) -> str:
    """A figure. `label` says what it shows to those who cannot see it."""
    from plotly.io.json import to_json_plotly  # slow to import

    figure = escape(to_json_plotly(panels.spec))
    return f'<div role="img" aria-label="{escape(label)}" data-figure="{figure}"></div>'


def table(rows: Sequence[Iterable[object]], label: str) -> str:
    """The first row holds the headings. A table that is wider than the window scrolls, also by keyboard."""
    lines = ("".join(tag("td" if n else "th", cell) for cell in row) for n, row in enumerate(rows))
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    attributes = f'class="wide" role="group" tabindex="0" aria-label="{escape(label)}"'
    return f"<div {attributes}><table>{body}</table></div>"


def definitions(pairs: Iterable[tuple[str, str]]) -> str:
    return f"<dl>{''.join(tag('dt', name) + tag('dd', value) for name, value in pairs)}</dl>"


def web_page(title: str, parts: Iterable[str], style: str = "") -> bytes:
    """`parts` are HTML, as the functions above make it. Plotly's script is added if there is a figure."""
    body, scripts = "\n".join(parts), ""
    if '<div role="img"' in body:
        from plotly.offline import get_plotlyjs

        drawing = (_FOLDER / "web_page.js").read_text("utf-8")
        scripts = f'<script>{get_plotlyjs()}</script><script type="module">{drawing}</script>'
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n<link rel="icon" href="data:,">\n'
        f"{tag('title', title)}<style>{(_FOLDER / 'web_page.css').read_text('utf-8')}{style}</style></head>\n"
        f"<body><main>{body}</main>{scripts}</body></html>\n"
    ).encode(errors="replace")
