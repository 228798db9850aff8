import json
import pickle
from dataclasses import asdict, replace

import numpy as np
import pytest

from core import (
    CodebookSettings,
    Constellation,
    DesignSettings,
    InputError,
    LinkSettings,
    build_codebook,
    design_codebook,
    ebn0_needed,
    load_source,
    optimise,
    optimise_labels,
    polish,
)
from core.methods.joint.goals import GOALS
from core.methods.recipes import is_parent, parent_of

RICIAN = LinkSettings("rician", rice_factor=3, antennas=2)
QPSK = [[1, 1j, -1j, -1]]
TINY = CodebookSettings(graph="11", starts=1, hops=0)


def test_a_link_and_the_released_keywords_say_the_same():
    linked = DesignSettings(k=2, m=4, method="gmi", link=RICIAN.replace(code_rate=0.5))
    typed = DesignSettings(k=2, m=4, method="gmi", channel="rician", rice_factor=3, antennas=2, code_rate=0.5)
    assert linked == typed and hash(linked) == hash(typed)
    assert (linked.channel, linked.rice_factor, linked.antennas, linked.code_rate) == ("rician", 3, 2, 0.5)
    assert linked == pickle.loads(pickle.dumps(linked)) == DesignSettings(**asdict(linked))


def test_replace_changes_the_link_or_one_of_its_settings():
    settings = DesignSettings(k=2, m=4, method="ber", link=RICIAN)
    assert replace(settings, seed=1).link == RICIAN
    assert replace(settings, antennas=1).link == LinkSettings("rician", rice_factor=3)
    assert replace(settings, channel="awgn").link == LinkSettings("awgn", antennas=2)
    assert replace(settings, link=LinkSettings()) == DesignSettings(k=2, m=4, method="ber")
    assert DesignSettings(k=2, m=4, link=RICIAN, antennas=4).link == RICIAN.replace(antennas=4)


def test_each_goal_takes_what_it_can_use_of_one_link():
    settings = CodebookSettings(link=RICIAN)
    assert {goal: replace(settings, goal=goal).used_link for goal in GOALS} == {
        "med": LinkSettings("awgn"),
        "awgn": LinkSettings("awgn", antennas=2),
        "downlink": LinkSettings("downlink", rice_factor=3, antennas=2),
        "uplink": LinkSettings("uplink", rice_factor=3, antennas=2),
    }
    with pytest.raises(InputError, match="needs a link with fading"):
        CodebookSettings(goal="uplink", link=LinkSettings("awgn"))


@pytest.mark.parametrize("method", ["ber", "gmi"])
def test_a_new_channels_own_m_reaches_the_recipe_beside_the_size(conlab, toy_channel, method):
    words = f"design -K 1 -M 4 --method {method} --channel toy --m 3 --starts 1 --hops 0 --json"
    document = json.loads(conlab(*words.split()).out)
    recipe, settings = document["recipe"], DesignSettings.from_recipe(document["recipe"])
    assert (settings.m, settings.link.m) == (recipe["m"], recipe["link"]["m"]) == (4, 3)
    assert document["name"] == settings.title and "shape 3" in settings.title


def test_a_goal_refuses_a_law_for_which_its_bound_has_no_formula(toy_channel):
    with pytest.raises(InputError, match="no formula for the channel Uplink, Toy fading"):
        design_codebook(replace(TINY, goal="uplink", link=LinkSettings("toy")))


def test_ber_designs_for_a_new_channels_own_parameter(toy_channel):
    links = [LinkSettings("toy", m=m) for m in (0.5, 50)]
    designs = [optimise(DesignSettings(k=2, m=8, method="ber", link=link, starts=4)).design for link in links]
    needed = np.array([[ebn0_needed(design, 1e-5, link) for design in designs] for link in links])
    assert needed[0, 0] < needed[0, 1] - 0.01 and needed[1, 1] < needed[1, 0] - 0.01


def test_every_improved_design_knows_its_parent():
    parent, other = load_source("baseline:star-qam-2x4"), load_source("baseline:chen-2x4")
    children = (
        polish(parent).design,
        optimise_labels(parent),
        optimise(DesignSettings(k=2, m=4, starts=1), start_from=parent).design,
        design_codebook(CodebookSettings(starts=1, hops=0), start_from=parent).design,
    )
    for child in children:
        assert parent_of(child)["name"] == parent.name
        assert is_parent(parent, child) and not is_parent(other, child) and not is_parent(child, parent)


def test_the_parent_is_found_in_each_spelling_of_earlier_releases():
    parent, own = load_source("baseline:chen-2x4"), Constellation(QPSK, "Mine")
    mapped = build_codebook(parent)

    def child(**recipe):
        return Constellation(QPSK, "Child", recipe)

    assert is_parent(parent, child(**{"from": dict(parent.recipe)}))
    assert is_parent(mapped, child(start_from={"name": mapped.name, **mapped.recipe}))
    assert is_parent(parent, child(start_from={"name": mapped.name, **mapped.recipe}))
    assert is_parent(own, child(start_from={"name": "Mine"}))
    assert not is_parent(own, child(start_from={"name": "Yours"}))
    assert parent_of(child(**{"from": "a colleague"})) is None


def test_plain_arrays_stand_for_designs():
    settings = DesignSettings(k=1, m=4, method="med", starts=1, hops=0)
    assert optimise(settings, start_from=QPSK).chosen.med == pytest.approx(2**0.5)
    assert polish(np.array(QPSK)).chosen.med == pytest.approx(2**0.5)
    assert optimise_labels(QPSK).points.tolist() == QPSK
    sixteen_qam = np.array(QPSK)[:, :, None] * [1, 2]
    assert design_codebook(TINY, start_from=sixteen_qam).start_score == pytest.approx(0.8**0.5)


@pytest.mark.parametrize(
    "call",
    [
        lambda: optimise({"k": 2, "m": 4}),
        lambda: optimise(TINY),
        lambda: optimise(DesignSettings(k=1, m=4), start_from="qpsk"),
        lambda: optimise(DesignSettings(k=1, m=4), progress=True),
        lambda: optimise(DesignSettings(k=1, m=4), cancel=True),
        lambda: design_codebook(DesignSettings(k=2, m=4)),
        lambda: design_codebook(TINY, start_from=3),
        lambda: polish(None),
        lambda: optimise_labels(load_source("gallery:scma-med-4x6-4")),
        lambda: optimise_labels(QPSK, seed="one"),
        lambda: DesignSettings(k=2, m=4, link=3),
        lambda: DesignSettings(k=2, m=4, link=LinkSettings("uplink")),
    ],
)
def test_a_wrong_type_is_an_input_error(call):
    with pytest.raises(InputError):
        call()


def test_the_default_starts_do_not_follow_the_forecast_of_time(monkeypatch):
    before = [CodebookSettings(goal=goal, m=m).start_count for goal in GOALS for m in (4, 8)]
    for goal in GOALS.values():
        monkeypatch.setattr(type(goal), "effort", lambda *_: (1e6, 1))
    assert [CodebookSettings(goal=goal, m=m).start_count for goal in GOALS for m in (4, 8)] == before
