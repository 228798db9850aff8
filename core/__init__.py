"""Constellation Lab: design and understand multi-dimensional constellations.

The names in `__all__` are the public interface, which later releases keep. The modules are internal.
`__init__.pyi` lists the names once, for editors, for mypy and for this file. Each is imported when it is
first used, so that a command does not wait for parts that it never needs.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
