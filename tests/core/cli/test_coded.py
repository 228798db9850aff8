import json
import re
from pathlib import Path

import pytest

CODE = ("--code-rate", "1/2", "--block", "100", "--max-bits", "6e4")


@pytest.mark.parametrize(("command", "users"), [("ber", 1), ("scma", 6)])
def test_points_gain_blocks_and_their_error_rate(conlab, command, users):
    result = json.loads(conlab(command, "gallery:cccp-2x4", *CODE, "--ebn0=-10,20", "--json").out)
    assert (result["code_rate"], result["block"], result["code"]["length"]) == (0.5, 100, 200)
    low, high = result["points"]
    assert (low["bler"], low["block_errors"]) == (1, low["blocks"])
    assert (high["bler"], high["blocks"], high["frames"]) == (0, 600, 600 // users)


def test_the_table_names_the_code_and_shows_both_error_rates(conlab):
    text = conlab("ber", "gallery:cccp-2x4", *CODE, "--ebn0", "20").out
    assert "5G LDPC code of rate 0.5 (100 information bits in 200)" in text
    assert "BLER" in text and "BER" in text and "< 6.1e-03" in text


@pytest.mark.parametrize(
    ("options", "rule"),
    [
        (("--block", "512"), "--code-rate"),
        (("--code-rate", "0.1"), "from 1/5 to 948/1024"),
        (("--code-rate", "1/2", "--block", "0"), "from 40 to 8,448"),
        (("--code-rate", "1/5", "--block", "8448"), "at most 3,840"),
    ],
)
def test_other_lengths_and_rates_are_refused_with_the_rule(conlab, options, rule):
    result = conlab("ber", "gallery:cccp-2x4", *options)
    assert result.code != 0 and rule in result.err


def test_the_examples_in_the_manual_run(conlab, capsys):
    text = (Path(__file__).parents[3] / "docs" / "coding.md").read_text("utf-8")
    commands, program = re.findall(r"```(?:sh|python)\n(.*?)```", text, re.S)
    assert [conlab(*line.split()[1:], "--max-bits", "1e4").code for line in commands.splitlines()] == [0, 0]
    names = {}
    exec(program, names)
    assert len(capsys.readouterr().out.splitlines()) == 3
    assert (len(names["sent"]), names["decided"].tolist()) == (160, [1, 0, 0] * 40)
