"""The figures beside a ranking, which show how it changes with the link."""

from collections.abc import Sequence

import streamlit as st

from core.analysis.spacing import spacing_needed
from core.channels import LinkSettings, families
from core.figures.panels import Panels
from core.figures.ranking import against_rice_factor, against_spacing, winners_map
from core.figures.styles import Style
from core.methods.settings import TARGET_BER
from core.model.constellation import Design, as_constellation
from core.reports.origin import Origin
from core.store.recent import fingerprint
from core.studies.ranking.leads import crossings, leads
from core.studies.ranking.needs import Needs
from core.studies.ranking.table import Entry, Ranking
from core.studies.ranking.winners import LOSS_DB, map_caption, spacing_verdict
from pages.figures.plot import draw
from pages.figures.styles import styles_for
from pages.shell import controls, jobs
from pages.shell.text import plain

_MOST_COMPUTED, _MOST_DRAWN = 14, 5


def _designs(ranking: Ranking) -> list[Design]:
    """The choice, the reference and the paper's design, and then the others from the best down."""
    marked = (ranking.choice, ranking.reference, ranking.first_made_by("cccp"))
    entries: list[Entry] = [*dict.fromkeys(filter(None, [*marked, *ranking.entries]))]
    return [entry.design for entry in entries[:_MOST_COMPUTED]]


def _styles(designs: Sequence[Design], names: Sequence[str]) -> dict[str, Style]:
    named = {design.name: design for design in designs}
    return dict(zip(names, styles_for([named[name] for name in names]), strict=True))


def _values(needs: Needs, job: jobs.Job, words: str) -> dict[str, list[float]]:
    """By design's name, its Eb/N0 in dB on each link; or nothing, until all are known."""
    job.watch_each(words)
    rows = [[value.db for value in row if value] for row in needs.rows(job.progress)]
    whole = job.done and all(len(row) == len(needs.designs) for row in rows)
    return {design.name: [row[n] for row in rows] for n, design in enumerate(needs.designs) if whole}


def _sight(designs: list[Design], link: LinkSettings, target: float) -> Panels | None:
    needs = Needs(designs, families.by_line_of_sight(link), target)
    job = jobs.start_each("beside", needs.tasks)
    if not (curves := _values(needs, job, "Computing what the designs need at each Rice factor…")):
        return None
    names = [*dict.fromkeys([designs[0].name, *(lead.name for lead in leads(curves)), *curves])]
    styles = _styles(designs, names[:_MOST_DRAWN])
    panels, shown = against_rice_factor(curves, styles, link), [d for d in designs if d.name in styles]
    draw(panels, "Eb/N0 against the Rice factor", origin=Origin(shown, [link]))
    st.caption(plain(crossings(curves)))
    return panels


def _map(designs: list[Design], link: LinkSettings, target: float) -> Panels | None:
    kinds = families.by_kind_and_rate(link)
    needs = Needs(designs, [each for row in kinds.values() for each in row], target)
    job = jobs.start_each("beside", needs.tasks)
    if not _values(needs, job, "Ranking the designs for each kind of fading and each code rate…"):
        return None
    rows = dict(zip(needs.links, needs.rows(job.progress), strict=True))
    grid = {
        kind: [Ranking(Needs(designs, [each], target), rows[each]) for each in row]
        for kind, row in kinds.items()
    }
    winners = dict.fromkeys(each.choice.name for row in grid.values() for each in row if each.choice)
    panels = winners_map(grid, _styles(designs, [*winners]))
    draw(panels, "The best design on each link", origin=Origin(designs))
    st.caption(plain(map_caption(grid)))
    return panels


def _spacing(designs: list[Design], given: LinkSettings, target: float) -> Panels | None:
    """It is about the design that is best once the dimensions are far apart, which need not be the choice."""
    link = families.on_subcarriers(given)
    spaced, apart = families.by_spacing(link), families.without_correlation(link)
    first = Needs(designs, [apart], target)
    if not (least := _values(first, jobs.start_each("apart", first.tasks, 0.5), "Ranking the designs…")):
        return None
    best = min(designs, key=lambda design: least[design.name])
    needs = Needs([*dict.fromkeys([best, *designs[:3]])], [*spaced.values()], target, rough=True)
    key = "spacing", fingerprint(best), link.replace(spacing=None), target
    job = jobs.start_each(
        "beside", {key: lambda _: spacing_needed(as_constellation(best), link, LOSS_DB, target)} | needs.tasks
    )
    if key in job.progress:
        st.markdown(plain(spacing_verdict(best.name, job.progress[key], link)))
    if not (curves := _values(needs, job, "Computing what the designs need at each spacing…")):
        return None
    losses = {
        name: {at: db - least[name][0] for at, db in zip(spaced, curves[name], strict=True)}
        for name in curves
    }
    panels = against_spacing(losses, _styles(designs, [*curves]), given.spacing)
    draw(panels, "Eb/N0 against the spacing", origin=Origin(needs.designs, [link]))
    st.caption(
        "The grey line is your link." if given.profile else "Choose a profile in your link to change this."
    )
    return panels


def show_beside(ranking: Ranking) -> Panels | None:
    """Draws the figure that suits the link, unless the user picks another. Returns it once it is complete."""
    link, parts = ranking.link, {"Line of sight": _sight, "Fading and code rate": _map, "Spacing": _spacing}
    usual = _spacing if link.profile else _map if link.outage and link.code_rate else _sight
    show = controls.choice(
        "Figure", "beside", parts, usual, st.segmented_control, label_visibility="collapsed"
    )
    return show(_designs(ranking), link, TARGET_BER if link.code_rate else ranking.target)
