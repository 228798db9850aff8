from collections import Counter
from importlib import import_module
from pkgutil import iter_modules

from pages import terms


def test_the_glossary_finds_words(open_page, settle, words):
    app = open_page("glossary")
    app.text_input[0].set_value("kissing")
    assert "Kissing number" in words(settle(app))
    assert "Precomputed" not in words(app)


def test_no_term_is_explained_twice():
    files = [import_module(f"pages.terms.{module.name}") for module in iter_modules(terms.__path__)]
    uses = Counter(term for file in files for term in file.TERMS)
    assert len(uses) > 50
    assert [term for term, count in uses.items() if count > 1] == []
