"""A sweep as a result to send: its answer, the best design for each size, and then every run."""

from collections.abc import Iterator
from dataclasses import fields
from functools import partial

from core.figures.sweep import decision_plot
from core.model.constellation import Design
from core.model.parameters import parameters_of
from core.reports.origin import Origin
from core.reports.report import Report
from core.reports.sweep_page import further_parts
from core.store.recent import fingerprint
from core.studies.sweep.answer import answers
from core.studies.sweep.case import own_design
from core.studies.sweep.columns import basis_of
from core.studies.sweep.decision import Decision
from core.studies.sweep.need import Need
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.run import Common
from core.studies.sweep.sweep import Sweep
from core.studies.sweep.table import table_of
from core.studies.sweep.wording import description, title

_MOST_DESIGNS = 24
_FLAGS = {"ks": "-K", "ms": "-M", "methods": "--method", "lambdas": "--lambda", "graphs": "--graph"}
_FLAGS |= {"goals": "--goal", "seeds": "--seeds", "ebn0_db": "--ebn0"}


def _plan_words(plan: SweepPlan) -> Iterator[str | Design]:
    """The options that give `conlab sweep` this plan."""
    if not plan.methods and not plan.goals:
        yield from ("--method", "")
    for name, flag in _FLAGS.items():
        if values := getattr(plan, name):
            yield from (flag, ",".join(str(value).removesuffix(".0") for value in values))
    yield from ("--channel", plan.channel)
    for own, (_, values) in zip(plan.parameters, plan.link, strict=True):
        yield from (own.flag, ",".join(map(own.text, values)))
    for field in fields(Common):
        if field.name not in _FLAGS and (value := getattr(plan, field.name)) != field.default:
            flag = f"--{field.name.replace('_', '-')}"
            yield from [flag] if value is True else [flag, str(value)]
    for text in plan.designs:
        yield from ("--source", own_design(text))
    if plan.name:
        yield from ("--name", plan.name)


def command_for(sweep: Sweep, need: Need) -> list[str | Design]:
    """The words that compute the sweep anew. One that no command would give today is shown from the store."""
    plan = sweep.plan
    anew = sweep.status().state == "finished" and plan.design_for_channel and not plan.early
    limits = [(own, getattr(need, own.name)) for own in parameters_of(Need)]
    flags = [word for own, value in limits if value is not None for word in (own.flag, own.text(value))]
    return ["sweep", *(_plan_words(plan) if anew else ("show", sweep.id)), *flags]


def note_on(decision: Decision) -> str:
    """How to read the summary."""
    plan, repeats = decision.plan, decision.repeats
    bases = " or ".join(dict.fromkeys(basis_of(plan, link) for link in plan.links))
    where = plan.links[0].label if len(plan.links) == 1 else plan.links[0].model.title
    need = str(decision.need)
    best = f"the best run with {need}, or else the closest" if need else "the best run"
    sentences = [f"{where}. The Eb/N0 is that of {best}, {bases}."]
    if repeats > 1:
        sentences.append(f"The mean and the spread, highest less lowest, are over {repeats:,} repeats.")
    if rivals := decision.baselines:
        sentences.append(f"The gain is over {', or where there is none, over '.join(rivals)}.")
    return " ".join(sentences)


def sweep_report(sweep: Sweep, need: Need, link: int = 0) -> Report:
    """The rows stored so far. The figure shows the link with the index `link`."""
    plan, table = sweep.plan, table_of(sweep)
    decision = Decision(plan, table, need)
    prints = {row.number: fingerprint(row.design()) for row in sweep.journal.rows() if not row.error}
    origin = Origin(
        designs=[sweep.journal.row(int(run)).design() for run in decision.best["Run"][:_MOST_DESIGNS]],
        links=plan.links,
        seeds=plan.seeds,
        commands=[command_for(sweep, need)],
        methods=plan.methods,
        settings=[
            ("Sweep", description(plan)),
            ("State", str(sweep.status())),
            ("Need", str(need) or "none"),
        ],
    )
    return Report(
        plan.name or f"sweep {title(plan)}",
        table.assign(Fingerprint=table["Run"].map(prints)),
        decision.summary if decision.repeats else None,
        answers(decision),
        origin,
        decision_plot(decision, link),
        note=note_on(decision),
        more=partial(further_parts, plan, table),
    )
