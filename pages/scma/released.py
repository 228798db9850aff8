"""The addresses of the released pages SCMA and Codebook."""

from pages.shell.address import Query

_RENAMED = {"system": "graph", "rows": "matrix", "scma-fading": "fading-ebn0", "scma-noise": "noise"}
_RENAMED |= {f"codebook-{name}": name for name in ("antennas", "rice_factor")}


def upgrade(address: str, query: Query) -> Query:
    """Each page became a view, and the two now share their factor graph and their link.

    >>> upgrade("codebook", {"system": ["10 users on 5 resources"], "codebook-antennas": ["2"]})
    {'graph': ['10 users on 5 resources'], 'antennas': ['2'], 'view': ['Design codebooks']}
    """
    if "view" in query:
        return query
    query = {_RENAMED.get(key, key): texts for key, texts in query.items()}
    if address == "scma":
        return query | {"view": ["Error rate"]}
    if query.setdefault("graph", ["4x6"]) == ["My own"]:
        query.setdefault("matrix", ["1 1 0 1\n1 0 1 1\n0 1 1 0"])
    return query | {"view": ["Design codebooks"]}
