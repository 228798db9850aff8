"""What a design saves against Beko's, and the one verdict on λ. Both come from the power needed.

The sentences mark their key words as Markdown does, between double asterisks.
"""

import math
from collections.abc import Sequence

from core.channels import LinkSettings, as_channel
from core.methods.results import DesignResult
from core.methods.settings import TARGET_BER
from core.model.constellation import Constellation, is_power_of_two
from core.studies.gains import Decibels, gain
from core.studies.lambda_curve import CurvePoint, LambdaCurve, Region
from core.studies.stored_needs import AWGN, FADING, power_needed


def _saving(design: Constellation, rival: Constellation, links: Sequence[LinkSettings]) -> list[Decibels]:
    return [gain(power_needed(design, link), power_needed(rival, link)) for link in links]


def against_beko(design: Constellation, beko: Constellation, link: LinkSettings = FADING) -> str:
    """The gain on the link that a design is for, or in Rayleigh fading if that is AWGN; and that in AWGN."""
    if not is_power_of_two(design.m):
        return f"{design.m} points cannot carry a whole number of bits, so only the distances compare."
    rate, fading = (
        link.coding.code_rate,
        link if as_channel(link).fades else link.replace(channel=FADING.channel),
    )
    aim = f"With an ideal code of rate {rate:.3g}" if rate else f"For one bit error in {1 / TARGET_BER:,.0f}"
    first, second = _saving(design, beko, [fading, AWGN.replace(code_rate=rate)])
    if power_needed(design, fading).db == power_needed(beko, fading).db == math.inf:
        return f"{aim}, **no power is enough** in {fading.model.label}, for this design or for Beko's."
    there = f"**{first.words('Beko')}'s** in {fading.model.label}"
    return f"{aim}, this design needs {there}, and **{second.words()}** in AWGN."


def best_point(points: Sequence[CurvePoint]) -> CurvePoint:
    """The one whose design needs the least power in Rayleigh fading; without bit labels, the largest MPD."""
    if not is_power_of_two(points[0].design.m):
        return max(points, key=lambda point: point.mpd)
    return min(points, key=lambda point: power_needed(point.design, FADING).db)


def on_curve(curve: LambdaCurve, beko: Constellation) -> str:
    """Where the trade-off lies at this size, and which λ is best in fading."""
    if curve.k == 1:
        return "With K = 1 the MED and the MPD are the same distance, so there is nothing to trade."
    free, trade, runaway = ([p.lam for p in curve.points if p.region == region] for region in Region)
    parts = [f"**Up to λ = {lam:g}**, CCCP's gain in MPD costs almost no MED." for lam in free[-1:] if lam]
    parts += [f"**From λ = {lam:g}** it gives up MED." for lam in trade[:1]]
    parts += [f"**From λ = {lam:g}** it runs away." for lam in runaway[:1]]
    if is_power_of_two(curve.m):
        best = best_point(curve.points)
        fading, noise = _saving(best.design, beko, [FADING, AWGN])
        needs = f"{fading.words('Beko')}, and {noise.words()} in AWGN"
        even_so = "Even so, " if best.lam in runaway else ""
        parts.append(f"{even_so}**λ = {best.lam:g} is best in fading:** it needs {needs}.")
    if curve.starts < curve.default_starts:
        parts.append(f"Each λ used {curve.starts} of the usual {curve.default_starts} starts.")
    return " ".join(parts)


def on_lambda(result: DesignResult, curve: LambdaCurve | None) -> str:
    """What the λ of a run does, measured against the λ that is best in fading."""
    if result.settings.k == 1:
        return "With K = 1 the MED is the MPD, so λ has nothing to trade."
    if curve and is_power_of_two(curve.m):
        best = best_point(curve.points)
        fading, noise = _saving(best.design, result.design, [FADING, AWGN])
        if fading.ahead:
            return f"λ = {best.lam:g} needs {fading.words()} in fading, and {noise.words()} in AWGN."
        return "No other λ needs clearly less power in fading."
    return ""
