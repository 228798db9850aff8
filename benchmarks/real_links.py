"""What designing for the link itself gains: `python -m benchmarks.real_links`. No figure is a time."""

import math
from collections.abc import Iterator

import numpy as np

from benchmarks.harness import print_markdown
from core import BerSettings, CodebookSettings, DesignSettings, LinkSettings, ScmaLink, error_rate, simulate
from core.analysis.information import gaussian_ebn0_for_rate
from core.analysis.outage import outage_boundary
from core.analysis.required import required_ebn0
from core.channels import as_channel
from core.methods.direct.true_rate import descend
from core.methods.driver import search
from core.methods.pairs import to_complex, to_real
from core.store.gallery import load_entry

Row = tuple[str, ...]


def finishing_on_the_true_rate() -> Iterator[Row]:
    """In Rayleigh fading, at a BER of 1e-5. CCCP's row shows that the descent works where there is a gain."""
    link = LinkSettings("rayleigh")
    for method, k, m in [
        *(("ber", *size) for size in ((2, 8), (2, 16), (3, 16), (2, 32), (2, 64))),
        ("cccp", 2, 16),
    ]:
        design, size = load_entry(method, k, m), 0.01 if method == "ber" else 0.08
        at_db, rng = required_ebn0(design, link).db, np.random.default_rng(0)
        found = descend(
            to_real(design.unit), as_channel(link), at_db, rng, steps=300, samples=16384, step_size=size
        )
        before, after = (
            error_rate(points, [at_db, at_db + 1], link, precision=0.002).ber
            for points in (design, to_complex(found))
        )
        gain_db = math.log(before[0] / after[0]) / math.log(before[0] / before[1])
        yield design.name, f"{at_db:.2f} dB", f"{gain_db:.3f} dB"


def single_user() -> Iterator[Row]:
    for k, values in ((2, {"correlation": 0.9}), (4, {"profile": "tdl-a", "spacing": 30e3})):
        link = LinkSettings("rayleigh", **values)
        designs = (
            search(DesignSettings(k=k, m=16, method="ber", link=own)).design for own in (link, LinkSettings())
        )
        yield f"`ber` ({k},16)", link.label, *(f"{required_ebn0(d, link).db:.2f} dB" for d in designs), ""
    link = LinkSettings("rayleigh", estimation_error=0.02)
    floors = (search(DesignSettings(k=2, m=16, method="ber", link=link)).design, load_entry("ber", 2, 16))
    yield "`ber` (2,16)", link.label, *(f"floor {error_rate(d, 100, link).ber:.2e}" for d in floors), ""
    for rate in (1 / 3, 1 / 2, 3 / 4):
        link = LinkSettings("rayleigh", fading="slow", code_rate=rate)
        found = (
            search(DesignSettings(k=2, m=16, method="gmi", link=own))
            for own in (link, link.replace(fading="fast"))
        )
        # Other fades than those by which the search chose.
        needs = [
            np.mean([outage_boundary(r.design, rate, link, seed=s).ebn0_db for s in range(1, 9)])
            for r in found
        ]
        yield (
            "`gmi` (2,16)",
            link.label,
            *(f"{db:.2f} dB" for db in (*needs, gaussian_ebn0_for_rate(2, 16, rate, link))),
        )


def uplink() -> Iterator[Row]:
    """Simulated with MPA, where each user's line of sight has a phase of its own."""
    link = LinkSettings("uplink", rice_factor=5)
    for phases in ("own", "shared"):
        result = search(CodebookSettings(goal="uplink", link=link.replace(line_of_sight=phases)))
        limits = BerSettings(ebn0_db=(16,), min_errors=1000, max_bits=10**9)
        (point,) = simulate([ScmaLink(result.design, link)], limits)[0].points
        yield phases, f"{point.ber:.2e}", "{:.2e} to {:.2e}".format(*point.interval)


if __name__ == "__main__":
    print_markdown(["Design", "needs", "a descent on the true rate saves"], finishing_on_the_true_rate())
    print_markdown(
        ["Method", "Link", "designed for it", "designed without it", "Gaussian"],
        single_user(),
    )
    print_markdown(
        ["4×6, M = 4, designed for phases", "BER at 16 dB, Rice factor 5", "95% interval"], uplink()
    )
