"""What a design saves against Beko's, and the one verdict on λ. Both come from the power needed.

The sentences mark their key words as Markdown does, between double asterisks.
"""

from functools import lru_cache

from core.analysis.information import ebn0_for_rate
from core.channels import Channel, as_channel
from core.methods.results import DesignResult, Stop
from core.methods.settings import TARGET_BER, DesignSettings
from core.model.constellation import Constellation
from core.studies.comparison import needed_db
from core.studies.gains import Decibels, gain
from core.studies.lambda_curve import CurvePoint, LambdaCurve, Region

_FADING, _AWGN = as_channel("rayleigh"), as_channel("awgn")


@lru_cache(maxsize=512)
def _needed(design: Constellation, channel: Channel, code_rate: float | None = None) -> Decibels:
    if code_rate:
        return Decibels(ebn0_for_rate(design, code_rate, channel))
    return Decibels(needed_db(design, TARGET_BER, channel) or 0.0)


def _saving(
    design: Constellation, rival: Constellation, fading: Channel = _FADING, code_rate: float | None = None
) -> list[Decibels]:
    """In fading, and in AWGN."""
    return [gain(_needed(design, c, code_rate), _needed(rival, c, code_rate)) for c in (fading, _AWGN)]


def against_beko(design: Constellation, beko: Constellation, settings: DesignSettings) -> str:
    """The gains in fading and in AWGN, on the link that `settings` design for if they name one."""
    used = settings.algorithm.parameters
    fading = settings.fading if "link" in used and settings.fading.fades else _FADING
    rate = settings.code_rate if "code_rate" in used else None
    aim = f"With an ideal code of rate {rate:.3g}" if rate else f"For one bit error in {1 / TARGET_BER:,.0f}"
    first, second = _saving(design, beko, fading, rate)
    amount = first.words("Beko")
    return f"{aim}, this design needs **{amount}'s** in {fading.label}, and **{second.words()}** in AWGN."


def best_point(curve: LambdaCurve) -> CurvePoint:
    """The λ whose design needs the least power in Rayleigh fading."""
    return min(curve.points, key=lambda point: _needed(point.design, _FADING).db)


def on_curve(curve: LambdaCurve, beko: Constellation) -> str:
    """Where the trade-off lies at this size, and which λ is best in fading."""
    if curve.k == 1:
        return "With K = 1 the MED and the MPD are the same distance, so there is nothing to trade."
    free, trade, runaway = ([p.lam for p in curve.points if p.region == region] for region in Region)
    parts = [f"**Up to λ = {lam:g}**, CCCP's gain in MPD costs almost no MED." for lam in free[-1:] if lam]
    parts += [f"**From λ = {lam:g}** it gives up MED." for lam in trade[:1]]
    parts += [f"**From λ = {lam:g}** it runs away." for lam in runaway[:1]]
    best = best_point(curve)
    fading, noise = _saving(best.design, beko)
    there = fading.words("Beko")
    parts.append(f"**λ = {best.lam:g} is best in fading:** it needs {there}, and {noise.words()} in AWGN.")
    if curve.starts < curve.default_starts:
        parts.append(f"Each λ used {curve.starts} of the usual {curve.default_starts} starts.")
    return " ".join(parts)


def on_lambda(result: DesignResult, curve: LambdaCurve | None) -> str:
    """What the λ of a run does, measured against the λ that is best in fading."""
    if result.settings.k == 1:
        return "With K = 1 the MED and the MPD are the same distance, so λ has nothing to trade."
    parts = ["At λ = 0 CCCP iterates as Beko's method does."] if result.settings.lam == 0 else []
    if result.stop == Stop.UNBOUNDED:
        parts.append("CCCP ran away at this λ, so it no longer guards the MED.")
    if curve:
        best = best_point(curve)
        fading, noise = _saving(best.design, result.design)
        if fading.ahead:
            parts.append(f"λ = {best.lam:g} needs {fading.words()} in fading, and {noise.words()} in AWGN.")
        else:
            parts.append("No λ of the curve needs less power in fading.")
    return " ".join(parts)
