from collections import Counter
from importlib import import_module
from pkgutil import iter_modules

import pytest

from pages import terms


def test_the_glossary_finds_words(open_page, settle, words):
    app = open_page("glossary")
    app.text_input[0].set_value("kissing")
    assert "Kissing number" in words(settle(app))
    assert "Precomputed" not in words(app)


@pytest.mark.parametrize(("typed", "first"), [("lambda", "λ"), ("Epsilon", "ε"), ("eta", "η"), ("λ", "λ")])
def test_the_glossary_finds_a_greek_letter_by_its_name(open_page, typed, first):
    entries = [
        entry for column in open_page("glossary", find=typed).markdown for entry in column.value.split("\n\n")
    ]
    assert first in entries[0] and all(first in entry for entry in entries if entry)


def test_no_term_is_explained_twice():
    files = [import_module(f"pages.terms.{module.name}") for module in iter_modules(terms.__path__)]
    uses = Counter(term for file in files for term in file.TERMS)
    assert len(uses) > 50
    assert [term for term, count in uses.items() if count > 1] == []
