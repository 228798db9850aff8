import json
import re

import numpy as np
import pytest

import core
from core.cli.main import main
from core.store.published import table_one
from core.studies.lambda_curve import known_curve


def scenes(path):
    return json.loads(re.search(r'id="scenes">(.*?)</script>', path.read_text("utf-8"))[1])["scenes"]


def test_the_usual_page_holds_every_stored_curve_of_two_and_three_dimensions_in_under_3_mb(tmp_path):
    page = tmp_path / "lecture.html"
    assert main(["demo", "-o", str(page)]) == 0
    assert page.stat().st_size < 3e6
    assert [(s["k"], s["m"]) for s in scenes(page)] == [size for size in table_one() if size[0] in (2, 3)]
    for scene in scenes(page):
        for entry, point in zip(scene["entries"], known_curve(scene["k"], scene["m"]).points, strict=True):
            drawn = core.measure(np.array(entry["points"]).view(complex))
            assert (entry["lam"], drawn.med, drawn.mpd) == pytest.approx((point.lam, point.med, point.mpd))
            assert np.allclose(entry["replay"]["frames"][-1], 1000 * np.array(entry["points"]), atol=0.51)


def test_named_designs_keep_their_names_as_text(tmp_path):
    name, file, page = "</script><!-- <b>mine", tmp_path / "mine.json", tmp_path / "page.html"
    core.save(core.Constellation([[1, 1j, -1, -1j], [1, -1, 1j, -1j]], name), file)
    assert main(["demo", str(file), "gallery:ber-3x8", "-o", str(page)]) == 0
    assert [scene["shown"]["name"] for scene in scenes(page)] == [name, "Best BER (3,8), precomputed"]
    assert [scene["beko"]["name"] for scene in scenes(page)] == ["Beko (2,4)", "Beko (3,8)"]
    assert "<b>mine" not in page.read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("-o page.pdf", "must end in .html"),
        ("--curves 4 -o page.html", "stored for K = 2, 3, 5, 7, 9"),
        ("gallery:ber-2x4 --curves 2 -o page.html", "not both"),
        ("gallery:scma-awgn-4x6-4 -o page.html", "is a codebook"),
    ],
)
def test_what_cannot_be_shown_gets_a_sentence(words, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["demo", *words.split()]) == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.glob("page.*"))
