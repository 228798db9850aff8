"""The overview as one web page, which needs no Python and makes no request."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace

from core.methods.effort import LONG_SECONDS, wall_seconds
from core.model.constellation import Constellation, Design
from core.model.errors import InputError
from core.model.limits import MAX_DESIGN_K, MAX_DESIGN_M
from core.reports.overview import script, style
from core.reports.overview.scene import Data, entry, scene
from core.reports.web_page import tag, web_page
from core.store.published import table_one
from core.studies.design_cache import cached_design, known_design
from core.studies.lambda_curve import known_curve
from core.studies.with_beko import EXAMPLE, beko_settings, run_behind

USUAL_KS = (2, 3)
_FRAMES = 28  # so that the usual file stays well under 3 MB
_NO_CURVE = "This file holds no λ curve for this size."
_FOOTER = (
    "Made with Constellation Lab. MED is the minimum Euclidean distance, and MPD the minimum product "
    "distance. CCCP, the method of Wen et al., raises both. Beko's earlier method ignores the MPD."
)


def _stored_scene(k: int, m: int) -> Data:
    settings, curve = replace(EXAMPLE, k=k, m=m), known_curve(k, m)
    run, beko = known_design(settings), known_design(beko_settings(settings)).design
    return scene(entry(run.design, run, beko, curve, _FRAMES), beko, curve or _NO_CURVE, settings, _FRAMES)


def _named_scene(design: Design) -> Data:
    if not isinstance(design, Constellation):
        raise InputError(f"The web page shows constellations, but “{design.name}” is a codebook.")
    if design.k > MAX_DESIGN_K or design.m > MAX_DESIGN_M:
        raise InputError(
            f"The web page shows up to {MAX_DESIGN_K} dimensions and {MAX_DESIGN_M} points, but "
            f"“{design.name}” has K = {design.k} and M = {design.m}."
        )
    settings, curve = beko_settings(replace(EXAMPLE, k=design.k, m=design.m)), known_curve(design.k, design.m)
    quick = known_design(settings) or wall_seconds(settings) < LONG_SECONDS
    beko = cached_design(settings).design if quick else None
    shown = entry(design, run_behind(design), beko, curve, _FRAMES)
    return scene(shown, beko or "Beko's design takes too long to compute at this size.", curve or _NO_CURVE)


def _page(scenes: Sequence[Data], first: int, named: bool) -> bytes:
    held = json.dumps({"scenes": scenes, "first": first, "named": named}, separators=(",", ":"))
    parts = [
        '<div class="conlab-chooser"></div>',
        tag("noscript", "This page needs JavaScript."),
        tag("small", _FOOTER),
        '<script type="application/json" id="scenes">' + held.replace("<", "\\u003c") + "</script>",
        f'<script type="module">{script()}</script>',
    ]
    return web_page("Multi-dimensional constellations", parts, style())


def page_of_curves(ks: Iterable[int] = USUAL_KS, first: tuple[int, int, float] | None = None) -> bytes:
    """The stored λ curves of these K. The page opens at `first`, which is a K, an M and a λ among them."""
    ks, stored = {*ks, *(first or ())[:1]}, sorted({k for k, _ in table_one()})
    if unknown := sorted(ks - set(stored)):
        raise InputError(f"λ curves are stored for K = {', '.join(map(str, stored))}, but not {unknown[0]}.")
    scenes = {size: _stored_scene(*size) for size in table_one() if size[0] in ks}
    k, m, lam = first or (min(ks), EXAMPLE.m, EXAMPLE.lam)
    scenes[k, m] |= {"shown": next(each for each in scenes[k, m]["entries"] if each["lam"] == lam)}
    return _page([*scenes.values()], [*scenes].index((k, m)), named=False)


def page_of_designs(designs: Sequence[Design]) -> bytes:
    """Each of these constellations beside Beko's design of its size."""
    return _page([*map(_named_scene, designs)], 0, named=True)


def page_opening_on(design: Constellation) -> bytes:
    """The stored curves if the design lies on one, and otherwise the design alone."""
    curve = known_curve(design.k, design.m) if (design.k, design.m) in table_one() else None
    for point in curve.points if curve else ():
        if point.design.points.tobytes() == design.points.tobytes():
            return page_of_curves(first=(design.k, design.m, point.lam))
    return page_of_designs([design])
