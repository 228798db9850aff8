"""Each of the paper's claims in dB, beside what we measure."""

import math
from collections import Counter
from dataclasses import dataclass

from core.analysis.required import required_ebn0
from core.analysis.union_bound import ebn0_gain_db
from core.methods.baselines import PLAIN_QAM
from core.methods.settings import TARGET_BER
from core.model.constellation import Constellation
from core.studies.reproduce.gains import Gain, shared_gain, signed, simulated_gain
from core.studies.reproduce.report import NAMES, PANELS, SETTINGS, Report, Size, table_rows

HOW_JUDGED = (
    "A gain is how much less Eb/N0 the CCCP design needs for a BER of 1e-5, and ± gives its 95% interval. A "
    "claim agrees if the whole interval lies within 1 dB of it (0.3 dB for “similar”), and is borderline if "
    "only a part does. We judge one user by the true error rate, which the simulation confirms. Where the "
    "simulation of SCMA stops short of 1e-5, we judge by the true rate of one user alone, give or take 10% "
    "and at least 0.1 dB. Beko's method ignores the MPD, so a gain over it changes with its random start. "
    "We have neither Jiang's codebook nor its method, and so could not check it."
)

# Published by Wen et al.: the channel, the size, the rival, the claim, and the gains that we take to
# bear it out.
_PUBLISHED: list[tuple[str, Size, str, str, float, float]] = [
    ("awgn", (3, 8), "beko", "similar", -0.3, 0.3),
    ("awgn", (3, 16), "beko", "similar", -0.3, 0.3),
    ("rayleigh", (3, 8), "beko", "4 dB", 3, 5),
    ("rayleigh", (3, 16), "beko", "2 dB", 1, 3),
    *(("uplink", (2, m), rival, "better", 0, math.inf) for m in (4, 8) for rival in ("beko", "star-qam")),
    *(("uplink", (2, m), "chen", "slightly worse", -1, 0) for m in (4, 8)),
    ("uplink", (2, 16), "beko", "5 dB", 4, 6),
    ("uplink", (2, 16), "star-qam", "10 dB", 9, 11),
]


@dataclass(frozen=True)
class Claim:
    """Gains of CCCP over a rival, in dB.

    Parameters
    ----------
    subject, published, verdict : what is compared, what the paper says, and what we find.
    ber : the bit error rate at which the simulated gains are read.
    simulated_db, margin_db : the simulated gain, and half the width of its 95% interval.
    true_db, bound_db : the gain of one user alone at a BER of 1e-5, by the true rate and by the union bound.
    spread_db : the least and the greatest true gain over Beko's single starts.
    best_ber_db, best_ber_margin_db : the simulated gain of the BER-optimised design over the same rival.
    """

    subject: str
    published: str
    verdict: str
    ber: float | None = None
    simulated_db: float | None = None
    margin_db: float | None = None
    true_db: float | None = None
    bound_db: float | None = None
    spread_db: tuple[float, float] | None = None
    best_ber_db: float | None = None
    best_ber_margin_db: float | None = None


def _link_claim(report: Report, channel: str, size: Size, rival: str, words: str, *limits: float) -> Claim:
    ber, setting, ours = report.target(channel), SETTINGS[channel], report.designs.get(("cccp", size))

    def alone(theirs: Constellation | None) -> Gain | None:
        if ours is None or theirs is None:
            return None
        own, other = (required_ebn0(each, setting.alone, TARGET_BER) for each in (ours, theirs))
        return Gain(other.db - own.db, math.hypot(own.margin_db, other.margin_db))

    curves = {name: report.curves.get((channel, name, size)) for name in ("cccp", "ber", rival)}
    gain, best = (simulated_gain(curves[method], curves[rival], ber) for method in ("cccp", "ber"))
    draws = report.beko_draws.get(size, ()) if rival == "beko" else ()
    spread = [each.db for each in map(alone, draws) if each]
    theirs = report.designs.get((rival, size))
    true, judged = alone(theirs), gain
    if gain and true and not setting.scma:
        judged = true
    elif gain and true and ber != TARGET_BER:
        judged = shared_gain(true.db)
    return Claim(
        f"({size[0]},{size[1]}) in {setting.title}, against {NAMES[rival]}",
        words,
        "…" if judged is None else judged.verdict(*limits) if limits else "–",
        ber,
        gain.db if gain else None,
        gain.margin_db if gain else None,
        true.db if true else None,
        ebn0_gain_db(ours, theirs, TARGET_BER, setting.alone) if ours and theirs else None,
        (min(spread), max(spread)) if spread else None,
        best.db if best else None,
        best.margin_db if best else None,
    )


def claims(report: Report) -> list[Claim]:
    """The paper's claims, and then the gains over plain Gray QAM, which the paper does not give."""
    gains = [row["cccp_gain_db"] for row in table_rows(report) if row["k"] <= 3 and "cccp_gain_db" in row]
    measured = f"we measure {min(gains):.1f} to {max(gains):.1f} dB" if gains else "…"
    return [
        Claim("MPD at K = 2 and 3, against Beko", "3 to 12 dB", measured),
        *(_link_claim(report, *claim) for claim in _PUBLISHED),
        Claim("Uplink SCMA, against Jiang", "better", "not checked"),
        *(
            _link_claim(report, channel, size, PLAIN_QAM, "no claim")
            for channel, size in PANELS
            if (PLAIN_QAM, size) in report.designs
        ),
    ]


def tally(report: Report) -> str:
    """One sentence that counts the verdicts on the claims about error rates."""
    count = Counter(_link_claim(report, *claim).verdict for claim in _PUBLISHED)
    endings = {
        "agrees": ("holds", "hold"),
        "borderline": ("is borderline", "are borderline"),
        "we measure less": ("is larger than the gain we measure", "are larger than the gain we measure"),
        "we measure more": ("is smaller than the gain we measure", "are smaller than the gain we measure"),
        "…": ("is not measured yet", "are not measured yet"),
    }
    *first, last = (f"{count[key]} {words[count[key] > 1]}" for key, words in endings.items() if count[key])
    listed = f"{', '.join(first)} and {last}" if first else last
    return f"Of the paper's {len(_PUBLISHED)} claims on error rate that we can check, {listed}."


def claim_cells(report: Report) -> list[dict[str, str]]:
    """The claims as people read them."""

    def cell(db: float | None, margin_db: float | None) -> str:
        return "–" if db is None or margin_db is None else str(Gain(db, margin_db))

    def basis(claim: Claim) -> str:
        stops_short = claim.ber not in (None, TARGET_BER)
        return ", for one user" if stops_short and claim.verdict not in ("–", "…") else ""

    return [
        {
            "CCCP's gain": claim.subject,
            "Published": claim.published,
            "Verdict": claim.verdict + basis(claim),
            "Simulated (dB)": cell(claim.simulated_db, claim.margin_db)
            + (f" at {claim.ber:.0e}".replace("e-0", "e-") if claim.simulated_db is not None else ""),
            "One user at 1e-5 (dB)": signed(claim.true_db),
            "Range over Beko's starts (dB)": " to ".join(map(signed, claim.spread_db or [None])),
            "Gain of the BER-optimised design (dB)": cell(claim.best_ber_db, claim.best_ber_margin_db),
        }
        for claim in claims(report)
    ]
