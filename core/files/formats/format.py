"""What a format is: a name, and how its files are recognised, read and written."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import PureWindowsPath

from core.files.contents import Contents
from core.files.decoding import decode
from core.files.options import Account
from core.model.constellation import Design
from core.model.errors import InputError


@dataclass(frozen=True)
class File:
    """An upload, or pasted text under any name.

    Parameters
    ----------
    data, filename, encoding : its bytes, its name, and its text encoding if the user gave one.
    """

    data: bytes
    filename: str
    encoding: str | None = None

    @property
    def suffix(self) -> str:
        return PureWindowsPath(self.filename).suffix.lower()

    @property
    def name(self) -> str:
        """The name for a design that has none of its own."""
        stem = PureWindowsPath(self.filename).stem
        return " ".join(stem.encode(errors="replace").decode().split()) or "Unnamed"

    @cached_property
    def text(self) -> str:
        """The file as text; `InputError` if it is none."""
        return decode(self.data, self.encoding)

    @cached_property
    def start(self) -> str:
        """The first 200,000 characters, for recognising a format; empty if the file is not text."""
        try:
            return self.text[:200_000]
        except InputError:
            return ""


@dataclass(frozen=True, kw_only=True)
class Format:
    """One kind of file.

    Parameters
    ----------
    name : the value of `--format`.
    title : what the pages call it.
    suffix : the ending of its files, such as ".csv"; empty for text that is usually pasted.
    other_suffixes : further endings of files that are read.
    mime : the media type of a download.
    recognises : whether a file's content is in this format; None if only the suffix can tell.
    read : gives the arrays or cells in a file, or the design where the format fixes its layout.
    write : gives the bytes of a design's file.
    is_program : whether other programs call the file by its name, which must then be an identifier.
    """

    name: str
    title: str
    suffix: str = ""
    other_suffixes: tuple[str, ...] = ()
    mime: str = "text/plain"
    recognises: Callable[[File], bool] | None = None
    read: Callable[[File, Account], Contents | Design] | None = None
    write: Callable[[Design], bytes] | None = None
    is_program: bool = False
