"""Each of the paper's claims in dB, beside what we measure."""

import math
from dataclasses import dataclass

from core.links.curves import ebn0_at
from core.methods.settings import TARGET_BER
from core.studies.comparison import needed_db
from core.studies.reproduce.report import NAMES, Report, Size, table_rows

HOW_JUDGED = (
    "A claim in dB agrees if we come within 1 dB of it at a BER of 1e-5: by simulation where that goes so "
    "far, else by the bound for one user. Beko's MPD is an accident of its start, so a gain over Beko is "
    "partly luck; one column gives its range over single starts. We have neither Jiang's codebook nor that "
    "method in full."
)

_WHERE = {"awgn": "in AWGN", "rayleigh": "in Rayleigh fading", "uplink": "in uplink SCMA"}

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
    """Gains of CCCP over a rival in dB: simulated at `ber`, and by the single-user bound at 1e-5.

    `spread_db` is the least and greatest gain by that bound over Beko's single starts.
    """

    subject: str
    published: str
    verdict: str
    ber: float | None = None
    simulated_db: float | None = None
    bound_db: float | None = None
    spread_db: tuple[float, float] | None = None
    best_ber_db: float | None = None


def _gain(ours: float | None, theirs: float | None) -> float | None:
    return None if ours is None or theirs is None else theirs - ours


def _link_claim(
    report: Report, channel: str, size: Size, rival: str, words: str, low: float, high: float
) -> Claim:
    ber, alone = report.target(channel), "awgn" if channel == "awgn" else "rayleigh"

    def simulated(name: str) -> float | None:
        curve = report.curves.get((channel, name, size))
        return ebn0_at(curve, ber) if curve and curve.finished else None

    def bound(name: str) -> float | None:
        design = report.designs.get((name, size))
        return needed_db(design, TARGET_BER, alone) if design else None

    draws = report.beko_draws.get(size, ()) if rival == "beko" else ()
    gains = [
        gain
        for draw in draws
        if (gain := _gain(bound("cccp"), needed_db(draw, TARGET_BER, alone))) is not None
    ]
    gain, by_bound = _gain(simulated("cccp"), simulated(rival)), _gain(bound("cccp"), bound(rival))
    judged = gain if ber == TARGET_BER or gain is None else by_bound
    verdict = (
        "…"
        if judged is None
        else "we measure less"
        if judged < low
        else "we measure more"
        if judged > high
        else "agrees"
    )
    return Claim(
        f"({size[0]},{size[1]}) {_WHERE[channel]}, against {NAMES[rival]}",
        words,
        verdict,
        ber,
        gain,
        by_bound,
        (min(gains), max(gains)) if gains else None,
        _gain(simulated("ber"), simulated(rival)),
    )


def claims(report: Report) -> list[Claim]:
    gains = [row["cccp_gain_db"] for row in table_rows(report) if row["k"] <= 3 and "cccp_gain_db" in row]
    measured = f"we measure {min(gains):.1f} to {max(gains):.1f} dB" if gains else "…"
    return [
        Claim("MPD at K = 2 and 3, against Beko", "3 to 12 dB", measured),
        *(_link_claim(report, *claim) for claim in _PUBLISHED),
        Claim(
            "Uplink SCMA, against Jiang",
            "better",
            "not checked",
        ),
    ]


def claim_cells(report: Report) -> list[dict[str, str]]:
    """The claims as people read them."""

    def cell(value: float | None) -> str:
        return "–" if value is None else f"{round(value, 1) + 0.0:+.1f}"

    return [
        {
            "CCCP's gain": claim.subject,
            "Published": claim.published,
            "Simulated, dB": cell(claim.simulated_db)
            + (f" at {claim.ber:.0e}" if claim.simulated_db is not None else ""),
            "Bound at 1e-5, dB": cell(claim.bound_db),
            "Over Beko's starts, dB": " to ".join(map(cell, claim.spread_db)) if claim.spread_db else "–",
            "Verdict": claim.verdict,
            "Our Best BER instead, dB": cell(claim.best_ber_db),
        }
        for claim in claims(report)
    ]
