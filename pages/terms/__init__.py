"""The terms of the field, explained once for the Glossary page and for every help text.

Each file in this folder holds a dictionary named `TERMS`, and all of them are gathered here.
"""

from importlib import import_module
from pkgutil import iter_modules

TERMS: dict[str, str] = {
    term: meaning
    for module in iter_modules(__path__)
    for term, meaning in import_module(f"{__name__}.{module.name}").TERMS.items()
}
