"""The pages still work when what they use of Streamlit's internals has gone."""

from pages.shell import internals


def test_figures_fall_back_to_streamlits_own_chart(open_page, figures, monkeypatch):
    monkeypatch.delattr("streamlit.components.v1.declare_component")
    app = open_page("home")
    assert len(app.get("plotly_chart")) == 1
    assert not figures(app)


def test_a_tab_counts_as_open_when_streamlit_cannot_tell(monkeypatch):
    monkeypatch.delattr("streamlit.runtime.get_instance")
    assert internals.tab_is_open()()
