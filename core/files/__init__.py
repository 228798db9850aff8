"""Files of designs: `formats` turns bytes into arrays or cells, and `inference` those into a design."""

from core.files.formats import FORMATS, READABLE, writable
from core.files.options import OPTIONS, Reading, ReadingNote, ReadOptions
from core.files.questions import AmbiguousFile
from core.files.reading import load, read_bytes, read_file
from core.files.writing import save, write_bytes

__all__ = [
    "FORMATS",
    "OPTIONS",
    "READABLE",
    "AmbiguousFile",
    "ReadOptions",
    "Reading",
    "ReadingNote",
    "load",
    "read_bytes",
    "read_file",
    "save",
    "writable",
    "write_bytes",
]
