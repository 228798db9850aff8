"""The dashboard's entry point: navigation, and what every page shares."""

from pages.shell.frame import guarded, set_up
from pages.shell.routes import navigation

page = navigation()
set_up(page.title)
with guarded():
    page.run()
