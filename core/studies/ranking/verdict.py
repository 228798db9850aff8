"""A ranking in words."""

from core.analysis.information import gaussian_ebn0_for_rate
from core.methods.baselines import PLAIN_QAM, baseline_names
from core.methods.cccp.methods import Cccp
from core.studies.comparison import profile, quoted
from core.studies.gains import Decibels, gain
from core.studies.ranking.needs import aim, floor_words
from core.studies.ranking.table import Ranking


def verdict(ranking: Ranking) -> str:
    """Which design to use and by how much: against plain QAM or a baseline, the next and the paper's."""
    if lacking := [design.name for design in ranking.lacking]:
        return f"No design is recommended while there is no figure for {quoted(lacking)}."
    if (choice := ranking.choice) is None:
        floor = floor_words(
            [entry.design for entry in ranking.entries[:1] if ranking.floor(entry.design)], ranking.link
        )
        return f"No design reaches the target on this link, at any Eb/N0. {floor}".strip()
    code = " with an ideal code" if ranking.link.code_rate else ""
    others, reference = [entry for entry in ranking.entries if entry is not choice], ranking.reference
    if not others:
        return f"“{choice.name}” needs an Eb/N0 of {choice.needed}{code}."
    text = f"Use “{choice.name}”, at an Eb/N0 of {choice.needed}{code}."
    if choice is ranking.first_made_by(PLAIN_QAM):
        text += " No design here is clearly better."
    else:
        rivals = {others[0]: f"the next design, “{others[0].name}”"}
        if reference and reference is not choice:
            rivals = {reference: f"“{reference.name}”"} | rivals
        gains = [gain(choice.needed, rival.needed).words(title) for rival, title in rivals.items()]
        text += f" It needs {', and '.join(gains)}."
    paper = ranking.first_made_by(Cccp.name)
    if paper and gain(choice.needed, paper.needed).ahead:
        text += f" “{paper.name}”, by the paper's method, needs {gain(paper.needed, choice.needed).words()}."
    metrics = profile(choice.design).metrics
    if ranking.link.outage and ranking.link.code_rate and not metrics.full_diversity:
        text += (
            " The choice relies on the code for its diversity, which a real code may not give, so confirm it."
        )
    return text


def basis(ranking: Ranking) -> str:
    """What the figures of a ranking mean."""
    first, link, alone = ranking.designs[0], ranking.link, ranking.system is None
    simulated = f"{aim(link, ranking.target)}, by simulation, since there is no bound for all these designs"
    what = simulated if ranking.needs.simulated else aim(link, ranking.target, ranking.system)
    notes = [f"Each figure is the Eb/N0 needed {what}."]
    if link.code_rate and alone:
        least = gaussian_ebn0_for_rate(len(first.points), first.m, link.code_rate, link.model)
        notes.append(f"A real code needs more, and Gaussian signals would need {Decibels(least)}.")
    elif link.code_rate:
        notes.append("A real code needs more.")
    elif not ranking.needs.simulated:
        notes.append(
            "It is the true rate, not a bound." if alone else "MPA can need more, above all in AWGN."
        )
    if alone and PLAIN_QAM not in baseline_names(*first.points.shape):
        notes.append(f"There is no plain QAM, because K = {len(first.points)} does not divide log2 M.")
    if unlike := [design.name for design in ranking.designs if not ranking.competes(design)]:
        notes.append(f"The ranking leaves aside {quoted(unlike)}, for differing in size from “{first.name}”.")
    return " ".join(notes)
