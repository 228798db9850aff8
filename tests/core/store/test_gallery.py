import shutil
from dataclasses import replace

import numpy as np
import pytest

from core.analysis.metrics import measure
from core.analysis.union_bound import ebn0_needed
from core.links.curves import BerSettings
from core.links.links import ScmaLink
from core.links.monte_carlo import simulate
from core.links.scma import build_codebook
from core.methods.baselines import baseline
from core.methods.settings import DesignSettings
from core.model.errors import InputError
from core.store import gallery
from core.store.gallery import rebuild
from core.store.published import table_one

# Reached by independent searches: the best MED; the best MPD at the paper's MED; the Eb/N0 that the
# authors' design needs for a Rayleigh bound of 1e-5, and the best gain over it.
KNOWN = {
    (2, 4): (1.633, 1.193, 25.49, 0.69),
    (2, 8): (1.4142, 0.8165, 26.20, 0.28),
    (2, 16): (1.1368, 0.3576, 27.93, 0.84),
    (2, 32): (0.9394, 0.3552, 29.97, 1.5),
    (2, 64): (0.7719, 0.2412, 31.92, 2.01),
    (3, 4): (1.633, 0.7698, 18.62, 0),
    (3, 8): (1.4771, 0.3906, 19.53, 0.41),
    (3, 16): (1.3042, 0.2283, 20.88, 1.06),
    (3, 32): (1.1623, 0.1614, 21.87, 1.26),
    (3, 64): (1.007, 0.07735, 23.29, 1.87),
    (5, 8): (1.5119, 0.08017, 14.62, 0),
    (5, 16): (1.4254, 0.04018, 15.14, 0),
    (7, 8): (1.5119, 0.009384, 12.64, 0),
    (7, 16): (1.4537, 0.004332, 12.87, 0),
    (9, 8): (1.5119, 0.0008055, 11.63, 0),
    (9, 16): (1.4606, 0.0003364, 11.60, 0),
}
TABLE_METHODS = ("cccp", "beko", "med", "mpd", "ber")


def med_and_mpd(design):
    """From the coordinates alone, over all K dimensions."""
    points = design.points / np.sqrt((abs(design.points) ** 2).sum(axis=0).mean())
    i, j = np.triu_indices(design.m, 1)
    gaps = abs(points[:, i] - points[:, j])
    return np.sqrt((gaps**2).sum(axis=0)).min(), gaps.prod(axis=0).min()


@pytest.mark.parametrize(
    ("method", "k", "m"), [(method, *size) for size in KNOWN for method in TABLE_METHODS]
)
def test_every_entry_meets_its_target_and_has_a_recipe(method, k, m):
    design, row = gallery.load_entry(method, k, m), table_one()[k, m]
    best_med, best_mpd, paper_db, gain_db = KNOWN[k, m]
    med, mpd = med_and_mpd(design)
    settings = gallery.entry_settings(f"{method}-{k}x{m}")
    assert (settings.method, settings.k, settings.m) == (method, design.k, design.m) == (method, k, m)
    assert design.name == gallery.entry_title(method, k, m)
    assert measure(design).med == pytest.approx(med)
    if method == "cccp":
        assert med >= 0.99 * row.med
        assert mpd >= 0.99 * row.mpd
    elif method == "beko":
        assert med >= row.beko_med - 5e-5
    elif method == "med":
        assert med >= 0.995 * best_med
    elif method == "mpd":
        assert med >= row.med - 5e-5 - 1e-12
        assert mpd >= max(
            row.mpd - 5e-5 * (row.mpd > 0.01), 0.97 * best_mpd
        )  # the table rounds to 4 decimals
    else:
        assert paper_db - ebn0_needed(design, 1e-5, "rayleigh") >= gain_db - 0.05


@pytest.mark.slow
@pytest.mark.parametrize(("m", "ebn0_db"), [(4, 18), (8, 20)])
def test_the_ber_designs_are_no_worse_than_chen_in_uplink_scma(m, ebn0_db):
    links = [
        ScmaLink(build_codebook(d), "uplink")
        for d in (gallery.load_entry("ber", 2, m), baseline("chen", 2, m))
    ]
    curves = simulate(links, BerSettings(ebn0_db=(ebn0_db,), min_errors=10**9, max_bits=6 * 10**7))
    assert curves[0].points[0].ber <= curves[1].points[0].ber


def test_rebuilding_keeps_an_entry_only_if_it_is_better(tmp_path, monkeypatch, conlab):
    shutil.copytree(gallery.FOLDER, tmp_path / "gallery")
    monkeypatch.setattr(gallery, "FOLDER", tmp_path / "gallery")
    path, weak = (
        gallery.FOLDER / "beko-2x16.json",
        DesignSettings(k=2, m=16, method="beko", starts=1, max_iterations=2),
    )
    before = path.read_bytes()
    assert not rebuild("beko-2x16", weak)
    assert path.read_bytes() == before
    path.unlink()
    assert rebuild("beko-2x16", weak)
    assert not rebuild("beko-2x16", replace(weak))
    assert "better, so stored" in conlab("gallery", "rebuild", "beko-2x16", "--max-iterations", 50).out
    assert gallery.entry_settings("beko-2x16").max_iterations == 50


def test_an_unknown_entry_lists_what_there_is():
    with pytest.raises(InputError, match=r"9x16, not mpd-4x4"):
        gallery.load_entry("mpd", 4, 4)
