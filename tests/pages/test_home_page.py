import pytest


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
