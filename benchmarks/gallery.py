"""The gallery against the paper's table: `python -m benchmarks.gallery`."""

from collections.abc import Iterator

from benchmarks.harness import print_markdown
from core.analysis.metrics import measure
from core.analysis.required import required_ebn0
from core.store.gallery import load_entry
from core.store.published import table_one


def rows() -> Iterator[tuple[str, ...]]:
    for (k, m), row in table_one().items():
        med, mpd, ber, cccp = (load_entry(method, k, m) for method in ("med", "mpd", "ber", "cccp"))
        shares = f"{measure(med).med / row.med:.2%}", f"{measure(mpd).mpd / row.mpd:.2f}×"
        gains = (required_ebn0(cccp, link).db - required_ebn0(ber, link).db for link in ("rayleigh", "awgn"))
        yield f"{k}, {m}", *shares, *(f"{round(gain, 2) + 0.0:+.2f} dB" for gain in gains)


if __name__ == "__main__":
    print_markdown(["K, M", "`med`: MED", "`mpd`: MPD", "`ber`: in fading", "`ber`: in noise"], rows())
