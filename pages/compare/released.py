"""The addresses of the released pages Choose a design, Compare and Error rate."""

from pages.shell.address import Query

_VIEWS = {"choose": "Ranking", "compare": "Geometry", "error-rate": "Error rate"}
_SIZES = {"choose": {"K": ["2"], "M": ["16"]}, "error-rate": {"K": ["3"], "M": ["8"]}}


def upgrade(address: str, query: Query) -> Query:
    """Each page became a view. Choose had a Rice factor in `sight`, and two pages had a size of their own.

    >>> upgrade("choose", {"M": ["4"], "sight": ["20"]})
    {'K': ['2'], 'M': ['4'], 'channel': ['rician'], 'rice_factor': ['20'], 'view': ['Ranking']}
    """
    if "view" in query:
        return query
    if "designs" not in query:
        query = _SIZES.get(address, {}) | query
    if query.get("fading", ["fast"])[-1] not in ("fast", "slow"):  # it held the Eb/N0 values in fading
        query = {"fading-ebn0" if key == "fading" else key: texts for key, texts in query.items()}
    if address == "choose":
        sight = query.pop("sight", ["5"])
        plain = sight[-1] in ("Rayleigh", "AWGN")
        query |= {"channel": [sight[-1].lower()]} if plain else {"channel": ["rician"], "rice_factor": sight}
    return query | {"view": [_VIEWS[address]]}
