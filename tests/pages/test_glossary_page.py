def test_the_glossary_finds_words(open_page, settle, words):
    app = open_page("glossary")
    app.text_input[0].set_value("kissing")
    assert "Kissing number" in words(settle(app))
    assert "Precomputed" not in words(app)
