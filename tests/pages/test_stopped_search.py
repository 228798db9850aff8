import threading

from core import CodebookSettings
from core.methods.joint.med_goal import MedGoal
from core.studies.design_cache import known_design
from pages.scma.designing import views


def test_a_stopped_codebook_search_continues_after_its_finished_starts(open_page, settle, monkeypatch):
    begun, begin, cached, stop = [], MedGoal.begin, views.cached_design, [threading.Event()]

    def counted(self, settings, index, given):
        begun.append(index)
        if len(begun) == 3:
            stop[0].set()  # as the Stop button does
        return begin(self, settings, index, given)

    def on_one_core(settings, **options):
        stop[0] = options["cancel"]
        return cached(settings, workers=1, **options)

    monkeypatch.setattr(MedGoal, "begin", counted)
    monkeypatch.setattr(views, "cached_design", on_one_core)
    app = open_page("codebook", show="New search", **{"codebook-starts": "4", "codebook-hops": "0"})
    next(button for button in app.button if button.label == "Continue after 2 of 4 starts").click()
    settle(app)
    assert begun == [0, 1, 2, 2, 3]
    assert known_design(CodebookSettings(starts=4, hops=0))
