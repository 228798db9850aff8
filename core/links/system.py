"""The sizes and arrays of a link, from which its detector and the compiled loop work."""

import numpy as np

from core.channels import Channel
from core.channels.gains import Gains
from core.model.constellation import ComplexArray, bits_per_symbol
from core.model.graph import Graph


class System:
    """Users who send on resources, one codeword each in a frame. One user is a graph with one column."""

    points: ComplexArray  # (N, M, J) at unit energy; for one user N = K and J = 1
    graph: Graph  # (N, J)
    fading: Channel  # the law of each gain
    gain_per_user: bool
    own_phases: bool = False  # see `Gains`
    antennas: int
    iterations: int

    @property
    def users(self) -> int:
        return self.graph.shape[1]

    def gains(self, graph: Graph) -> Gains:
        """A gain for each 1 of `graph`, row by row, or for each row that has one if the users share it."""
        places, senders = np.nonzero(graph if self.gain_per_user else graph.any(axis=1, keepdims=True))
        return Gains(self.fading, places, senders, self.own_phases)

    @property
    def bits_per_frame(self) -> int:
        return self.users * bits_per_symbol(self.points.shape[1])
