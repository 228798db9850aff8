import json
import math
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.special import erfcinv

from core.links.curves import BerSettings
from core.links.links import SingleUserLink
from core.links.monte_carlo import simulate
from core.model.constellation import Constellation
from core.studies.reproduce.gains import simulated_gain

ROOT = Path(__file__).parents[4]


def test_the_quick_check_finds_what_the_documents_say(conlab):
    report = json.loads(conlab("reproduce", "--json").out)
    assert len(report["table"]) == 16
    assert report["table"][0]["published_gain_db"] == pytest.approx(3.65, abs=0.01)  # 1.0887 / 0.47
    claims = {claim["subject"]: claim for claim in report["claims"]}
    assert claims["Uplink SCMA, against Jiang"]["verdict"] == "not checked"
    star = claims["(2,16) in uplink SCMA, against Star-QAM"]
    assert (star["verdict"], star["bound_db"]) == ("borderline", pytest.approx(8.8, abs=0.5))
    simulated = [claim for claim in claims.values() if claim["ber"]]
    assert len(simulated) == 12 + 4  # the paper's, and those against Gray QAM
    assert all(0 < claim["margin_db"] < 1.5 for claim in simulated)
    for claim in (claim for claim in simulated if claim["ber"] == 1e-5):
        assert abs(claim["simulated_db"] - claim["true_db"]) < 1.5 * claim["margin_db"]
    for page in ("docs/paper.md", "README.md"):
        text = " ".join((ROOT / page).read_text("utf-8").split())
        assert re.findall(r"Of the paper's .*?\.", text) == [report["tally"]], page
        assert report["with_a_code"] in text or page == "README.md"


def test_the_interval_of_a_gain_covers_the_true_gain():
    """Antipodal signals need exactly half the power of on-off keying."""
    links = [SingleUserLink(Constellation(np.array([points])), "awgn") for points in ([1, -1], [1, 0])]
    at = 20 * math.log10(erfcinv(2e-2))  # where the first has a BER of 1e-2
    values = (at - 0.3, at + 0.3, at + 2.7, at + 3.3)
    gains = []
    for seed in range(0, 80, 2):
        curves = (
            simulate([link], BerSettings(ebn0_db=values, min_errors=300, seed=seed + index), workers=1)[0]
            for index, link in enumerate(links)
        )
        gains.append(simulated_gain(*curves, 1e-2))
    errors = np.array([abs(gain.db - 10 * math.log10(2)) / gain.margin_db for gain in gains])
    assert (errors < 1).mean() >= 0.88
    assert (errors < 0.3).mean() < 0.7  # and it is not needlessly wide
