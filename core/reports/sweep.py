"""A sweep as a file to take away."""

from core.reports.origin import Origin
from core.reports.report import TABLE_FORMATS, Report, suffix_of
from core.studies.sweep.sweep import Sweep

SWEEP_FORMATS = {**TABLE_FORMATS, ".html": "HTML report"}


def check_format(suffix: str) -> None:
    suffix_of(suffix, [*SWEEP_FORMATS])


def sweep_report(sweep: Sweep) -> Report:
    """The rows stored so far."""
    from core.studies.sweep.table import table_of  # pandas is slow to import

    origin = Origin(seeds=sweep.plan.seeds)
    return Report(sweep.plan.name or f"sweep {sweep.id}", table_of(sweep), origin=origin)


def export_bytes(sweep: Sweep, suffix: str) -> bytes:
    check_format(suffix)
    if suffix.lower() == ".html":
        from core.reports.sweep_page import report_html  # Plotly is slow to import

        return report_html(sweep)
    return sweep_report(sweep).to_bytes(suffix)
