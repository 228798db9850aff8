"""How results show themselves in a notebook."""

from html import escape
from typing import Any


def _view(result: object) -> Any:
    from core.figures.results import view  # the one import that goes up through the layers

    return view(result)


class Tabled:
    """A result with a short `repr`, which Jupyter shows as a table. `core.figures.results` describes each."""

    def __init_subclass__(cls) -> None:
        cls.__repr__ = Tabled.__repr__  # type: ignore[method-assign]  # or `dataclass` writes one

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {_view(self).title}>"

    def _repr_html_(self) -> str:
        return f"<p>{escape(_view(self).title)}</p>{self.to_frame().to_html(index=False, max_rows=20)}"

    def to_frame(self) -> Any:
        """The result's numbers, as a `pandas.DataFrame`."""
        import pandas  # slow to import

        return pandas.DataFrame(_view(self).table())


class Plotted(Tabled):
    """A result that has a figure too."""

    def plot(self) -> Any:
        """The figure that the dashboard shows for this result, as a `plotly.graph_objects.Figure`."""
        return _view(self).figure().plotly()
