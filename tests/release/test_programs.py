"""What programs written against a release rely on. Each JSON file here is the surface of one release."""

import hashlib
import json
from pathlib import Path

import pytest

import core
from tests.release import surface

HERE = Path(__file__).parent
RELEASES = pytest.mark.parametrize(
    "released", [pytest.param(json.loads(path.read_text()), id=path.stem) for path in HERE.glob("*.json")]
)
FIXTURES = {
    "ccc64b1/**/*.*": "dd34c10dc0ef45a2992d9dee6e0a1bbb",
    "design-v1-codebook.json": "51c1970f67cc910f64a54aee06fe5237",
    "design-v1.json": "3502d02e67460040546995ab6a524381",
    "sweep-v1/plan.json": "58c0bc3648b9d04dfd7febfa678d02aa",
    "sweep-v1/rows.jsonl": "3af99025e883832ed3562193e79e28e9",
}


@RELEASES
def test_public_names_keep_their_parameters_and_attributes(released):
    today = surface.names()
    for name, old in released["names"].items():
        parameters = today[name]["parameters"]
        by_position = [p for p in old["parameters"] if p[1] != "KEYWORD_ONLY"]
        assert parameters[: len(by_position)] == by_position, name
        assert [p for p in old["parameters"] if p not in parameters] == [], name
        assert [p for p in parameters if p not in old["parameters"] and p[2] == "required"] == [], name
        assert set(old["attributes"]) <= set(today[name]["attributes"]), name


@RELEASES
def test_results_keep_their_attributes(released):
    today = surface.results()
    for name, old in released["results"].items():
        assert set(old) <= set(today[name]), name


@RELEASES
def test_commands_keep_their_flags_defaults_and_choices(released):
    today = surface.commands()
    for command, flags in released["commands"].items():
        for flag, old in flags.items():
            now = today[command][flag]
            assert now["default"] == old["default"], (command, flag)
            assert set(old["choices"]) <= set(now["choices"]), (command, flag)
        required = {flag for flag, now in today[command].items() if now["required"]}
        assert required <= {flag for flag, old in flags.items() if old["required"]}, command


@pytest.mark.parametrize("name", FIXTURES)
def test_the_stored_fixtures_are_as_they_were_released(name):
    files = sorted((HERE.parent / "fixtures").glob(name), key=Path.as_posix)
    data = b"".join(file.read_bytes().replace(b"\r\n", b"\n") for file in files)
    assert hashlib.sha256(data).hexdigest()[:32] == FIXTURES[name]


def test_names_given_as_text_read_back_as_text():
    design = core.load_source("baseline:chen-2x4")
    scma = core.ScmaLink(core.build_codebook(design), "downlink", 3, "max-log")
    settings = core.DesignSettings(k=2, m=4, method="med")
    values = [core.SingleUserLink(design, "awgn").channel, scma.channel, scma.detector, settings.method]
    assert values == ["awgn", "downlink", "max-log", "med"]
    assert json.dumps(values) == '["awgn", "downlink", "max-log", "med"]'
