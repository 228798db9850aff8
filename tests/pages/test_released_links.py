"""Every page address of the releases ffa300f and ccc64b1, with every query parameter that they read.

A link passes if a control or an open tab shows each value that it gives. `NOW` has those that the pages
have since come to show in other words.
"""

import shutil
from contextlib import suppress
from pathlib import Path
from urllib.parse import parse_qs

import pytest
from streamlit.testing.v1 import AppTest

from core.store.recent import recent_views
from pages.shell.routes import today
from tests.pages.conftest import APP

FIXTURES = Path(__file__).parents[1] / "fixtures"
LIMITS = "errors=50&bits=1e5&noise-seed=37"
PAIR = "designs=Chen (2,4)&designs=Best MED (2,4), precomputed"
SCMA = "scma?codebooks=Chen (2,4)&rivals=false&errors=50&bits=1e5"
SMALL = "codebook?system=My own&rows=110;101;011&codewords=2&codebook-starts=1&codebook-hops=0"
LINKS = [
    # ffa300f
    "home?",
    "design?K=1&M=4&lambda=2&starts=3&seed=5&engine=clarabel&distance=2.5&epsilon=1e-03&cap=20",
    "design?method=Best MPD&K=2&M=4&floor=1.1&hops=3&starts=5",
    *(f"design?view={tab}" for tab in ("Points", "Convergence", "Beside Beko", "All starts", "Overlay")),
    "design?view=All metrics",
    f"compare?{PAIR}",
    *(f"compare?{PAIR}&show={tab}" for tab in ("Spectra", "All metrics")),
    "trade-off?K=1&M=4",
    f"error-rate?designs=Chen (2,4)&noise=2, 4&fading=5, 10&target=1e-3&{LIMITS}",
    f"scma?codebooks=Chen (2,4)&channel=Downlink&graph=5x10&rivals=false&iterations=2&scma-fading=7&{LIMITS}",
    f"{SCMA}&channel=AWGN&graph=My own&matrix=110;101;011&scma-noise=4&detector=max-log&scma-target=1e-2"
    "&part=Factor graph",
    "sweep?ks=1&ms=4, 8&methods=CCCP&methods=Best MPD&lambdas=1, 2&seeds=3, 5&name=Mine&ber_at=10"
    "&ber_channel=AWGN&ber_errors=50&ber_bits=1 million&run_starts=7&run_floor=0.5",
    "files?",
    "files?list=Saved designs",
    "lessons?squeeze=30&strength=3",
    "lessons?lesson=2 Fading&fade=50&turn=20",
    "lessons?lesson=3 CCCP&step=3&stage=The move",
    "lessons?lesson=3 CCCP&stage=Its straight stand-in",
    "lessons?lesson=4 What λ buys&weight=2",
    "lessons?lesson=5 SCMA&rounds=3&power=5",
    "paper?depth=Full&check=Table I",
    "glossary?",
    # ccc64b1
    "design?method=gmi&K=1&M=4&design-channel=rician&design-rice_factor=7&design-antennas=3"
    "&design-code_rate=2/3&starts=1&hops=0",
    "design?method=Best BER&K=1&M=4&design-channel=AWGN&starts=1&hops=0",
    "trade-off?K=2&M=4&point=Beko (2,4)",
    "choose?K=1&M=4&sight=10&antennas=3&code_rate=3/4&block=96",
    "choose?K=1&M=4&sight=Rayleigh",
    "choose?K=1&M=4&sight=AWGN",
    f"compare?{PAIR}&qam=false&reference=Chen (2,4)&subject=Best MED (2,4), precomputed",
    "compare?designs=Gray QAM (6,64)&dimensions=4 to 6",
    "error-rate?designs=Chen (2,4)&channel=Rician fading&rice_factor=7&antennas=3&code_rate=3/4&block=96"
    f"&block-target=1e-1&qam=false&noise=2&fading=5&{LIMITS}",
    f"error-rate?{PAIR}&channel=awgn&plot=Information&reference=Chen (2,4)",
    f"{SCMA}&channel=uplink&rice_factor=7&antennas=3&code_rate=3/4&block=96&block-target=1e-1&scma-fading=5",
    f"{SCMA}&part=Iterations&scma-fading=5, 7, 9&at=9 dB&shown=Chen (2,4)",
    f"{SCMA}&part=Codebooks&graph=5x10&users=7 to 10",
    *(f"{SCMA}&scma-fading=5&part={tab}" for tab in ("Each user", "Information", "Superimposed points")),
    "codebook?",
    "codebook?system=10 users on 5 resources&codebook-view=Codewords&users=7 to 10",
    "codebook?show=New search&codebook-starts=9999&start=Random codebooks",
    f"{SMALL}&power=Free&codebook-seed=37&codebook-view=Each user",
    f"{SMALL}&goal=uplink&codebook-rice_factor=7&codebook-antennas=3"
    "&codebook-view=Beside the paper's mapping",
    "sweep?form=2&ks=3&repeats=5&ber_channel=Rician fading&run_rice_factors=0, 7&run_antennas=1, 3"
    "&run_rates=1/2, 0.8&ber_at=9&run_block=96&run_information=true",
    "sweep?form=2&kind=SCMA&graphs=5x10&scma_ms=2, 4&goals=Best BER in AWGN&scma_methods=CCCP"
    "&scma_methods=Beko&scma_lambdas=1, 3&scma_channel=Downlink&run_power=Free",
    *(f"sweep?sweep=old&view={tab}" for tab in ("Lines", "Heat map", "Table")),
    "sweep?sweep=old&run=2",
    "files?list=Recent work",
    "files?design=Chen (2,4)",
    "lessons?lesson=6 Why users collide&phase=30&share=25",
    "lessons?lesson=7 Does the gain survive a code?&rate=0.9&over=AWGN",
]
VIEW_OF = {
    "choose": "Ranking",
    "compare": "Geometry",
    "error-rate": "Error rate",
    "scma": "Error rate",
    "codebook": "Design codebooks",
    "trade-off": "Trade-off",
    "lessons": "Lessons",
    "paper": "The paper",
    "glossary": "Glossary",
}
"""The tab that stands for a released page."""

