"""Every page address of release ffa300f, with every query parameter that a control there was bound to."""

import shutil
from pathlib import Path
from urllib.parse import parse_qs

import pytest

LIMITS = "errors=50&bits=1e5&noise-seed=3"
LINKS = [
    "home?",
    "design?K=1&M=4&lambda=2&starts=2&seed=4&engine=clarabel&distance=2.0&epsilon=1e-03&cap=20",
    "design?method=Best MPD&K=2&M=4&floor=1.1&hops=2&starts=2",
    "compare?designs=Chen (2,4)&designs=Best MED (2,4), precomputed",
    "trade-off?K=1&M=4",
    f"error-rate?designs=Chen (2,4)&noise=2, 4&fading=5, 10&target=1e-3&{LIMITS}",
    f"scma?codebooks=Chen (2,4)&channel=Downlink&graph=5x10&rivals=false&iterations=2&scma-fading=6&{LIMITS}",
    "scma?codebooks=Chen (2,4)&channel=AWGN&graph=My own&matrix=110;101;011&scma-noise=4"
    "&detector=max-log&scma-target=1e-2&part=Factor graph",
    "sweep?ks=1&ms=4, 8&methods=CCCP&methods=Best MPD&lambdas=1, 2&seeds=3, 5&name=Mine&ber_at=10"
    "&ber_channel=AWGN&ber_errors=50&ber_bits=1 million&run_starts=2&run_floor=0.5",
    "files?",
    "lessons?squeeze=30&strength=3",
    "lessons?lesson=2 Fading&fade=50&turn=20",
    "lessons?lesson=3 CCCP&step=3&stage=The move",
    "lessons?lesson=4 What λ buys&weight=2",
    "lessons?lesson=5 SCMA&rounds=3&power=5",
    # test_paper_page.py opens "paper?depth=Quick&check=Table I", so that its long check runs only once.
    "glossary?",
]
TABS = {
    "compare?show": ["Points", "Spectra", "All metrics"],
    "files?list": ["Open a file", "Saved designs"],
}


def means(text, value):
    """Whether a control's value is what the link wrote."""
    if isinstance(value, bool):
        return text == str(value).lower()
    return (
        float(text) == value
        if isinstance(value, int | float)
        else value in (text, {"Best MPD": "mpd"}.get(text))
    )


@pytest.mark.parametrize("link", LINKS)
def test_a_released_link_sets_the_controls_that_it_names(link, open_page):
    address, _, query = link.partition("?")
    values = parse_qs(query)
    app = open_page(address, **values)
    for name, texts in values.items():
        held = app.session_state[name]
        held = held if isinstance(held, list) else [held]
        assert len(held) == len(texts) and all(map(means, texts, held)), (name, held)


@pytest.mark.parametrize(("link", "tab"), [(link, tab) for link, tabs in TABS.items() for tab in tabs[1:]])
def test_a_released_link_opens_the_tab_that_it_names(link, tab, open_page):
    address, _, name = link.partition("?")
    assert open_page(address, **{name: tab}).session_state[name] == tab


def test_a_released_link_opens_the_sweep_and_the_run_that_it_names(home, open_page, words):
    shutil.copytree(Path(__file__).parents[1] / "fixtures" / "sweep-v1", home / "sweeps" / "old")
    assert "Run 2" in words(open_page("sweep", sweep="old", view="Table", run="2"))


@pytest.mark.parametrize(
    ("query", "runs"),
    [({"ms": "4"}, 2 * (4 + 1) * 3), ({"ms": "4", "form": "2"}, (6 + 1 + 1) * 2)],
)
def test_a_link_to_the_sweep_form_keeps_the_example_of_its_release(query, runs, open_page, words):
    assert f"**{runs} runs, " in words(open_page("sweep", **query))
