"""`conlab metrics`: the distances of a design."""

from dataclasses import asdict
from typing import Any

import click

from core.analysis.metrics import Metrics, measure, user_powers
from core.cli.console import json_option, print_json, print_table
from core.cli.source import source_argument
from core.files.design_json import describe
from core.links.scma import superimposed_med
from core.model.constellation import Codebook, Design
from core.model.graph import MAX_USERS


@click.command("metrics")
@source_argument
@json_option
def command(design: Design, as_json: bool) -> None:
    """Show MED, MPD, diversity and the other metrics of a design.

    SOURCE is a file, gallery:METHOD-KxM or baseline:NAME-KxM. All figures are at unit mean codeword
    energy; for a codebook they are those of the worst user, followed by its superimposed MED and each
    user's power.
    """
    metrics = measure(design)
    system = _system(design) if isinstance(design, Codebook) else {}
    if as_json:
        about = {"name": design.name, "kind": describe(design)["kind"], **system}
        print_json({**about, **asdict(metrics), "full_diversity": metrics.full_diversity})
        return
    click.echo(_heading(design, metrics))
    print_table(["Metric", "Value", "Remark"], _rows(metrics) + (_system_rows(system) if system else []))


def _system(codebook: Codebook) -> dict[str, Any]:
    return {
        "resources": codebook.resources,
        "users": codebook.users,
        "superimposed_med": superimposed_med(codebook) if codebook.users <= MAX_USERS else None,
        "user_powers": user_powers(codebook).tolist(),
    }


def _system_rows(system: dict[str, Any]) -> list[tuple[str, str, str]]:
    med, powers = system["superimposed_med"], system["user_powers"]
    remark = "the least distance between two sums of all users' codewords" if med else "some users collide"
    cells = ("unknown", "this codebook is too large to search") if med is None else (_figure(med), remark)
    return [("Superimposed MED", *cells)] + [
        (f"Power of user {n + 1}", _figure(power), "" if n else "the mean over the users is 1")
        for n, power in enumerate(powers)
    ]


def _heading(design: Design, metrics: Metrics) -> str:
    name = "".join(character if character.isprintable() else " " for character in design.name)
    if isinstance(design, Codebook):
        return (
            f"{name}: a codebook for J = {design.users} users on N = {design.resources} resources, "
            f"K = {metrics.k}, M = {metrics.m}; the worst user's figures at unit mean energy"
        )
    return f"{name}: a constellation with K = {metrics.k}, M = {metrics.m}; figures at unit mean energy"


def _figure(value: float) -> str:
    return f"{value:.3e}" if 0 < value < 1e-3 else f"{value:.4f}"


def _rows(metrics: Metrics) -> list[tuple[str, str, str]]:
    med_remark = f"{metrics.med_gap_db:.2f} dB below the upper bound of {_figure(metrics.med_bound)}"
    mpd_remark = f"the upper bound of {_figure(metrics.mpd_bound)} needs full diversity"
    diversity_remark = "not full: the MPD skips coordinates in which two points coincide"
    if metrics.mpd_gap_db is not None:
        mpd_remark = f"{metrics.mpd_gap_db:.2f} dB below the upper bound of {_figure(metrics.mpd_bound)}"
        diversity_remark = "full: any two points differ in every dimension"
    return [
        ("Minimum Euclidean distance (MED)", _figure(metrics.med), med_remark),
        ("Minimum product distance (MPD)", _figure(metrics.mpd), mpd_remark),
        ("Diversity order", f"{metrics.diversity} of {metrics.k}", diversity_remark),
        ("Smallest distance in one dimension", _figure(metrics.min_element_distance), ""),
        ("Pairs at the MED", f"{metrics.med_kissing:,}", "fewer is better"),
        ("Pairs at the MPD", f"{metrics.mpd_kissing:,}", "fewer is better"),
        ("Peak-to-average power ratio", f"{metrics.papr_db:.2f} dB", ""),
    ]
