import pytest

from core.figures.styles import STYLES
from core.figures.trade_off import frontier_figure, points_figure
from core.methods.baselines import baseline
from core.studies.frontier import known_frontier


@pytest.mark.parametrize("k", [3, 4, 9])
def test_small_planes_have_one_number_on_each_side_of_zero(k):
    panels = points_figure(baseline("repeated-psk", k, 8), STYLES[0])
    for axis in (panels.x(0), panels.y(k - 1)):
        assert axis["dtick"] < axis["range"][1] < 2 * axis["dtick"]


def test_a_ring_with_no_marker_in_it_is_named_in_the_legend():
    frontier = known_frontier(2, 4)

    def legend(ringed):
        return [
            trace["name"] for trace in frontier_figure(frontier, 2, 4, ringed).data if trace.get("showlegend")
        ]

    assert "This design" in legend(baseline("qam", 2, 4))
    assert "This design" not in legend(frontier.beko.design)
