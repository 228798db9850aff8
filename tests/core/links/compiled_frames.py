"""A look inside the kernels, for comparing them with the plain link on the very same frames."""

from collections import namedtuple

import numpy as np

from core.channels.noise import noise_power
from core.kernels.lanes import LANES
from core.kernels.random_lanes import new_state
from core.links.compiled.frames import new_frames
from core.links.compiled.loop import Batch
from core.links.compiled.resource_node import signal_scale

Run = namedtuple("Run", "sent gains received posteriors decided llrs")


def compiled_frames(link, ebn0_db, count):
    """What the kernel sent, met, received, believed and decided, in the shapes of `core.links.soft`."""
    power = noise_power(link.design.m, ebn0_db)
    frames = new_frames(link, power)
    kernel, llrs = link.algorithm.kernel(link, frames), np.zeros((LANES, link.bits_per_frame), np.float32)
    none = np.zeros((0, 0), np.uint32), np.zeros((0, 0), np.float32), np.zeros((0, 0), np.float32), 1
    tally, halt = np.zeros(2 + link.users, np.int64), np.zeros(1, np.int64)
    batch = Batch(new_state(np.random.SeedSequence(5)), 0, LANES, *none, llrs, tally, halt)
    groups = []
    for _ in range(count // LANES):
        kernel(batch)
        groups.append([getattr(frames, name, frames.fading.estimates).T.copy() for name in Run._fields])
    sent, drawn, samples, posteriors, decided, llrs = map(np.concatenate, zip(*groups, strict=True))
    gains = np.zeros((count, link.antennas, *link.graph.shape), dtype=complex)
    gains[:, :, link.graph] = drawn.view(np.complex64)[:, frames.edge_gain]
    received = np.zeros(gains.shape[:3], dtype=complex)
    samples = samples.astype(float).view(complex).reshape(count, link.antennas, -1)
    received[:, :, link.graph.any(axis=1)] = samples / signal_scale(power) / frames.noise_shares
    posteriors = posteriors.reshape(count, link.users, -1)
    posteriors /= posteriors.sum(axis=2, keepdims=True)
    return Run(sent, gains, received, posteriors, decided, llrs.reshape(count, link.users, -1))
