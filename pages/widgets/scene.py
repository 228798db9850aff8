"""What Error rate and SCMA compare, and the sentence that leads each of their views."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import streamlit as st

from core.channels import Channel, ScmaChannel
from core.figures.styles import Style
from core.links.coded import with_code
from core.links.curves import BerSettings
from core.links.links import Link
from core.studies.comparison import TIE_DB, Needed, headline
from core.studies.simulations import Group
from pages.shell.text import plain


@dataclass(frozen=True)
class Scene:
    """What a page compares. `links` has a row for each channel, with a link for each design.

    `settings` has the same shape, and gains are measured from design number `reference`.
    """

    slot: str
    links: Sequence[Sequence[Link]]
    settings: Sequence[Sequence[BerSettings]]
    styles: Sequence[Style]
    reference: int
    target: float
    code_rate: float | None
    block: int

    @property
    def names(self) -> list[str]:
        return [link.design.name for link in self.links[0]]

    @property
    def groups(self) -> list[Group]:
        """The links in order, each behind the code, with neighbours of equal settings in one group."""
        rows = zip(self.links, self.settings, strict=True)
        pairs = [pair for row in rows for pair in zip(*row, strict=True)]
        return [
            ([with_code(link, self.code_rate, self.block) for link, _ in group], settings)
            for settings, group in groupby(pairs, key=lambda pair: pair[1])
        ]


def where(channel: Channel | ScmaChannel) -> str:
    """A channel as it stands in a sentence, such as "in AWGN" or "in the uplink"."""
    direction = isinstance(channel, ScmaChannel) and channel.fading.fades
    return f"in the {channel.title.lower()}" if direction else f"in {channel.title}"


def show_headline(scene: Scene, needed: Needed, lead: str, otherwise: str, tie_db: float = TIE_DB) -> None:
    """The gains in a sentence that `lead` begins. One design alone has no gain, so its need is given."""
    sentence = headline(scene.names, scene.reference, needed, tie_db=tie_db)
    alone = [
        f"{row[0]:.2f} dB {place}" for place, row in needed.items() if row[0] is not None and row[0] < 1e6
    ]
    if not sentence and alone:
        sentence = f"“{scene.names[0]}” needs an Eb/N0 of {' and '.join(alone)}."
    st.markdown(f"{lead}, **{plain(sentence)}**" if sentence else otherwise)
