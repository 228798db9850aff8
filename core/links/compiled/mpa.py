"""The message passing algorithm (MPA), `LANES` frames at a time.

Every iteration updates all resources from the messages of the one before, and weighs every hypothesis.
"""

from typing import NamedTuple

import numpy as np

from core.kernels.lanes import Rows, kernel, lane_rows, larger, load, step, store, template
from core.links.compiled.frames import Frames
from core.links.compiled.loop import Batch, decide_bits, frame_loop
from core.links.compiled.resource_node import FLOOR, fill_table, send_messages
from core.model.constellation import IntArray

KEPT_HYPOTHESES = 2**21
"""Above this many in all (64 MB), the resources share one table and fill it anew in each iteration."""


class Receiver(NamedTuple):
    """The state of message passing.

    Parameters
    ----------
    user_edges, user_starts : (edges,), the edges user by user; and (J + 1,), each user's first of them.
    table_starts, keep_tables : (N,), each resource's first row of `tables`; and whether they are kept.
    iterations, max_log : the rounds, and whether a maximum stands in for each sum.
    common : whether M = 4, each resource has three users, and each user has two resources.
    to_resources, to_users : (edges·M, LANES), the messages.
    faded, exponents, tables, weights, reduced : the scratch rows of `resource_node`.
    """

    user_edges: IntArray
    user_starts: IntArray
    table_starts: IntArray
    iterations: int
    max_log: bool
    keep_tables: bool
    common: bool
    to_resources: Rows
    to_users: Rows
    faded: Rows
    exponents: Rows
    tables: Rows
    weights: Rows
    reduced: Rows


def new_receiver(frames: Frames, iterations: int, max_log: bool) -> Receiver:
    m, edges, degrees = 1 << frames.bits, len(frames.edge_user), np.diff(frames.resource_starts)
    sizes = m**degrees
    keep_tables = bool(sizes.sum() <= KEPT_HYPOTHESES)
    return Receiver(
        user_edges=np.argsort(frames.edge_user, kind="stable"),
        user_starts=np.append(0, np.bincount(frames.edge_user).cumsum()),
        table_starts=(sizes.cumsum() - sizes) // 2 * keep_tables,
        iterations=iterations,
        max_log=max_log,
        keep_tables=keep_tables,
        common=bool(m == 4 and (degrees == 3).all() and (np.bincount(frames.edge_user) == 2).all()),
        to_resources=lane_rows(edges * m),
        to_users=lane_rows(edges * m),
        faded=lane_rows(2 * degrees.max() * m),
        exponents=lane_rows(sizes.max() if len(frames.edge_gain) > 1 else 0),
        tables=lane_rows((sizes.sum() if keep_tables else sizes.max()) // 2, np.uint32),
        weights=lane_rows(2 * sizes.max() // m),
        reduced=lane_rows(max(2, sizes.max() // m // 2), np.uint32),
    )


@step
def _weigh(work: Receiver, frames: Frames, resource: int, m: int, users: int) -> None:
    """Fill the table of a resource with the likelihood of each hypothesis."""
    antennas, resources = len(frames.edge_gain), len(work.table_starts)
    first, start = frames.resource_starts[resource], work.table_starts[resource]
    for antenna in range(antennas):
        for user in range(users):
            gain = 2 * frames.edge_gain[antenna, first + user]
            a, b = load(frames.fading.estimates, gain), load(frames.fading.estimates, gain + 1)
            for row in range(user * m, user * m + m):
                at = np.uint64(first * m + row)
                x, y = frames.codewords[at, 0], frames.codewords[at, 1]
                store(work.faded, 2 * row, a * x - b * y)
                store(work.faded, 2 * row + 1, a * y + b * x)
        row = 2 * (antenna * resources + resource)
        store(work.weights, 0, load(frames.received, row))
        store(work.weights, 1, load(frames.received, row + 1))
        final = antenna == antennas - 1
        fill_table(
            work.tables, start, work.faded, users, m, work.weights, work.exponents, antenna == 0, final
        )


@step
def _combine(
    target: Rows, at: int, m: int, messages: Rows, edges: IntArray, span: tuple[int, int], skip: int
) -> None:
    """The product of the messages on `span` (first, count) of `edges` but `skip`, scaled to a peak of 1."""
    fresh = True
    for entry in range(span[1]):
        if entry == skip:
            continue
        source, first = messages, edges[span[0] + entry] * m
        if not fresh:
            for word in range(m):
                store(target, at + word, load(target, at + word) * load(messages, first + word))
            source, first = target, at
        top = load(source, first)
        for word in range(1, m):
            top = larger(top, load(source, first + word))
        least, inverse, fresh = top * FLOOR, 1.0 / top, False
        for word in range(m):
            store(target, at + word, larger(load(source, first + word), least) * inverse)


@step
def _iterate(work: Receiver, frames: Frames, bits: int, common: bool, halt: IntArray) -> None:
    m, resources, edges = 1 << bits, len(work.table_starts), work.user_edges
    tables, weights, reduced = work.tables, work.weights, work.reduced
    to_resources, to_users = work.to_resources, work.to_users
    for row in range(len(to_resources)):
        store(to_resources, row, 1.0)
    for iteration in range(work.iterations):
        for turn in range(resources):
            if halt[0]:
                return
            # To and fro, so that each iteration starts on the tables still in the cache.
            resource = resources - 1 - turn if iteration & 1 else turn
            start = work.table_starts[resource]
            first = frames.resource_starts[resource]
            users = 3 if common else frames.resource_starts[resource + 1] - first
            if iteration == 0 or not work.keep_tables:
                _weigh(work, frames, resource, m, users)
            send_messages(
                tables, start, first, users, bits, to_resources, to_users, weights, reduced, work.max_log
            )
        for user in range(len(frames.sent)):
            first = work.user_starts[user]
            span = first, 2 if common else work.user_starts[user + 1] - first
            if iteration == work.iterations - 1:
                _combine(frames.posteriors, user * m, m, to_users, edges, span, -1)
            else:
                for entry in range(span[1]):
                    _combine(to_resources, edges[first + entry] * m, m, to_users, edges, span, entry)


@template
def _detect(work: Receiver, frames: Frames, soft: bool, halt: IntArray) -> None:
    # M = 4, the commonest size, gets code of its own, in which the short loops are unrolled. The paper's
    # graph gets another copy, in which the loops over users and resources are too.
    if work.common:
        _iterate(work, frames, 2, True, halt)
    elif frames.bits == 2:
        _iterate(work, frames, 2, False, halt)
    else:
        _iterate(work, frames, frames.bits, False, halt)
    decide_bits(frames, work.max_log, soft)


@kernel
def run(receiver: Receiver, frames: Frames, batch: Batch) -> None:
    frame_loop(_detect, receiver, frames, batch)
