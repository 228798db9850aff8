"""Two lessons in which the student moves the points: beat Beko by hand, and survive a fade."""

from dataclasses import replace

from core.model.constellation import Constellation, as_constellation
from core.reports.overview.scene import Data, bare_entry, scene
from core.store.catalogue import baseline_design
from core.studies.alignment import unturned
from core.studies.design_cache import known_design
from core.studies.lambda_curve import known_curve
from core.studies.with_beko import EXAMPLE, beko_settings
from pages.design.overview import drawn_moves, read_moves, show_overview, write_moves
from pages.learn.lessons.lesson import Lesson

_K, _M = 2, 4
_BEAT: Data = {
    "med": 1.5,
    "mpd": 1.0,
    "task": "Your task: raise the **MPD to 1.0**, and keep the **MED above 1.5**.",
    "success": "**You have beaten Beko:** far more MPD, for a little MED. Can you raise it further?",
}
_SURVIVE: Data = {
    "left": 0.7,
    "task": "Your task: keep the **smallest distance left above 0.7**, whichever dimension fades.",
    "success": "**Your design survives either fade.** Switch the noise on, and compare it with Beko's.",
}


def _beko() -> Constellation:
    return known_design(beko_settings(replace(EXAMPLE, k=_K, m=_M))).design


def _show(start: Constellation, key: str, about: str, challenge: Data) -> None:
    turn, shown = unturned(_K), bare_entry("Your design", start.unit, "") | {"about": about}
    data = scene(shown, _beko(), known_curve(_K, _M) or "")
    data |= {"challenge": challenge, "moves": drawn_moves(read_moves(key, start), turn)}
    show_overview(data, key, lambda wish: write_moves(key, wish["moves"], turn))


BEAT_BEKO = Lesson(
    "9 Beat Beko",
    "Each of the four points has a place in both dimensions. Beko's method made the **MED** as large as it "
    "can be, but it ignored the **MPD**, the product of a pair's two distances.",
    lambda: _show(_beko(), "beat", "It begins as a copy of Beko's. Improve it by hand.", _BEAT),
    "Look at the pair that sets the MPD. In which dimension should you pull it apart?",
    "In the dimension where it is closer, because a product gains most when its smaller factor grows. The "
    "MED falls a little, since all points share one budget of energy. CCCP moves all points at once, and "
    "reaches an MPD of 1.19 at Beko's full MED.",
)
SURVIVE_A_FADE = Lesson(
    "10 Survive a fade",
    "Plain QAM sends one bit in each dimension, so its points lie on top of each other in pairs. When one "
    "dimension **fades** away, only the other is left to tell the four points apart.",
    lambda: _show(as_constellation(baseline_design("qam", _K, _M)), "survive", "It begins as QAM.", _SURVIVE),
    "Spread the points in dimension 2, then fade dimension 2 and do the same in dimension 1. "
    "Which shape is best?",
    "A square in each dimension, which leaves a distance of 1 after either fade. Each dimension then carries "
    "both bits, and the design has full diversity.",
)
