from pages.paper.views import VIEWS


def test_the_paper_page_shows_every_part(open_page, settle, figures):
    app = open_page("paper")
    assert "Jiang" in app.table[0].value.iloc[-1, 0]
    for title in VIEWS:
        app.session_state["check"] = title
        assert bool(figures(settle(app))) == (title not in ("The claims", "Table I"))


def test_the_full_check_is_announced_first(open_page):
    assert "This may take" in open_page("paper", depth="Full").info[0].value
