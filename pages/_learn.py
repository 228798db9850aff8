"""Lets /learn be the first address that a new server is asked for; see pages/shell/app.py."""

from pages.shell.app import run

run()
