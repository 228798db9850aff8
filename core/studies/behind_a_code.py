"""Whether the paper's gain survives an error-correcting code: its design at (2,16) beside plain Gray QAM."""

from functools import lru_cache

from core.analysis.required import required_ebn0
from core.channels import AnyChannel, LinkSettings, as_link
from core.methods.baselines import PLAIN_QAM, baseline
from core.methods.settings import TARGET_BER
from core.model.constellation import Constellation
from core.store import gallery

SIZE = (2, 16)
TITLES = {PLAIN_QAM: "Gray QAM", "cccp": "CCCP", "ber": "Best BER"}
SLOW = LinkSettings("rayleigh", fading="slow")
RATES = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
HOW_COMPUTED = (
    "With a code, a design needs the Eb/N0 at which its generalised mutual information (GMI) equals the "
    "information bits per point. That is the limit for an ideal code, and a real one needs somewhat more. "
    "In slow fading it must do so in 99% of the code blocks. With no code, a design needs the Eb/N0 at which "
    "its true bit error rate is 1e-5."
)


@lru_cache(maxsize=len(TITLES))
def design(name: str) -> Constellation:
    return baseline(name, *SIZE) if name == PLAIN_QAM else gallery.load_entry(name, *SIZE)


def ebn0_db(name: str, channel: AnyChannel, code_rate: float | None) -> float:
    """The Eb/N0 in dB at which GMI = R log2 M, or with no code rate R the one for a BER of 1e-5.

    >>> round(ebn0_db(PLAIN_QAM, "awgn", None), 1), round(ebn0_db(PLAIN_QAM, "awgn", 0.5), 1)
    (9.6, 0.2)
    """
    return required_ebn0(design(name), as_link(channel, code_rate=code_rate), TARGET_BER).db


def gain_db(name: str, channel: AnyChannel, code_rate: float | None) -> float:
    """How much less Eb/N0 the design needs than Gray QAM."""
    return ebn0_db(PLAIN_QAM, channel, code_rate) - ebn0_db(name, channel, code_rate)


def in_words(gain: float) -> str:
    """
    >>> in_words(2.34), in_words(-2.34)
    ('2.3 dB less', '2.3 dB more')
    """
    return f"{abs(gain):.1f} dB {'less' if gain >= 0 else 'more'}"


def finding() -> str:
    uncoded, coded = (in_words(gain_db("cccp", "rayleigh", rate)) for rate in (None, 0.5))
    return (
        f"At (2,16) in Rayleigh fading, the CCCP design needs {uncoded} power than plain Gray QAM with no "
        f"code, but {coded} behind a code of rate 1/2. If a fade lasts for a whole code block, it needs "
        f"{in_words(gain_db('cccp', SLOW, 0.75))} at rate 3/4."
    )
