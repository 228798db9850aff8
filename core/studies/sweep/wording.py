"""A plan in words: read from what users type, and described to them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.channels import CHANNELS
from core.channels.catalogue import scma_channels
from core.methods import baselines
from core.methods.effort import core_seconds
from core.methods.joint.goals import GOALS
from core.model.constellation import bits_per_symbol, is_power_of_two
from core.model.errors import InputError, check_whole
from core.model.graph import check_hypotheses, default_graph
from core.model.parameters import Parameter
from core.model.ranges import parse_values
from core.store.names import sized_name
from core.studies.sweep.case import heading_of, method_titles, named_graph, own_design, value_text
from core.studies.sweep.plan import MAX_RUNS, SweepPlan, parameters_on
from core.studies.sweep.run import Run


def scma_channel(goals: Sequence[str]) -> str:
    """The channel of an SCMA sweep that names none: that of its first goal, or else the paper's."""
    return next((GOALS[goal].channel for goal in goals if goal in GOALS), "uplink")


def read_plan(
    *,
    ks: str = "",
    ms: str = "",
    lambdas: str = "",
    seeds: str = "",
    repeats: int = 1,
    ebn0: str = "",
    link: Mapping[str, str] | None = None,
    methods: Sequence[str] = (),
    goals: Sequence[str] = (),
    graphs: Sequence[Any] = (),
    channel: str = SweepPlan.channel,
    **rest: Any,
) -> SweepPlan:
    """Sets of numbers are given as text. With no `seeds`, they count from 0, one for each of `repeats`.

    The graph "auto" is the usual one for each K, which an SCMA sweep also gets if it names no graph.

    >>> plan = read_plan(ks="2", ms="4-16", methods=["beko", "cccp"], lambdas="0 to 2", repeats=2)
    >>> plan.ms, plan.methods, plan.lambdas, plan.seeds
    ((4, 8, 16), ('cccp', 'beko'), (0.0, 1.0, 2.0), (0, 1))
    """
    check_whole("The number of repeats", repeats, 1, MAX_RUNS)
    dimensions = _whole(ks, "K")
    if not graphs and (goals or channel in scma_channels().keys() - CHANNELS.keys()):
        graphs = ["auto"]
    usual = [default_graph(k) for k in dimensions or (2,)] if graphs else []
    graphs = [each for g in graphs for each in (usual if isinstance(g, str) and g == "auto" else [g])]
    plan = SweepPlan(
        ks=dimensions,
        ms=_whole(ms, "M", doubling=True),
        methods=_in_order(methods, list(method_titles())),
        lambdas=_values(lambdas, "λ"),
        goals=_in_order(goals, list(GOALS)),
        graphs=tuple(named_graph(graph)[0] for graph in graphs),
        seeds=_whole(seeds, "The seed") or tuple(range(repeats)),
        ebn0_db=_values(ebn0, "Eb/N0"),
        channel=channel,
        link={
            n: _link_values(own, link[n]) for n, own in parameters_on(channel).items() if link and n in link
        },
        **rest,
    )
    sizes = dict.fromkeys(case[:3] for case in plan.cases if case.method in baselines.TITLES)
    missing = [sized_name(name, k, m) for name, k, m in sizes if name not in baselines.baseline_names(k, m)]
    return replace(plan, left_out=tuple(missing)) if missing else plan


def _values(text: str, name: str, doubling: bool = False) -> tuple[float, ...]:
    return parse_values(text, name, MAX_RUNS, doubling=doubling) if text.strip() else ()


def _whole(text: str, name: str, doubling: bool = False) -> tuple[int, ...]:
    values = _values(text, name, doubling)
    for value in values:
        if not value.is_integer():
            raise InputError(f"{name} takes whole numbers, not {value}.")
    return tuple(map(int, values))


def _link_values(own: Parameter, text: str) -> tuple[Any, ...]:
    if own.kind is str or "/" in text:
        return tuple(own.parse(part) for part in text.split(",") if part.strip())
    return (_whole if own.kind is int else _values)(text, own.subject)


def _in_order(names: Sequence[str], listed: list[str]) -> tuple[str, ...]:
    """Unknown names are kept, so that the plan can refuse them."""
    return tuple(sorted(names, key=lambda name: listed.index(name) if name in listed else len(listed)))


def title(plan: SweepPlan) -> str:
    shape = f"Graph {brief(plan.graphs)}" if plan.graphs else f"K {brief(plan.ks)}"
    return plan.name or f"{shape} · M {brief(plan.ms)}"


def description(plan: SweepPlan) -> str:
    """
    >>> description(SweepPlan(ks=(2,), ms=(4, 8), seeds=(0, 1), ebn0_db=(10,)))
    'CCCP · K = 2 · M = 4, 8 · λ = 0.5 · 2 repeats · Rayleigh fading · simulated at 10 dB'
    """
    sets = {"graph": plan.graphs, "K": plan.ks, "M": plan.ms, "λ": plan.lambdas}
    link = zip(plan.parameters, dict(plan.link).values(), strict=True)
    makers = [*map(method_titles().__getitem__, plan.methods), *(GOALS[goal].title for goal in plan.goals)]
    makers += [own_design(text).name for text in plan.designs]
    counting = plan.seeds == tuple(range(len(plan.seeds)))
    parts = [
        ", ".join(makers),
        *(f"{name} = {brief(values)}" for name, values in sets.items() if values),
        counted(len(plan.seeds), "repeat") if counting else f"seed = {brief(plan.seeds)}",
        f"{counted(plan.starts, 'start')} in each run" if plan.starts else "",
        f"minimum MED {plan.min_med:g}" if plan.min_med else "",
        f"{plan.power} power" if plan.goals else "",
        plan.links[0].model.title,
        *(f"{heading_of(own)} = {brief([*map(own.text, values)])}" for own, values in link),
        f"{plan.detector} with {counted(plan.iterations, 'iteration')}" if uses_detector(plan) else "",
        f"simulated at {brief(plan.ebn0_db)} dB" if plan.ebn0_db else "",
        "baselines only at the sizes where they exist" if plan.left_out else "",
    ]
    return " · ".join(filter(None, parts))


def uses_detector(plan: SweepPlan) -> bool:
    return bool(plan.graphs and (plan.ebn0_db or plan.coded))


def caution(plan: SweepPlan) -> str:
    """What is known beforehand not to work; the other runs go ahead."""
    failing = [reason for reason in plan.for_each_case(_refusal) if reason]
    sentences = (
        [f"{counted(len(failing) * len(plan.seeds), 'run')} will fail. {failing[0]}"] if failing else []
    )
    if plan.ebn0_db and not plan.graphs and (odd := [m for m in plan.ms if not is_power_of_two(m)]):
        sentences.append(f"At M = {brief(odd)} no error rate is measured, because M is not a power of two.")
    return " ".join(sentences)


def _refusal(run: Run) -> str:
    m = run.case.m
    try:
        if settings := run.settings():
            core_seconds(settings)  # refuses a search that is too large
        if run.case.graph:
            bits_per_symbol(m)
            check_hypotheses(named_graph(run.case.graph)[1], m)
    except InputError as error:
        return str(error)
    return ""


def brief(values: Sequence[Any]) -> str:
    """
    >>> brief((0.0, 0.5)), brief(tuple(range(100)))
    ('0, 0.5', '0, 1, … 99 (100 values)')
    """
    if len(values) <= 8:
        return ", ".join(map(value_text, values))
    return f"{brief(values[:2])}, … {value_text(values[-1])} ({len(values):,} values)"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
