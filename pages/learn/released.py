"""The released addresses that open this page."""

from pages.shell.address import Query

_VIEWS = {"lessons": "Lessons", "paper": "The paper", "glossary": "Glossary"}


def upgrade(address: str, query: Query) -> Query:
    if query.get("stage") == ["Its straight stand-in"]:
        query["stage"] = ["The straight line"]
    return query | {"view": [_VIEWS[address]]} if address in _VIEWS else query
