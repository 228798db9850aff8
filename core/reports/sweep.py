"""A sweep as a file to take away."""

from core.files.tables import TABLE_FORMATS, TableFormat, table_bytes
from core.model.errors import check_choice
from core.studies.sweep.columns import main_columns
from core.studies.sweep.sweep import Sweep

SWEEP_FORMATS = {**TABLE_FORMATS, ".html": TableFormat("HTML report", "text/html")}


def check_format(suffix: str) -> None:
    check_choice("The ending of a sweep's file", suffix.lower(), SWEEP_FORMATS)


def export_bytes(sweep: Sweep, suffix: str) -> bytes:
    """The rows stored so far. LaTeX gets the main columns only, so that it fits a page."""
    from core.studies.sweep.table import table_of  # pandas is slow to import

    check_format(suffix)
    if suffix.lower() == ".html":
        from core.reports.sweep_page import report_html  # and so is Plotly

        return report_html(sweep)
    table = table_of(sweep)
    if suffix.lower() == ".tex":
        table = table[main_columns(sweep.plan)]
    return table_bytes(table, suffix)
