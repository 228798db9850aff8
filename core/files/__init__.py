"""Files of designs: `formats` turns bytes into arrays or cells, and `inference` those into a design."""

from core.files.formats import FORMATS, readable, writable
from core.files.options import OPTIONS, AmbiguousFile, Reading, ReadOptions
from core.files.reading import load, read_bytes, read_file
from core.files.writing import save, write_bytes

__all__ = [
    "FORMATS",
    "OPTIONS",
    "AmbiguousFile",
    "ReadOptions",
    "Reading",
    "load",
    "read_bytes",
    "read_file",
    "readable",
    "save",
    "writable",
    "write_bytes",
]
