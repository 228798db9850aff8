"""Text that is not Unicode does not name its code page, so the one that gives the most real words is taken.

Digits and signs are the same in all of them: a wrong guess can garble a name, but never a number.
"""

import codecs
import locale
import re
import unicodedata
from itertools import pairwise

_LATIN = r"(?:[A-Za-z’'×–]|[À-ÖØ-öø-ž]{1,2}(?![À-ÖØ-öø-ž]))*"
_CYRILLIC = r"[Ё-ЇА-яё-їҐґ]+"
_SIGNS = "×°µ±²–—‘’“”„«»€…§·\u00a0"
# A word of each code page. Korean comes before Chinese, whose code page would also give it characters.
_WORDS = {
    "cp1252": _LATIN,
    "utf-8": rf"{_LATIN}|{_CYRILLIC}|[A-Za-zΑ-ω\u3000-\u9fff가-힣]+",
    "cp1251": _CYRILLIC,
    "euc_kr": r"[A-Za-z]*[가-힣]{1,7}[A-Za-z]*",
    "gb2312": r"[A-Za-z\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]+",
    "cp1250": _LATIN,
    "cp850": _LATIN,
    "cp932": r"[A-Za-z\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]+",
    "mac_roman": _LATIN,
    "cp949": r"[A-Za-z가-힣]+",
    "big5": r"[A-Za-z\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]+",
    "gbk": r"[A-Za-z\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]+",
}


def in_code_page(data: bytes) -> tuple[str, str]:
    """The likeliest code page and the text in it. This computer's own wins a tie.

    >>> [in_code_page(name.encode(page))[1] for name, page in (("Größe", "cp850"), ("星座图", "gbk"))]
    ['Größe', '星座图']
    """
    sample = b" ".join(re.findall(rb"[A-Za-z]{0,20}[\x80-\xff][@-~\x80-\xff]{0,200}", data[:100_000])[:100])
    own = codecs.lookup(locale.getencoding()).name
    page = max(
        _WORDS,
        key=lambda page: (_share_of_words(_decoded(sample, page), _WORDS[page]), page == own != "utf-8"),
    )
    return page, _decoded(data, page)


def _decoded(data: bytes, page: str) -> str:
    """In UTF-8, a stray byte is taken as one that an editor added in Windows-1252."""
    if page != "utf-8":
        return data.decode(page, errors="replace")
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)}
    return data.decode(errors="surrogateescape").translate(strays)


def _share_of_words(text: str, pattern: str) -> float:
    words = [
        word.strip(_SIGNS) for word in re.findall(r"[A-Za-z\x80-\U0010ffff]+", text) if not word.isascii()
    ]
    real = [word for word in words if re.fullmatch(pattern, word) and _has_usual_case(word)]
    if len(words) == 1 and not all(map(_is_common, words[0])):
        return 0.9 * len(real)
    return len(real) / max(len(words), 1)


def _is_common(letter: str) -> bool:
    """Chinese that is read as Korean has many syllables with a doubled consonant or a rare ending."""
    name = unicodedata.name(letter, "")
    common = (
        r"HANGUL SYLLABLE (?!GG|DD|BB|SS|JJ)[A-Z]?H?(?:Y?(?:A|EO|O|U|E)|AE|EU|I|WA|WEO|OE|YI)(?:[GNLMB]|NG)?"
    )
    return not name.startswith("HANGUL") or bool(re.fullmatch(common, name))


def _has_usual_case(word: str) -> bool:
    """Whether no capital beyond ASCII follows a small letter."""
    return not any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(word))
