"""Bytes to text, whatever the program that saved them."""

import codecs
import re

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
_PLAIN_TABLE = str.maketrans(_PLAIN)


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, else Windows-1252: digits and signs are the same in every such code page.

    >>> decode("1;2\\r\\n".encode("utf-16"))
    '1;2\\n'
    """
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    head = data[:400]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"The file is not text, or its {encoding.upper()} text is cut off.") from error
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if re.search(r"[\x00-\x08\x0e-\x19\x1b]", text):
        raise InputError("The file is neither text nor a MATLAB, NumPy or Excel (.xlsx) file.")
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?m)^```\w* *$", "", text) if "```" in text else text  # copied with its Markdown fence


def plain(text: str) -> str:
    """Undo what word processors do to signs, spaces and quotes."""
    return text.translate(_PLAIN_TABLE)
