"""Readers and writers, one per format, and the library of saved designs."""

from core.files.options import OPTIONS, AmbiguousFile, Reading, ReadOptions
from core.files.reading import load, read_bytes, read_file
from core.files.writing import FORMATS, save, write_bytes

__all__ = [
    "FORMATS",
    "OPTIONS",
    "AmbiguousFile",
    "ReadOptions",
    "Reading",
    "load",
    "read_bytes",
    "read_file",
    "save",
    "write_bytes",
]
