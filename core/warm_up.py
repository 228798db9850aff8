"""Compile the kernels, or load them from numba's cache, before anyone has to wait for them."""

import os

from core.baselines import baseline
from core.design.multistart import optimise
from core.design.settings import DesignSettings
from core.link.curves import BerSettings
from core.link.links import ScmaLink, SingleUserLink
from core.link.monte_carlo import simulate
from core.link.scma import build_codebook, superimposed_med


def warm_up() -> None:
    """A tiny run of each kind, in the order in which a visitor is likely to want them."""
    brief = BerSettings(ebn0_db=(0,), max_bits=100)
    optimise(DesignSettings(k=2, m=4, starts=1), workers=1)
    simulate([SingleUserLink(baseline("chen", 2, 4), "rayleigh")], brief, workers=1)
    simulate([ScmaLink(build_codebook(baseline("chen", 2, 4)), "uplink")], brief, workers=1)
    optimise(DesignSettings(k=2, m=4, method="ber", min_med=1.0, starts=1, hops=1), workers=1)
    superimposed_med(build_codebook(baseline("chen", 2, 4), channel="awgn"))


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)  # the server and the browser come first
    warm_up()
