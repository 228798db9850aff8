"""The five lessons. Each draws its controls, its picture and what the picture shows."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import streamlit as st

from core.analysis.metrics import measure
from core.links.beliefs import frame_beliefs
from core.methods.results import Stop
from core.studies import lessons
from pages.parts import lesson_figures, shelf
from pages.parts.design_controls import LAMBDAS
from pages.parts.glossary import TERMS
from pages.parts.plot import draw
from pages.parts.scma_systems import codebook_of

_FRAME = 13  # a frame in which the first iteration leaves one user wrong


def _kept(key: str) -> dict:
    return {"key": key, "bind": "query-params"}


def _noise() -> None:
    left, right = st.columns(2, gap="large")
    angle = left.slider("Angle between neighbours", 20, 90, 50, 5, "%d°", **_kept("squeeze"))
    ebn0_db = right.slider(
        "Signal strength, Eb/N0", 0, 16, 7, 1, "%d dB", help=TERMS["Eb/N0"], **_kept("strength")
    )
    cloud = lessons.noise_cloud(lessons.squeezed_qpsk(angle), ebn0_db)
    picture, figures = st.columns([2, 1], vertical_alignment="center")
    with picture:
        draw(lesson_figures.noise(cloud), "Noise clouds round four points")
    figures.metric("MED", f"{measure(cloud.design).med:.2f}", help=TERMS["MED"])
    figures.metric("Wrong decisions", f"{cloud.wrong.sum()} of {len(cloud.wrong)}")


def _fading() -> None:
    left, right = st.columns(2, gap="large")
    gain = left.slider("Strength of channel 2", 0, 100, 30, 5, "%d%%", **_kept("fade")) / 100
    angle = right.slider("Turn the points by", 0, 45, 0, 1, "%d°", **_kept("turn"))
    design = lessons.turned_qpsk(angle)
    (points, closest), metrics = lessons.faded(design, gain), measure(design)
    picture, figures = st.columns([3, 1], vertical_alignment="center")
    with picture:
        draw(lesson_figures.fading(design.unit, points), "QPSK before and after a fade")
    figures.metric("Closest two, after the fade", f"{closest:.2f}")
    figures.metric("MED before it", f"{metrics.med:.2f}", help=TERMS["MED"])
    figures.metric(
        f"MPD, at diversity {metrics.diversity} of 2", f"{metrics.mpd:.2f}", help=TERMS["Diversity"]
    )


def _steps() -> None:
    frames = lessons.plane_steps()
    left, right = st.columns(2, gap="large")
    step = left.slider("Step", 1, len(frames) - 1, 1, **_kept("step"))
    stages = ["The constraint", "Its straight stand-in", "The move"]
    stage = stages.index(
        right.segmented_control("Show", stages, default=stages[0], required=True, **_kept("stage"))
    )
    picture, words = st.columns([2, 1], vertical_alignment="center")
    with picture:
        draw(lesson_figures.cccp_step(frames[step - 1], frames[step], stage), "One step of CCCP")
    words.markdown(
        (
            "Point B must stay outside the disc round point A, as must every other pair. A region with a "
            "hole is hard to optimise over.",
            "So the disc is replaced by a straight edge. It forbids more than the disc does, which is "
            "safe, and leaves an easy problem.",
            "All points move as near to the centre as their straight edges allow; each edge travels with "
            "its pair. Then new edges are drawn.",
        )[stage]
    )
    before, after = (float(np.vdot(frame, frame).real) for frame in frames[step - 1 : step + 1])
    words.metric("Energy", f"{before:.3f} → {after:.3f}" if stage == 2 else f"{before:.3f}")


def _weight() -> None:
    lam = float(st.select_slider("λ, weight on fading", LAMBDAS, 0.5, help=TERMS["λ"], **_kept("weight")))
    with st.spinner("Designing. The very first run also compiles the solver, once."):
        result = lessons.design_at(lam)
    metrics, scales = measure(result.design), np.linspace(1, 8, 60)
    picture, figures = st.columns([4, 1], vertical_alignment="center")
    with picture:
        objective = lessons.objective_along_scale(result.design, lam, scales)
        draw(
            lesson_figures.weight(result.design.unit, scales, objective, result.stop == Stop.UNBOUNDED),
            "What λ does",
        )
    figures.metric("MED", f"{metrics.med:.3f}", help=TERMS["MED"])
    figures.metric("MPD", f"{metrics.mpd:.3f}", help=TERMS["MPD"])
    figures.metric(
        "Closest in one dimension", f"{metrics.min_element_distance:.3f}", help=TERMS["Element-wise distance"]
    )


def _beliefs() -> None:
    left, right = st.columns(2, gap="large")
    done = left.slider("MPA iterations", 0, 6, 1, help=TERMS["MPA"], **_kept("rounds"))
    ebn0_db = right.slider(
        "Signal strength, Eb/N0", 0, 20, 10, 1, "%d dB", help=TERMS["Eb/N0"], **_kept("power")
    )
    codebook = codebook_of(shelf.gallery_design("cccp", 2, 4), None, "uplink")
    frame = frame_beliefs(codebook, "uplink", ebn0_db, seed=_FRAME)
    draw(lesson_figures.beliefs(codebook.graph, frame.posteriors[done], frame.sent), "The receiver's beliefs")


class Lesson(NamedTuple):
    idea: str
    show: Callable[[], None]
    question: str
    answer: str


LESSONS = {
    "1 Noise": Lesson(
        "Noise scatters each point into a cloud, and the receiver picks the nearest point. Errors come "
        "from the closest pair, whose distance is the MED.",
        _noise,
        "At the same signal strength, which angle gives the fewest errors?",
        "90°, which is QPSK: it has the largest MED for this energy. Halving the MED costs about 6 dB.",
    ),
    "2 Fading": Lesson(
        "Here each coordinate of a point travels over its own channel. When one channel fades, points "
        "that differ only in that coordinate collide.",
        _fading,
        "Fade channel 2 to nothing, then turn the points. Which turn parts them best, and what happens "
        "to the MED?",
        "About 27° parts them best in a total fade, and about 32° gives the largest MPD. The MED never "
        "changes: turning is free. At 0° the MPD looks large only because it skips the coordinate that "
        "two points share.",
    ),
    "3 CCCP": Lesson(
        "CCCP shrinks a constellation while every two points stay at least 1 apart. It does so by "
        "solving an easier problem again and again.",
        _steps,
        "Go through the steps with the straight edge shown. Where does the edge end up?",
        "It comes to touch the disc. The stand-in then gives nothing away, the points stop moving, and "
        "CCCP has converged.",
    ),
    "4 What λ buys": Lesson(
        "CCCP lowers t − λη: the size of the constellation, less λ times its smallest squared gap in any "
        "one dimension.",
        _weight,
        "Raise λ step by step. When does the curve on the right stop rising from its left end, and what "
        "happens to the MED?",
        "Between λ = 5 and 10. Growing then always pays, since η grows with the square of the size, so "
        "the distance limit stops mattering and the MED collapses. The MPD falls too: more λ is not "
        "always more MPD.",
    ),
    "5 SCMA": Lesson(
        "Six users send at once on four resources. Resources and users pass messages along the lines, "
        "until the receiver believes one codeword of each user.",
        _beliefs,
        "How many iterations does the receiver need here? Then lower the signal strength until it "
        "believes a wrong codeword.",
        "About three: what one resource learns reaches the others through the users they share. In "
        "strong noise more iterations cannot help.",
    ),
}
