"""The options of `conlab sweep` that make up a plan."""

from collections.abc import Callable
from typing import Any

import click

from core.cli.choices import Count, Listed
from core.cli.console import note
from core.cli.graph_option import read_graph
from core.cli.source import find_design
from core.files import ReadOptions
from core.links.detectors import DETECTORS
from core.methods.joint.goals import GOALS
from core.methods.joint.settings import POWERS
from core.model.constellation import Codebook, Design
from core.model.errors import InputError
from core.studies.sweep.case import method_titles, named_graph
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.wording import caution, read_plan, scma_channel, uses_detector

_OPTIONS = (
    click.option("-K", "ks", metavar="SET", help="The numbers of complex dimensions, such as 2,3 or 1-4."),
    click.option("-M", "ms", metavar="SET", help="The numbers of points, such as 4,6 or 4-16 (4, 8 and 16)."),
    click.option("--method", "methods", default="cccp", help=f"Any of {', '.join(method_titles())}."),
    click.option(
        "--lambda", "lambdas", metavar="SET", default="0.5", help="The values of λ, such as 0:0.25:1."
    ),
    click.option("--repeats", type=int, help="Run everything this often, with the seeds 0, 1, 2 and so on."),
    click.option("--seeds", "--seed", metavar="SET", default="0", help="Or run everything with these seeds."),
    click.option("--starts", type=int, help="The random starts in each run.  [default: to suit the size]"),
    click.option("--min-med", default=0.0, help="The minimum MED, for the methods that take one."),
    click.option(
        "--graph", "graphs", help="Measure SCMA on these factor graphs, such as 4x6,5x10; each sets K."
    ),
    click.option("--goal", "goals", help=f"Design whole SCMA codebooks for any of {', '.join(GOALS)}."),
    click.option(
        "--power", type=Listed(POWERS), default=SweepPlan.power, help="The users' powers for --goal."
    ),
    click.option("--detector", type=Listed(DETECTORS), default=SweepPlan.detector, help="The SCMA detector."),
    click.option("--iterations", default=SweepPlan.iterations, help="Its rounds of message passing."),
    click.option(
        "--source", "designs", metavar="FILE", multiple=True, help="A design of your own; may be repeated."
    ),
    click.option("--ebn0", metavar="SET", help="Also simulate the error rates at these Eb/N0, in dB."),
    click.option("--information", is_flag=True, help="Also compute the MI and the GMI at each Eb/N0."),
    click.option(
        "--min-errors",
        type=Count(),
        default=SweepPlan.min_errors,
        help="End a simulation at this many errors.",
    ),
    click.option("--max-bits", type=Count(), default=SweepPlan.max_bits, help="Or end it at this many bits."),
    click.option("--name", default="", help="What to call the sweep."),
)


def plan_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options that `plan_from` takes."""
    for option in reversed(_OPTIONS):
        function = option(function)
    return function


def plan_from(values: dict[str, Any], given: dict[str, str]) -> SweepPlan:
    """The plan, after a note on each option that it ignores. `given` has the flags that the user wrote."""
    link = values.pop("link_values")
    plan = _plan({name: value for name, value in values.items() if value is not None}, link, given)
    used = {f"link_{name}": name in dict(plan.link) for name in link if name != "channel"} | {
        "ks": plan.ks or "auto" in (values["graphs"] or "auto"),
        "lambdas": plan.lambdas,
        "min_med": plan.takes("min_med"),
        "power": plan.goals,
        "detector": uses_detector(plan),
        "iterations": uses_detector(plan),
        "min_errors": plan.ebn0_db,
        "max_bits": plan.ebn0_db,
    }
    for name, needed in used.items():
        if name in given and not needed:
            note(f"This sweep does not use {given[name]}.")
    if warning := caution(plan):
        note(warning)
    return plan


def _take_sizes(values: dict[str, Any], designs: list[Design]) -> None:
    """Sizes that are not given are those of the user's designs."""
    values.setdefault("ms", ",".join(str(design.m) for design in designs))
    if graphs := [named_graph(design.graph)[0] for design in designs if isinstance(design, Codebook)]:
        values.setdefault("graphs", ",".join(graphs))
    elif "graphs" not in values:
        values.setdefault("ks", ",".join(str(len(design.points)) for design in designs))


def _plan(values: dict[str, Any], link: dict[str, str], given: dict[str, str]) -> SweepPlan:
    designs = values["designs"] = [find_design(source, ReadOptions()) for source in values["designs"]]
    if designs:
        _take_sizes(values, designs)
    if "ms" not in values or not values.keys() & {"ks", "graphs", "goals"}:
        raise InputError(
            "A new sweep needs -K and -M, such as -K 2,3 -M 4,8, or --graph or --goal in place of -K; "
            "conlab sweep list shows the stored ones."
        )
    if "repeats" in given and "seeds" in given:
        raise InputError("Give --repeats or --seeds, not both.")
    if "repeats" in given:
        del values["seeds"]
    if "goals" in given and "methods" not in given:
        del values["methods"]
    for name in ("methods", "goals"):
        values[name] = values.get(name, "").lower().replace(",", " ").split()
    graphs = filter(None, map(str.strip, values.get("graphs", "").split(",")))
    values["graphs"] = [text if text == "auto" else read_graph(text) for text in graphs]
    usual = scma_channel(values["goals"]) if values["graphs"] or values["goals"] else SweepPlan.channel
    return read_plan(**values, channel=link["channel"] if "link_channel" in given else usual, link=link)