NOW = {
    "stage=Its straight stand-in": "The straight line",
    "view=Convergence": "All starts",
    "view=Beside Beko": "Overview",
    "method=gmi": "Best GMI",
    "design-channel=rician": "Rician fading",
    "channel=awgn": "AWGN",
    "channel=uplink": "Uplink",
    "goal=uplink": "Best BER in the uplink",
    "sight=Rayleigh": "Rayleigh fading",
    "form=2": None,
    "run=2": "Run 2, CCCP (2,4) λ=0.5 seed 0",
}


def spellings(value):
    texts = {str(value).replace("\\", "").strip("*").lower()}
    with suppress(ValueError, TypeError, ZeroDivisionError):
        above, _, below = str(value).partition("/")
        texts.add(f"{float(above) / float(below or 1):.9g}")
    return texts


def shown(app):
    """The value of every control, the open tabs and the short texts."""
    values = [tab.label for tab in app.tabs if tab.children]
    values += [text.value for text in (*app.subheader, *app.markdown)]
    for widget in (element for element in app if hasattr(element, "set_value") and element.key):
        for value in widget.value if isinstance(widget.value, list) else [widget.value]:
            titled = getattr(widget, "format_func", None) and value is not None
            values += [value, widget.format_func(value)] if titled else [value]
    return {text for value in values for text in spellings(value)}


@pytest.fixture
def check(words):
    """Opens a link, without waiting for any job that it starts unless a value is still missing."""

    def opens(address, query):
        app = AppTest.from_file(APP, default_timeout=180)
        if address != "home":
            app.switch_page(f"pages/_{address}.py")
        app.query_params.update(query)
        wanted = [NOW.get(f"{key}={text}", text.split("~")[0]) for key in query for text in query[key]]
        wanted = [*filter(None, [*wanted, VIEW_OF.get(address)])]
        for _ in range(3):
            seen = shown(app.run())
            jobs = [app.session_state[key] for key in app.session_state if key.startswith("job:")]
            if not (missing := [text for text in wanted if not spellings(text) & seen]):
                break
            assert all(job.waiting or job.ended.wait(180) for job in jobs)
        for job in jobs:
            job.cancel.set()
        assert not app.exception and not app.error
        assert not missing and "cannot be used" not in words(app)

    return opens


@pytest.mark.slow
@pytest.mark.parametrize("link", LINKS)
def test_a_released_link_shows_what_it_names(link, check, home):
    shutil.copytree(FIXTURES / "sweep-v1", home / "sweeps" / "old")
    address, _, query = link.partition("?")
    check(address, parse_qs(query))


@pytest.mark.parametrize("link", LINKS)
def test_translating_an_address_twice_changes_nothing(link):
    address, _, query = link.partition("?")
    assert today(*(once := today(address, parse_qs(query)))) == once


@pytest.mark.slow
def test_the_recent_work_of_a_release_opens_what_it_showed(home, check, open_page):
    home.mkdir()
    shutil.copy(FIXTURES / "ccc64b1" / "recent.sqlite", home)
    views, links = recent_views(), open_page("files", list="Recent work").get("page_link")
    assert [view.address for view in views] == ["scma", "error-rate", "compare"]
    for view in views:
        page, query = today(view.address, view.query)
        assert (page, query) in [(link.proto.page, parse_qs(link.proto.query_string)) for link in links]
        check(view.address, view.query)


@pytest.mark.parametrize(
    ("query", "runs"),
    [({"ms": "4"}, 2 * (4 + 1) * 3), ({"ms": "4", "form": "2"}, (6 + 1 + 1) * 2)],
)
def test_a_link_to_the_sweep_form_keeps_the_example_of_its_release(query, runs, open_page, words):
    assert f"**{runs} runs, " in words(open_page("sweep", **query))
