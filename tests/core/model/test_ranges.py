import pytest

from core.channels import link_parameters
from core.model.errors import InputError
from core.model.ranges import parse_values


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0 to 3", (0, 1, 2, 3)),
        ("From 1 TO 2 in steps of 0.5", (1, 1.5, 2)),
        ("4-6, 9", (4, 5, 6, 9)),
        ("1..3", (1, 2, 3)),
        ("−2–0", (-2, -1, 0)),
        ("-3--2", (-3, -2)),
        ("1e-3", (0.001,)),
        ("1e-3, -4", (0.001, -4)),
    ],
)
def test_ranges_as_people_write_them(text, values):
    assert parse_values(text, "x") == values


def test_a_range_that_whole_steps_cannot_finish_asks_for_a_step_that_can():
    with pytest.raises(InputError, match=r"'0\.1 to 0\.9 step 0\.2'"):
        parse_values("0.1 to 0.9", "λ")
    assert parse_values("0.1 to 0.9 step 0.2", "λ") == (0.1, 0.3, 0.5, 0.7, 0.9)
    assert parse_values("0.1:0.9, 0.5 to 2.5", "λ") == (0.1, 0.5, 1.5, 2.5)


def test_a_range_of_sizes_doubles_only_between_powers_of_two():
    assert parse_values("4-16, 5 to 7", "M", doubling=True) == (4, 8, 16, 5, 6, 7)


@pytest.mark.parametrize("text", ["5 to 1", "1 to", "0 to 1e99", "a-b", "1 to 2 step 0"])
def test_a_bad_range_is_named(text):
    with pytest.raises(InputError, match="λ"):
        parse_values(text, "λ")


@pytest.mark.parametrize("text", ["1", "0", "1/0", "half", "3/2", "nan", "1/2/3", ""])
def test_a_bad_code_rate_gets_the_rule(text):
    (code_rate,) = (own for own in link_parameters() if own.name == "code_rate")
    with pytest.raises(InputError, match="code rate must"):
        code_rate.parse(text)
