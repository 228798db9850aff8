"""The detectors, each a frozen object in its own file. Those that SCMA can use are listed once here."""

from core.links.detectors.detector import Detector
from core.links.detectors.max_log import MaxLog
from core.links.detectors.maximum_likelihood import MaximumLikelihood as MaximumLikelihood
from core.links.detectors.sum_product import SumProduct
from core.model.errors import check_choice

DETECTORS: dict[str, Detector] = {detector.name: detector for detector in (SumProduct(), MaxLog())}


def as_detector(detector: str | Detector) -> Detector:
    """An SCMA detector, from its name or itself.

    >>> as_detector("max-log")
    MaxLog()
    """
    if isinstance(detector, Detector) and not isinstance(detector, MaximumLikelihood):
        return detector
    check_choice("The detector", detector, DETECTORS)
    return DETECTORS[str(detector)]
