"""Error-rate curves as a report: the Eb/N0 that each needs, the gaps between them, and all the counts."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from core.analysis.required import required_ebn0
from core.figures.error_rates import RATES, imported_name
from core.figures.frames import curve_rows
from core.figures.panels import Panels
from core.files.curves import ImportedCurve
from core.links.coded import AnyLink, CodedLink
from core.links.curves import BerCurve
from core.links.links import ScmaLink
from core.model.constellation import Constellation, Design, bits_per_symbol
from core.model.graph import format_graph
from core.reports.origin import Origin, link_flags
from core.reports.report import Report
from core.studies.comparison import made_by, power_of_ten
from core.studies.gains import Decibels, crossing, falls_through, gain
from core.studies.link_bounds import has_bound, link_ebn0_needed

SIMULATED, IMPORTED = "Simulation", "Imported"
_BASES = {"error rate": "True rate", "bound": "Union bound"}


class Need(NamedTuple):
    """The Eb/N0 at which one curve reaches the target.

    Parameters
    ----------
    name : of the design or of the imported curve.
    link : the link, which for an imported curve is the one that it is laid over.
    basis : how the value was found.
    value : None if the curve does not cross the target.
    reference : whether the gains on this link are measured from it.
    gap : for an imported curve, a sentence on its gap from our first design.
    """

    name: str
    link: AnyLink
    basis: str
    value: Decibels | None
    reference: bool = False
    gap: str = ""

    def as_dict(self) -> dict[str, Any]:
        known = self.value if self.value and math.isfinite(self.value.db) else None
        numbers = {"ebn0_db": known and known.db, "margin_db": known and known.margin_db}
        return {"name": self.name, "basis": self.basis.lower()} | numbers


def bits_per_dimension(link: AnyLink) -> float:
    """The information bits of all users in each complex dimension, which is SNR over Eb/N0."""
    rate = link.code.rate if isinstance(link, CodedLink) else 1.0
    return rate * link.users * bits_per_symbol(link.design.m) / len(link.design.points)


def _rate(link: AnyLink) -> str:
    return "bler" if isinstance(link, CodedLink) else "ber"


def _values(row: Sequence[BerCurve], target: float) -> list[tuple[str, Decibels | None]]:
    """One user's true rate, or else the simulation. SCMA's bound stands in while no curve has crossed."""
    links = [curve.link for curve in row]
    if isinstance(links[0].design, Constellation) and not isinstance(links[0], CodedLink):
        found = [required_ebn0(link.design, link.settings, target) for link in links]
        return [(_BASES[own.basis], Decibels(own.db, own.margin_db)) for own in found]
    simulated = [crossing(curve, target, _rate(curve.link)) for curve in row]
    bounded = [link for link in links if isinstance(link, ScmaLink) and has_bound(link)]
    if any(simulated) or len(bounded) < len(links):
        return [(SIMULATED, value) for value in simulated]
    return [(_BASES["bound"], Decibels(link_ebn0_needed(link, target))) for link in bounded]


def _imported_need(theirs: ImportedCurve, ours: Need, curve: BerCurve, target: float) -> Need:
    """Behind a code, a curve of bit errors alone is compared with our bit errors, outside the table."""
    name, of = imported_name(theirs), theirs.of or _rate(ours.link)
    at, aim, alike = falls_through(theirs.db, theirs.rates, target), _aim(of, target), of == _rate(ours.link)
    value = ours.value if alike else crossing(curve, target)
    if of == "bler" and not alike:
        gap = f"“{name}” has block error rates, so it is shown only on a link with a code."
    elif at is None:
        gap = f"“{name}” does not cross {aim}; choose a target that it crosses."
    elif value is None:
        gap = f"“{name}” reaches {aim} at {Decibels(at)}, and “{ours.name}” has not crossed it."
    else:
        than = gain(value if ours.basis == SIMULATED else Decibels(value.db), Decibels(at)).words(f"“{name}”")
        gap = (
            f"By our {ours.basis.lower()}, “{ours.name}” needs {than}, which reaches {aim} at {Decibels(at)}."
        )
    return Need(name, ours.link, IMPORTED, Decibels(at) if alike and at is not None else None, gap=gap)


def needs_of(
    curves: Sequence[BerCurve],
    target: float,
    imported: Sequence[ImportedCurve] = (),
    reference: int | None = None,
) -> list[Need]:
    """Link by link. Gains are over design number `reference`: by default Beko's, or else the second."""
    needs = []
    for settings in dict.fromkeys(curve.link.settings for curve in curves):
        row = [curve for curve in curves if curve.link.settings == settings]
        bekos = [n for n, curve in enumerate(row) if made_by(curve.link.design) == "beko"]
        chosen = [*bekos, min(1, len(row) - 1)][0] if reference is None else reference
        for number, (curve, found) in enumerate(zip(row, _values(row, target), strict=True)):
            needs.append(Need(curve.link.design.name, curve.link, *found, number == chosen))
    judged = {curve.name for curve in imported if curve.of == _rate(row[0].link)}
    others = [curve for curve in imported if curve.name not in judged or curve.of == _rate(row[0].link)]
    return needs + [_imported_need(other, needs[-len(row)], row[0], target) for other in others]


def _aim(of: str, target: float) -> str:
    return f"a {RATES[of].lower()} of {power_of_ten(target)}"


