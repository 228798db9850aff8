import pytest

from pages.parts.lesson_views import LESSONS
from pages.parts.paper_views import VIEWS


@pytest.mark.parametrize(
    ("demo", "title"),
    [
        ("Watch a design converge", "CCCP"),
        ("Compare designs", "Compare"),
        ("See the trade-off", "Trade-off"),
        ("Measure error rates", "Error rate"),
        ("Six users on four resources", "SCMA"),
        ("Start the lessons", "Lessons"),
    ],
)
def test_every_demo_leads_to_a_filled_page(open_page, press, figures, demo, title):
    app = press(open_page("home"), demo)
    assert app.title[0].value.startswith(title)
    assert figures(app)


@pytest.mark.parametrize("lesson", LESSONS)
def test_every_lesson_answers_at_both_ends_of_its_controls(open_page, settle, figures, lesson):
    app, seen = open_page("lessons", lesson=lesson, stage="The move"), []
    for end in (0, -1):
        for slider in app.slider:
            slider.set_value(int((slider.min, slider.max)[end]))
        for slider in app.select_slider:
            slider.set_value((0, 100)[end])
        seen.append(figures(settle(app)))
    assert seen[0] != seen[1]
    assert "Try this" in app.expander[0].label


def test_the_beliefs_of_the_scma_lesson_are_sharp_after_three_iterations(open_page, figures):
    def least_sure(rounds):
        bars = figures(open_page("lessons", lesson="5 SCMA", rounds=rounds))["The receiver's beliefs"][
            "data"
        ][:6]
        return min(max(bar["y"]) for bar in bars)

    assert least_sure("1") < 0.9 < least_sure("3")


def test_the_glossary_finds_words(open_page, settle, words):
    app = open_page("glossary")
    app.text_input[0].set_value("kissing")
    assert "Kissing number" in words(settle(app))
    assert "Precomputed" not in words(app)


def test_the_paper_page_shows_every_part(open_page, settle, figures):
    app = open_page("paper")
    assert "Jiang" in app.table[0].value.iloc[-1, 0]
    for title in VIEWS:
        app.session_state["check"] = title
        assert bool(figures(settle(app))) == (title not in ("The claims", "Table I"))


def test_the_full_check_is_announced_first(open_page):
    assert "This may take" in open_page("paper", depth="Full").info[0].value
