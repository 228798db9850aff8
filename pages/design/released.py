"""The addresses of earlier releases, in which Trade-off was a page and Design had seven tabs."""

from pages.shell.address import Query

_TABS: dict[str, Query] = {
    "Convergence": {"view": ["All starts"]},
    "Beside Beko": {"view": ["Overview"]},
    "Overlay": {"view": ["Points"], "show": ["Overlay"]},
    "All metrics": {"view": ["Points"], "show": ["All metrics"]},
}


def upgrade(address: str, query: Query) -> Query:
    if address == "trade-off":
        return query | {"view": ["Trade-off"]}
    return query | _TABS.get(query.get("view", [""])[-1], {})
