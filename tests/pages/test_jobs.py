import pytest

from core.methods.multistart import optimise
from core.methods.results import Stop
from core.methods.settings import DesignSettings
from pages.shell import jobs
from pages.shell.frame import UNEXPECTED

ENDLESS = DesignSettings(k=3, m=64, starts=10_000)


def test_a_job_whose_tab_is_gone_stops_by_itself(monkeypatch):
    monkeypatch.setattr(jobs, "ABANDONED_SECONDS", 0.1)
    job = jobs.Job("key", lambda job: optimise(ENDLESS, cancel=job.cancel), present=lambda: False)
    job.begin()
    assert job.ended.wait(120)
    assert job.result().stop == Stop.CANCELLED


def test_a_job_whose_tab_is_open_goes_on(monkeypatch):
    monkeypatch.setattr(jobs, "ABANDONED_SECONDS", 0.01)
    job = jobs.Job("key", lambda job: job.cancel.wait(0.3), present=lambda: True)
    job.begin()
    assert job.ended.wait(120)
    assert job.result() is False


def test_an_unexpected_failure_is_a_sentence_not_a_traceback(open_page, monkeypatch):
    monkeypatch.setattr("core.studies.design_cache.search", lambda *_, **__: 1 / 0)
    app = open_page("design")
    app.number_input(key="seed").set_value(4).run()
    assert app.session_state["job:design"].ended.wait(120)
    assert [error.value for error in app.run().error] == [UNEXPECTED]
    assert not app.exception
    with pytest.raises(ZeroDivisionError):
        app.session_state["job:design"].result()