def _gain(need: Need, needs: Sequence[Need]) -> Decibels | None:
    """Over the reference. SCMA systems with other numbers of users or resources do not compare."""
    other = next(n for n in needs if n.reference and n.link.settings == need.link.settings)
    loads = {(n.link.users, len(n.link.design.points)) for n in (need, other) if n.link.users > 1}
    alike = len(loads) < 2 or need.basis == IMPORTED
    return (
        gain(need.value, other.value) if need.value and other.value and alike and need is not other else None
    )


def findings(needs: Sequence[Need], target: float) -> list[str]:
    """A sentence on each design, and then on each imported curve."""
    sentences, own = [], [need for need in needs if need.basis != IMPORTED]
    for need in own:
        aim = f"{_aim(_rate(need.link), target)} ({need.link.settings.label}; {need.basis.lower()})"
        if need.value is None or need.value.db == math.inf:
            sentences.append(f"“{need.name}” {'never reaches' if need.value else 'has not crossed'} {aim}.")
            continue
        rival, saved = next(n.name for n in own if n.reference), _gain(need, needs)
        more = f", which is {saved.words(f'“{rival}”')}" if saved else ""
        sentences.append(f"“{need.name}” needs {need.value} for {aim}{more}.")
    return sentences + [need.gap for need in needs if need.gap]


def _listed(values: Sequence[float]) -> str:
    """As --ebn0 reads them.

    >>> _listed([0, 2.5, 5, 7.5]), _listed([0, 1, 3, 4])
    ('0:2.5:7.5', '0,1,3,4')
    """
    steps = {round(after - before, 9) for before, after in pairwise(values)}
    if len(values) > 3 and len(steps) == 1:
        return f"{values[0]:.12g}:{steps.pop():.12g}:{values[-1]:.12g}"
    return ",".join(f"{value:.12g}" for value in values)


def _command(curves: Sequence[BerCurve], designs: Sequence[Design], target: float) -> list[str | Design]:
    link, settings, row = curves[-1].link, curves[-1].settings, curves[-len(designs) :]
    inner = link.link if isinstance(link, CodedLink) else link
    lists = [_listed(curve.settings.ebn0_db) for curve in curves]
    words = [*link_flags(link.settings), f"--ebn0={'|'.join(lists if len(set(lists)) > 1 else lists[:1])}"]
    words += ["--min-errors", str(settings.min_errors), "--max-bits", str(settings.max_bits)]
    words += ["--seed", str(settings.seed), "--target", f"{target:g}"]
    if not isinstance(inner, ScmaLink):
        return ["ber", *designs, *words, *(["--with-awgn"] if len(curves) > len(row) else [])]
    graphs = [c.link.design.graph for c, d in zip(row, designs, strict=True) if isinstance(d, Constellation)]  # type: ignore[union-attr]
    if graphs:
        words += [
            "--graph",
            format_graph(graphs[0]).replace("\n", ";") if len({g.tobytes() for g in graphs}) == 1 else "auto",
        ]
    return ["scma", *designs, *words, "--iterations", str(inner.iterations), "--detector", inner.detector]


def curves_origin(
    curves: Sequence[BerCurve],
    designs: Sequence[Design],
    target: float,
    overlays: Sequence[str] = (),
    reference: int | None = None,
) -> Origin:
    """`curves` has the `designs` in AWGN, if that is shown beside, and then on the link.

    `overlays` names the imported curves as they are kept.
    """
    command = _command(curves, designs, target)
    command += [] if reference is None else ["--reference", str(reference + 1)]
    command += [word for name in overlays for word in ("--overlay", name)]
    links = list(dict.fromkeys(curve.link.settings for curve in curves))
    methods = ["scma"] if curves[0].link.users > 1 else []
    return Origin(designs, links, [curves[0].settings.seed], [command], methods)


def error_report(
    curves: Sequence[BerCurve],
    target: float,
    needs: Sequence[Need],
    origin: Origin,
    figure: Panels | None = None,
) -> Report:
    """The `needs` are its summary, and every simulated point is a row of its table."""
    import pandas  # slow to import

    summary = [
        {
            "Design": need.name,
            "Link": need.link.settings.label,
            "Basis": need.basis,
            "Eb/N0 (dB)": need.value and need.value.db,
            "Margin (dB)": need.value.margin_db if need.value and need.basis != IMPORTED else None,
            "Gain (dB)": saved.db if (saved := _gain(need, needs)) else None,
        }
        for need in needs
    ]
    for row, need, curve in zip(summary, needs, curves, strict=False):
        if need.basis != SIMULATED and (value := crossing(curve, target)):
            row |= {"Simulated (dB)": value.db, "Simulated, margin (dB)": value.margin_db}
        elif need.basis == SIMULATED and isinstance(curve.link, ScmaLink) and has_bound(curve.link):
            row["Union bound (dB)"] = link_ebn0_needed(curve.link, target)
    reference = next(need.name for need in needs if need.reference)
    note = f"Eb/N0 is for {_aim(_rate(curves[0].link), target)}, with its 95% margin."
    return Report(
        f"Error rate, {origin.subject}",
        pandas.DataFrame(curve_rows(curves)),
        pandas.DataFrame(summary),
        findings(needs, target),
        origin,
        figure,
        note=f"{note} Gains are over {reference}." if len(needs) > len(origin.links) else note,
    )
