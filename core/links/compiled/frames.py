"""Frames on their way through the channel, `LANES` at a time.

An edge is one user on one resource, and edges are numbered resource by resource.
Complex values take two rows.
The signals of each resource are scaled to suit the noise that the detector expects there.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.channels.estimate import detector_noise
from core.kernels.lanes import Rows, lane_rows, load, look_up, step, store
from core.kernels.random_lanes import draw_normals
from core.links.compiled.gains import Fading, draw_gains, new_fading
from core.links.compiled.resource_node import signal_scale
from core.links.system import System
from core.model.constellation import IntArray


class Frames(NamedTuple):
    """The transmitter, the channel and the frames in hand. Resources that no user sends on are left out.

    Parameters
    ----------
    codewords : (edges·M, 2), times the signal scale.
    edge_user, edge_gain : (edges,) and (antennas, edges), the user and the gain of each edge.
    resource_starts : (N + 1,), each resource's first edge.
    bits, deviation : log2 M; and √N0, times the signal scale of a receiver that knows the gains.
    noise_shares : (N,), each resource's signal scale over that one.
    fading : the gains and their estimates.
    sent, decided, llrs : the symbols (J, LANES), and the LLRs (J·bits, LANES).
    received : (2·antennas·N, LANES), times the signal scale.
    posteriors : (J·M, LANES), each user's up to a factor.
    """

    codewords: NDArray[np.float32]
    edge_user: IntArray
    edge_gain: IntArray
    resource_starts: IntArray
    bits: int
    fading: Fading
    deviation: float
    noise_shares: NDArray[np.float32]
    sent: Rows
    received: Rows
    posteriors: Rows
    decided: Rows
    llrs: Rows


def new_frames(link: System, noise_power: float, draws_gains: bool = True) -> Frames:
    used, scale = link.graph.any(axis=1), signal_scale(noise_power)
    graph, bits = link.graph[used], link.bits_per_frame // link.users
    resource, user = np.array(np.nonzero(graph), dtype=np.int64, order="C")
    gain = np.arange(len(user)) if link.gain_per_user else resource
    shares = np.sqrt(noise_power / detector_noise(link.fading, link.points[used], noise_power))
    codewords = np.empty((len(user), 1 << bits), np.complex64)
    np.multiply(
        link.points[np.flatnonzero(used)[resource], :, user], scale * shares[resource, None], out=codewords
    )
    return Frames(
        codewords=codewords.view(np.float32).reshape(-1, 2),
        edge_user=user,
        edge_gain=gain + (gain[-1] + 1) * np.arange(link.antennas)[:, None],
        resource_starts=np.append(0, graph.sum(axis=1).cumsum()),
        bits=bits,
        fading=new_fading(link.gains(link.graph), draws_gains),
        deviation=scale * noise_power**0.5,
        noise_shares=shares.astype(np.float32),
        sent=lane_rows(link.users, np.uint32),
        received=lane_rows(2 * link.antennas * len(graph)),
        posteriors=lane_rows(link.users << bits),
        decided=lane_rows(link.users, np.uint32),
        llrs=lane_rows(link.bits_per_frame),
    )


@step
def transmit(frames: Frames, state: Rows) -> None:
    """Turn `sent` into `received`: y = Σ_j h_j·x_j + n on each resource, antenna by antenna."""
    gains, received, starts = frames.fading.true, frames.received, frames.resource_starts
    draw_normals(state, received, 0.0, frames.deviation)
    if frames.fading.scattered:
        draw_gains(frames.fading, state)
    if frames.fading.error:
        for antenna in range(len(frames.edge_gain)):
            for part in range(2 * len(frames.noise_shares)):
                at = 2 * antenna * len(frames.noise_shares) + part
                store(received, at, load(received, at) * frames.noise_shares[part >> 1])
    row = 0
    for antenna in range(len(frames.edge_gain)):
        for resource in range(len(starts) - 1):
            real, imaginary = load(received, row), load(received, row + 1)
            for edge in range(starts[resource], starts[resource + 1]):
                gain = 2 * frames.edge_gain[antenna, edge]
                a, b = load(gains, gain), load(gains, gain + 1)
                x, y = look_up(frames.codewords, edge << frames.bits, frames.sent, frames.edge_user[edge])
                real, imaginary = real + a * x - b * y, imaginary + a * y + b * x
            store(received, row, real)
            store(received, row + 1, imaginary)
            row += 2
