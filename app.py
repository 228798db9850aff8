"""The dashboard's entry point, for `conlab app` and for `streamlit run app.py`."""

from pages.shell.app import run

run()
