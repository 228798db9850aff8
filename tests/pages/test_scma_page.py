import pytest

QUICK = {"bits": "1e5"}


def test_scma_runs_against_its_three_rivals(open_page, figures):
    traces = figures(open_page("scma", **QUICK))["SCMA bit error rate"]["data"]
    assert [trace["name"].split()[0] for trace in traces if trace["showlegend"]] == [
        "CCCP",
        "Beko",
        "Star-QAM",
        "Chen",
    ]


@pytest.mark.parametrize(
    "query",
    [
        {},
        {"channel": "AWGN", "graph": "5x10", "rivals": "false"},
        {"codebooks": "Best BER (3,4), precomputed"},
    ],
)
@pytest.mark.parametrize(
    ("part", "name"),
    [
        ("Each user", "Bit error rate of each user"),
        ("Iterations", "Bit error rate against MPA iterations"),
        ("Factor graph", "Factor graph"),
        ("Codebooks", "Each user's codebook"),
        ("Superimposed points", "Superimposed points on each resource"),
    ],
)
def test_every_scma_view(open_page, figures, query, part, name):
    assert all(trace["x"] for trace in figures(open_page("scma", part=part, **query, **QUICK))[name]["data"])
