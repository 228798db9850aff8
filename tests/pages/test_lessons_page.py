import json

import pytest

from core import DesignSettings, optimise
from core.figures.styles import FAINT
from pages.learn.lessons import by_hand
from pages.learn.lessons.catalogue import LESSONS

BY_HAND = [by_hand.BEAT_BEKO.title, by_hand.SURVIVE_A_FADE.title]


@pytest.mark.parametrize(("lesson", "key"), [(BY_HAND[0], "beat"), (BY_HAND[1], "survive")])
def test_a_lesson_by_hand_keeps_its_moves_in_the_address(open_page, overview, lesson, key):
    scene = overview(open_page("lessons", lesson=lesson, **{key: "3_1_0.5_0"}))
    assert scene["moves"] == [[3, 1, 0.5, 0]]
    assert scene["challenge"]["task"].startswith("Your task")


@pytest.mark.parametrize("lesson", [title for title in LESSONS if title not in BY_HAND])
def test_every_lesson_answers_at_both_ends_of_its_controls(open_page, settle, figures, lesson):
    app, seen = open_page("lessons", lesson=lesson, stage="The move"), []
    for end in (0, -1):
        for slider in app.slider:
            slider.set_value(int((slider.min, slider.max)[end]))
        for slider in app.select_slider:
            slider.set_value(json.loads(slider.options[end]))
        seen.append(figures(settle(app)))
        (figure,) = seen[-1].values()
        assert sum(len(trace["x"]) for trace in figure["data"]) >= 4
    assert seen[0] != seen[1]
    assert "Try this" in app.expander[0].label


def test_the_cccp_lesson_follows_one_pair_whose_line_closes_in_on_the_disc(open_page, figures):
    app, marked, gaps = open_page("lessons", lesson="3 CCCP", stage="The straight line"), set(), []
    for step in range(1, 9):
        disc, line, points = figures(app.slider(key="step").set_value(step).run())["One step of CCCP"]["data"]
        marked.add(tuple(points["text"]))
        a = complex(*(points[axis][points["text"].index("<b>A</b>")] for axis in "xy"))
        middle = complex(sum(line["x"][:2]), sum(line["y"][:2])) / 2
        gaps.append(abs(middle - a) - abs(complex(disc["x"][0], disc["y"][0]) - a))
    assert len(marked) == 1
    assert gaps[0] > 1 and gaps[1] > 0.3 and gaps[-1] == pytest.approx(0, abs=1e-3)


def test_the_scma_lesson_is_right_after_as_many_iterations_as_its_answer_says(open_page, figures):
    def right(rounds):
        bars = figures(open_page("lessons", lesson="5 SCMA", rounds=rounds))["The receiver's beliefs"]["data"]
        return all(bar["marker"]["color"][bar["y"].index(max(bar["y"]))] != FAINT for bar in bars[:6])

    assert (right("1"), right("2")) == (False, True)
    assert LESSONS["5 SCMA"].answer.startswith("After two")


def test_the_beliefs_of_the_scma_lesson_are_sharp_after_three_iterations(open_page, figures):
    def least_sure(rounds):
        bars = figures(open_page("lessons", lesson="5 SCMA", rounds=rounds))["The receiver's beliefs"][
            "data"
        ][:6]
        return min(max(bar["y"]) for bar in bars)

    assert least_sure("1") < 0.5 < least_sure("2") < 0.9 < least_sure("3")


def test_the_fading_lesson_says_on_screen_why_the_mpd_falls(open_page, words):
    assert "The MPD of 1.41 is misleading" in words(open_page("lessons", lesson="2 Fading"))
    turned = words(open_page("lessons", lesson="2 Fading", turn="32"))
    assert "Why is the MPD now 0.88, when it was 1.41 at 0°?" in turned


def test_the_released_name_of_a_stage_still_opens_it(open_page, words):
    app = open_page("lessons", lesson="3 CCCP", stage="Its straight stand-in")
    assert "replaces the disc by a straight line" in words(app)


@pytest.mark.parametrize("lam", ["0.25", "0.3"], ids=["stored", "any other"])
def test_the_lesson_on_lambda_shows_the_design_of_the_default_settings(open_page, lam):
    shown = [metric.value for metric in open_page("lessons", lesson="4 What λ buys", weight=lam).metric]
    chosen = optimise(DesignSettings(k=2, m=16, lam=float(lam))).chosen
    assert shown[:2] == [f"{chosen.med:.3f}", f"{chosen.mpd:.3f}"]
