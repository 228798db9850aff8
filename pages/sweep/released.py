"""The released addresses of the form.

The first release had another example, whose values it left out of the address. Later addresses are told
from those by `form=2`.
"""

from pages.shell.address import Query

_FIRST_EXAMPLE = {
    "ks": ["2, 3"],
    "ms": ["4, 8"],
    "methods": ["CCCP", "Beko"],
    "lambdas": ["0.1, 0.25, 0.5, 1"],
    "seeds": ["0:2"],
}
_FIRST_NAMES = (*_FIRST_EXAMPLE, "name", "ber_at", "run_starts", "run_floor")
_LATER_NAMES = ("form", "kind", "repeats")


def upgrade(address: str, query: Query) -> Query:
    if query.keys() & _FIRST_NAMES and not query.keys() & _LATER_NAMES:
        query = _FIRST_EXAMPLE | query | {"form": ["2"]}
    if "run" in query and "view" not in query:
        query["view"] = ["Table"]
    renamed = {"run_rice_factors": "run_rice_factor", "run_rates": "run_code_rate"}
    renamed["scma_channel" if query.get("kind") == ["SCMA"] else "ber_channel"] = "run_channel"
    return {renamed.get(key, key): texts for key, texts in query.items()}
