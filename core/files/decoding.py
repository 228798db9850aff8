"""Bytes to text, whatever the program that saved them."""

import codecs
import re

from core.files.code_pages import in_code_page
from core.model.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Typeset signs and spaces become plain ones; invisible marks and the DOS end-of-file mark go.
_PLAIN = {
    **dict.fromkeys("−–‐‑﹣－", "-"),
    **dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " "),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\x1a", ""),
    **dict.fromkeys("“”", '"'),
    "’": "'",
    **{chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width digits and letters
}
_RAW = "Raw samples need --format complex64."
_PLAIN_TABLE = str.maketrans(_PLAIN)


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text in `encoding`; by default in UTF-8, UTF-16 or UTF-32, or else in the likeliest code page.

    >>> decode("1;2\\r\\n".encode("utf-16")), decode("Созвездие".encode("cp1251"))
    ('1;2\\n', 'Созвездие')
    """
    encoding = encoding or _unicode_form(data)
    try:
        text = data.decode(encoding) if encoding else in_code_page(data.removeprefix(codecs.BOM_UTF8))[1]
    except UnicodeError as error:
        raise InputError(
            f"The file is not text, or its {str(encoding).upper()} text is cut off. {_RAW}"
        ) from error
    except (LookupError, ValueError) as error:
        raise InputError(
            f"There is no text encoding named {encoding!r:.40}; try one such as cp1251."
        ) from error
    text = re.sub(r"\x1b\[[\d;]{0,20}m", "", text)  # a console's colours
    if re.search(r"[\x00-\x08\x0e-\x19\x1b]", text):
        raise InputError(f"The file is neither text nor a MATLAB, NumPy or Excel (.xlsx) file. {_RAW}")
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?m)^```[\w+]* *$", "", text) if "```" in text else text  # copied with its Markdown fence


def _unicode_form(data: bytes) -> str | None:
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    head = data[:400]
    if marked is None and head.count(0) > len(head) / 4:
        width = 32 if head.count(0) > 0.6 * len(head) else 16
        return f"utf-{width}-{'le' if head[1::2].count(0) > head[::2].count(0) else 'be'}"
    try:
        return marked or (data.decode() and "utf-8") or None
    except UnicodeDecodeError:
        return None


def guessed_encoding(data: bytes) -> str | None:
    """The name of the code page that `decode` takes, for text that is not in Unicode."""
    return None if _unicode_form(data) else in_code_page(data)[0]


def plain(text: str) -> str:
    """Undo what word processors do to signs, spaces and quotes."""
    return text.translate(_PLAIN_TABLE)
