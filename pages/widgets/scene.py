"""What Compare and SCMA compare, and the sentence and the table that lead each of their views."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from core.channels import LinkSettings, ScmaChannel
from core.figures.styles import Style
from core.model.constellation import Design
from core.model.errors import InputError
from core.reports.origin import Origin
from core.studies.comparison import headline
from core.studies.gains import Decibels, gain
from core.studies.ranking.needs import Needs
from core.studies.systems import System, link_for
from pages.figures.styles import styles_for
from pages.shell.text import plain
from pages.widgets.tables import show_table

Row = Sequence[Decibels | None]
"""The Eb/N0 that each design of a scene needs, where that is known."""


@dataclass(frozen=True)
class Scene:
    """A list of designs on a link.

    Parameters
    ----------
    designs : the designs. Sentences are about the first that is not the reference.
    links : the user's link, after any that are shown beside it.
    target : the error rate at which designs are compared: of bits or, behind a code, of blocks.
    reference : the number of the design that gains are measured from.
    system : the SCMA system, or None for one user.
    """

    designs: Sequence[Design]
    links: Sequence[LinkSettings]
    target: float
    reference: int = 0
    system: System | None = None

    @property
    def link(self) -> LinkSettings:
        return self.links[-1]

    @property
    def names(self) -> list[str]:
        return [design.name for design in self.designs]

    @property
    def styles(self) -> dict[str, Style]:
        return dict(zip(self.names, styles_for(self.designs), strict=True))

    @property
    def sent(self) -> list[list[Any]]:
        """For each link, each design on it as a `Link`."""
        return [[link_for(design, link, self.system) for design in self.designs] for link in self.links]

    @property
    def needs(self) -> Needs:
        return Needs(self.designs, self.links, self.target, self.system)

    @property
    def places(self) -> list[str]:
        """Each link as it stands in a sentence, such as "in AWGN" or "in the uplink"."""
        models = (link.model for link in self.links)
        return [
            f"in the {m.direction.lower()}" if isinstance(m, ScmaChannel) else f"in {m.title}" for m in models
        ]

    def other_than_reference(self, number: int) -> int:
        return int(not self.reference) % len(self.designs) if number == self.reference else number

    def headline(self, rows: Sequence[Row], aim: str, subject: int = 0) -> str:
        """The gains as Markdown, or nothing. Only SCMA systems with the subject's load count."""
        subject, names = self.other_than_reference(subject), self.names
        loads = [self.system and self.system.load_of(design) for design in self.designs]
        alike = [number for number, load in enumerate(loads) if load == loads[subject]]
        needed = {at: {names[n]: row[n] for n in alike} for at, row in zip(self.places, rows, strict=True)}
        sentence, load = headline(needed, names[subject], names[self.reference]), loads[subject]
        lead = f"With {load[1]} users on {load[0]} resources, {aim}" if load else aim[0].upper() + aim[1:]
        return f"{lead}, **{plain(sentence)}**" if sentence else ""

    def gains(self, row: Row) -> list[str]:
        """Each Eb/N0 with its gain over the reference."""
        return [self._cell(row, number) for number in range(len(row))]

    def show_table(self, heading: str, columns: Mapping[str, Sequence[object]]) -> None:
        """A row for each design, with a dash where a value is not known."""
        names = self.names
        if len(names) > 1:
            names[self.reference] += " (reference)"
        cells = {title: [str(value or "–") for value in column] for title, column in columns.items()}
        show_table(pd.DataFrame({heading: names, **cells}))

    @property
    def origin(self) -> Origin:
        return Origin(self.designs, self.links)

    def numbers(self, columns: Mapping[str, Row]) -> pd.DataFrame:
        """The table for a file, in which each Eb/N0, its margin and its gain have columns of their own."""
        found: dict[str, Any] = {"Design": self.names}
        for title, row in columns.items():
            place, theirs = (
                re.sub("^Eb/N0 |^I(?=n )", lambda at: "i" if at[0] == "I" else "", title),
                row[self.reference],
            )
            found[f"Eb/N0 {place} (dB)"] = [ours and ours.db for ours in row]
            if any(ours and ours.margin_db for ours in row):
                found[f"Margin {place} (dB)"] = [ours and ours.margin_db for ours in row]
            found[f"Gain {place} (dB)"] = [ours and theirs and gain(ours, theirs).db for ours in row]
        return pd.DataFrame(found)

    def _cell(self, row: Row, number: int) -> str:
        ours, theirs = row[number], row[self.reference]
        if ours is None or theirs is None or number == self.reference or max(ours.db, theirs.db) > 1e6:
            return str(ours or "–")
        if (saved := gain(ours, theirs)).tied:
            return f"{ours} (a tie)"
        return f"{ours} ({'gains' if saved.ahead else 'loses'} {abs(saved.db):.2f} dB)"


def fitting(designs: Sequence[Design], link: LinkSettings, system: System | None, say: int) -> list[Design]:
    """The designs that can be sent on this link. Of the first `say`, the page tells why one is left out."""
    found = []
    for number, design in enumerate(designs):
        try:
            link_for(design, link, system)
            found.append(design)
        except InputError as error:
            if number < say:
                st.warning(plain(f"“{design.name}” is left out. {error}"))
    return found
