import io

import numpy as np

from core.methods.baselines import baseline
from core.store.library import Library


def upload(app, settle, name, data):
    app.file_uploader[0].set_value((name, data, "application/octet-stream"))
    return settle(app)


def test_pasted_points_open_and_can_be_saved(open_page, press, words):
    app = press(open_page("files"), "Try an example")
    assert app.metric[0].value == "1.4142"
    assert "labels" in words(app)
    press(app, "Save")
    assert [entry.design.name for entry in Library().entries()] == ["Pasted points"]


def test_an_ambiguous_file_is_asked_about_and_the_answer_can_be_changed(open_page, settle):
    file = io.BytesIO()
    np.savez(file, first=baseline("chen", 2, 4).points, second=baseline("chen", 2, 8).points)
    app = upload(open_page("files"), settle, "two.npz", file.getvalue())
    assert not app.metric
    next(box for box in app.selectbox if box.label == "Your answer").set_value("second")
    assert settle(app).metric[0].value == "1.3333"
    next(box for box in app.selectbox if box.label == "Variable or sheet").set_value("first")
    assert settle(app).metric[0].value == "1.4142"
    assert len(app.session_state["shelf"]) == 1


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
