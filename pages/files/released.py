"""The released addresses of this page."""

from pages.shell.address import Query


def upgrade(address: str, query: Query) -> Query:
    return {"view" if key == "list" else key: texts for key, texts in query.items()}
