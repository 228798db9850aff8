"""The overview: one component in JavaScript for the Design page, the lessons and the exported web page.

`scene.py` describes what it shows, and `types.d.ts` gives the shape of that description.
"""

import re
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent
_IMPORT = re.compile(r'^import \{[^}]*\} from "[./\w]*/(\w+\.js)";\n', re.MULTILINE)


@cache
def style() -> str:
    return (_FOLDER / "overview.css").read_text("utf-8")


@cache
def script(first: Path = _FOLDER / "file.js") -> str:
    """A module and all that it imports from this folder, as one module, so that users need no bundler.

    The modules then share one scope, so no two of them may declare the same name.
    """
    texts: dict[Path, str] = {}

    def gather(path: Path) -> None:
        if path not in texts:
            text = path.read_text("utf-8")
            for name in _IMPORT.findall(text):
                gather(_FOLDER / name)
            texts[path] = _IMPORT.sub("", text)

    gather(first)
    return "\n".join(texts.values())
