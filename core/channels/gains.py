"""The gains of a whole frame, and the receiver's estimates of them, in plain NumPy."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.channels.channel import Channel
from core.channels.correlation import lower_root
from core.channels.estimate import gain_powers
from core.channels.gaussian import complex_normal
from core.model.constellation import ComplexArray, IntArray


@dataclass(frozen=True, eq=False)
class Gains:
    """The G gains that one antenna meets in a frame. Antennas are independent, and so are senders.

    Parameters
    ----------
    channel : the law of a gain, with its correlation and the error of its estimate.
    places : (G,), the dimension or resource of each gain, ascending for each sender.
    senders : (G,), the number of the user that each gain belongs to; all 0 if the users share their gains.
    own_phases : whether each sender's line of sight has a uniform phase of its own, at each antenna.
    """

    channel: Channel
    places: IntArray
    senders: IntArray
    own_phases: bool = False

    def roots(self) -> Iterator[tuple[IntArray, ComplexArray]]:
        """Each sender's gains, and the triangular matrix that correlates them; nothing if none is needed."""
        if (covariance := self.channel.covariance(int(self.places.max()) + 1)) is not None:
            for sender in np.unique(self.senders):
                own = np.flatnonzero(self.senders == sender)
                yield own, lower_root(covariance[np.ix_(self.places[own], self.places[own])])

    def draw(self, generator: np.random.Generator, frames: int) -> tuple[ComplexArray, ComplexArray]:
        """The true gains and their estimates, each (frames, antennas, G)."""
        channel, shape = self.channel, (frames, self.channel.antennas, len(self.places))
        if not (channel.correlated or channel.estimation_error or self.own_phases):
            gains = channel.draw(generator, shape)
            return gains, gains
        scatter = complex_normal(generator, (2, *shape))
        for own, root in self.roots():
            scatter[..., own] = scatter[..., own] @ root.T
        direct, known, unknown = np.sqrt(gain_powers(channel))
        if self.own_phases:
            turns = generator.random((*shape[:2], self.senders.max() + 1))
            direct = direct * np.exp(2j * np.pi * turns)[..., self.senders]
        estimates = direct + known * scatter[0]
        return estimates + unknown * scatter[1], estimates
