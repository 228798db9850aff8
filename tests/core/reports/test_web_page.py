from html.parser import HTMLParser

import pandas as pd

from core.figures.points import overlay
from core.model.constellation import Constellation
from core.reports.origin import Origin
from core.reports.report import Report
from core.reports.web_page import tag

NAME = '</script><img src="x"> & <b>me'


class Page(HTMLParser):
    def __init__(self, data):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(data.decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, text):
        self.texts.append(text)


def test_a_report_becomes_a_page_with_its_figure_table_and_settings_in_which_names_stay_text():
    design = Constellation([[1, -1]], NAME)
    table = pd.DataFrame({"Design": [NAME, "B"], "Eb/N0 (dB)": [27.1, None], "Runs": [1, 2]})
    about = {"sentences": [NAME], "origin": Origin([design]), "more": lambda: [tag("h2", "More")]}
    page = Page(Report(NAME, table, figure=overlay(design.unit), **about).to_bytes(".html"))
    assert not {"img", "b"} & set(page.tags)
    assert page.texts.count(NAME) == 4  # the title, the heading, the sentence and the cell
    assert {"27.10", "–", "More", "Settings"} <= set(page.texts)
    assert any(text.startswith(f"{NAME} (fingerprint") for text in page.texts)
    assert page.tags.count("script") == 2
    assert "script" not in Page(Report("A table alone", table).to_bytes(".html")).tags
