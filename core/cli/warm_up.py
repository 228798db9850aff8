"""Compile the kernels, or load them from numba's cache, before anyone has to wait for them."""

import os

from core.analysis.error_rate import error_rate
from core.analysis.information import information
from core.channels import LinkSettings
from core.links.coded import CodedLink
from core.links.curves import BerSettings
from core.links.links import ScmaLink, SingleUserLink
from core.links.monte_carlo import simulate
from core.links.scma import build_codebook, superimposed_med
from core.methods.baselines import baseline
from core.methods.joint.settings import CodebookSettings
from core.methods.multistart import design_codebook, optimise
from core.methods.settings import DesignSettings


def warm_up() -> None:
    """A tiny run of each kind, in the order in which a visitor is likely to want them."""
    brief = BerSettings(ebn0_db=(0,), max_bits=100)
    optimise(DesignSettings(k=2, m=4, starts=1), workers=1)
    error_rate(baseline("qam", 2, 4), 0)
    simulate([SingleUserLink(baseline("chen", 2, 4), "rayleigh")], brief, workers=1)
    simulate([ScmaLink(build_codebook(baseline("chen", 2, 4)), "uplink")], brief, workers=1)
    optimise(DesignSettings(k=2, m=4, method="ber", min_med=1.0, starts=1, hops=1), workers=1)
    information(baseline("qam", 2, 4), 0, "rayleigh")
    information(baseline("qam", 2, 4), 0, LinkSettings(fading="slow", outage=0.5))
    design_codebook(CodebookSettings(graph="11", starts=1, hops=0), workers=1)
    simulate([CodedLink(SingleUserLink(baseline("qam", 2, 4), "awgn"))], brief, workers=1)
    optimise(DesignSettings(k=2, m=4, method="gmi", starts=1, hops=0), workers=1)
    superimposed_med(build_codebook(baseline("chen", 2, 4), channel="awgn"))


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)  # the server and the browser come first
    warm_up()
