import base64
import io

import numpy as np

from core.files import write_bytes
from core.methods.baselines import baseline
from core.store.catalogue import Catalogue
from core.store.library import Library
from tests.toys.format import list_toy_format


def upload(app, settle, name, data):
    app.file_uploader[0].set_value((name, data, "application/octet-stream"))
    return settle(app)


def test_the_first_screen_has_an_example_which_is_not_recent_work(open_page, figures):
    app = open_page("files")
    assert app.metric[0].value == "1.4142" and figures(app) and not Catalogue().own


def test_pasted_points_open_and_can_be_saved(open_page, press, words):
    app = press(open_page("files"), "See how the example is read")
    assert app.metric[0].value == "1.4142"
    assert "labels" in words(app)
    press(app, "Save")
    assert [entry.design.name for entry in Library().entries()] == ["Pasted points"]


def pictures(app):
    urls = [image.url for element in app.get("imgs") or app.get("image") for image in element.proto.imgs]
    return [base64.b64decode(url.partition(",")[2]).decode() for url in urls]


def test_a_question_pictures_each_reading_and_the_answer_can_be_changed(open_page, settle, press):
    file = io.BytesIO()
    np.savez(file, first=baseline("chen", 2, 4).points, second=baseline("chen", 2, 8).points)
    app = upload(open_page("files"), settle, "two.npz", file.getvalue())
    assert not app.metric
    assert [picture.count("<circle") for picture in pictures(app)] == [8, 16]
    assert press(app, "Read as K = 2, M = 8").metric[0].value == "1.3333"
    next(box for box in app.selectbox if box.label == "Variable or sheet").set_value("first")
    assert settle(app).metric[0].value == "1.4142"
    assert len(Catalogue().own) == 1
    assert len(pictures(press(app, "Undo my choices"))) == 2


def test_one_button_gives_all_the_answers_that_a_reading_needs(open_page, settle, press):
    app = open_page("files")
    app.text_area[0].set_value("-3 -1 1 3")
    assert press(settle(app), "Read as K = 1, M = 4").metric[0].value == f"{2 / 5**0.5:.4f}"


def test_an_upload_is_recent_work_and_survives_a_reload(open_page, settle, press):
    app = upload(open_page("files"), settle, "mine.m", b"C = exp(2i * pi * (0:7) / 8);")
    reloaded = open_page("files", design=app.query_params["design"])
    assert (reloaded.subheader[0].value, reloaded.metric[0].value) == ("mine", "0.7654")
    assert press(reloaded, "Open another file").file_uploader
    assert "mine" in open_page("files", list="Recent work").get("page_link")[0].proto.label


def test_a_toy_format_is_offered_and_read(open_page, settle, monkeypatch):
    list_toy_format(monkeypatch)
    app = open_page("files")
    assert "Toy numbers" in app.file_uploader[0].help
    upload(app, settle, "a.toy", write_bytes(baseline("chen", 2, 8), ".toy"))
    assert app.metric[0].value == "1.3333"
    app.session_state["file:download"] = True
    assert "Toy numbers, .toy" in [button.proto.label for button in settle(app).get("download_button")]


def test_a_bad_file_gets_its_cause(open_page, settle, words):
    app = upload(open_page("files"), settle, "bad.csv", b"re,im\n1,1\n-1,nan\n0,1\n")
    assert app.warning
    assert "row 3" in words(app).lower()


def test_rename_delete_and_undo(open_page, press, words):
    library = Library()
    library.save(baseline("chen", 2, 4))
    (library.folder / "broken.json").write_text("{")
    app = open_page("files", list="Saved designs")
    assert "broken.json cannot be opened" in words(app)
    app.text_input[0].set_value("![a](b)")
    assert press(app, "Rename").subheader[0].value == r"\!\[a\]\(b\)"
    press(app, "Delete")
    assert not library.entries()
    press(app, "Undo")
    assert [entry.design.name for entry in library.entries()] == ["![a](b)"]


def test_refused_text_stays_in_view_and_can_be_mended(open_page, settle, words):
    app = open_page("files")
    app.text_area[0].set_value("bits,re,im\n00,1,1\n01,1,-1\n01,-1,1\n11,-1,-1")
    assert "row 3 and row 4 both have 01." in words(settle(app))
    app.text_area[0].set_value(app.text_area[0].value.replace("01,-1", "10,-1"))
    assert settle(app).metric[0].value == "1.4142"
    assert "scaled to a mean energy of 1" in words(app)
