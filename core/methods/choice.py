"""The methods' rules, under their earlier names."""

from collections.abc import Sequence

from core.methods.catalogue import METHODS
from core.methods.results import Start
from core.methods.settings import DesignSettings

RULES = {name: method.rule for name, method in METHODS.items()}


def choose(starts: Sequence[Start], settings: DesignSettings) -> Start:
    return settings.algorithm.choose(starts, settings)
