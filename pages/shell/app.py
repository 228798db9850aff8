"""One run of the dashboard: the navigation, then the page that the address names.

Until `st.navigation` has been called once, Streamlit looks for a script of the address's name directly in
`pages/` and ignores `app.py`. So each address has a script there, which calls `run` as `app.py` does.
Streamlit drops the underscore in their names, which keeps them apart from the pages' folders.
"""

from pages.shell.frame import guarded, set_up
from pages.shell.routes import navigation


def run() -> None:
    page = navigation()
    set_up(page.title)
    with guarded():
        page.run()
