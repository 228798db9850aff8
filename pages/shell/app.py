"""One run of the dashboard: the navigation, then the page that the address names.

Until `st.navigation` has been called once, Streamlit looks for a script of the address's name directly in
`pages/` and ignores `app.py`. So each address has a script there, which calls `run` as `app.py` does.
Streamlit drops the underscore in their names, which keeps them apart from the pages' folders.
"""

from pages.shell import address
from pages.shell.frame import guarded, set_up
from pages.shell.routes import HOME, ROUTES, go, navigation, today


def run() -> None:
    page = navigation()
    asked = page.url_path or HOME
    set_up(page.title)
    with guarded():
        if asked not in ROUTES:
            go(asked, address.in_browser())
        address.open_page(asked, lambda query: today(asked, query)[1])
        page.run()
    address.close_page()
