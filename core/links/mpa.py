"""An SCMA link with the message passing algorithm (MPA), `LANES` frames at a time.

An edge is one user on one resource; edges are numbered resource by resource. Every iteration updates all
resources from the messages of the one before, and every hypothesis is weighed in every iteration.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.kernels.lanes import (
    LANES,
    Rows,
    floats,
    if_less,
    kernel,
    lane_rows,
    larger,
    load,
    step,
    store,
    sum_or_larger,
    to_float,
    words,
)
from core.kernels.random_lanes import draw_normals, draw_symbols
from core.links.resource_node import FLOOR, fill_table, send_messages, signal_scale
from core.links.tally import add_errors
from core.model.constellation import Codebook, IntArray, bits_per_symbol

KEPT_HYPOTHESES = 2**21
"""Above this many in all (64 MB), the resources share one table and fill it anew in each iteration."""


class Workspace(NamedTuple):
    """The link and the frames in hand; after a run it holds the last `LANES` of them.

    Complex values take two rows. Resources that no user sends on are left out.
    """

    codewords: NDArray[np.float32]  # (edges·M, 2), times the signal scale
    edge_user: IntArray  # (edges,)
    edge_gain: IntArray  # (edges,): which gain an edge meets
    resource_starts: IntArray  # (N + 1,): each resource's first edge
    user_edges: IntArray  # (edges,): the edges, user by user
    user_starts: IntArray  # (J + 1,): each user's first entry in `user_edges`
    table_starts: IntArray  # (N,)
    bits: int
    iterations: int
    fading: bool
    max_log: bool
    keep_tables: bool
    deviation: float  # √N0, times the signal scale
    sent: Rows  # (J, LANES)
    decided: Rows  # (J, LANES)
    gains: Rows  # (2·gains, LANES)
    received: Rows  # (2N, LANES), times the signal scale
    faded: Rows  # (2·edges·M, LANES): the codewords times their gains
    to_resources: Rows  # (edges·M, LANES)
    to_users: Rows  # (edges·M, LANES)
    posteriors: Rows  # (J·M, LANES), the largest of each user being 1
    tables: Rows
    weights: Rows
    reduced: Rows


def workspace(
    codebook: Codebook, channel: str, noise_power: float, iterations: int, max_log: bool
) -> Workspace:
    m, used = codebook.m, codebook.graph.any(axis=1)
    graph, scale = codebook.graph[used], signal_scale(noise_power)
    resource, user = np.array(np.nonzero(graph), dtype=np.int64, order="C")
    edges, sizes = len(user), m ** graph.sum(axis=1, dtype=np.int64)
    keep_tables = bool(sizes.sum() <= KEPT_HYPOTHESES)
    edge_gain = np.arange(edges) if channel == "uplink" else resource
    gains = lane_rows(2 * (edge_gain[-1] + 1))
    gains[::2] = 1
    codewords = (scale * codebook.unit[used][resource, :, user]).astype(np.complex64, order="C")
    return Workspace(
        codewords=codewords.view(np.float32).reshape(-1, 2),
        edge_user=user,
        edge_gain=edge_gain,
        resource_starts=np.append(0, graph.sum(axis=1).cumsum()),
        user_edges=np.argsort(user, kind="stable"),
        user_starts=np.append(0, graph.sum(axis=0).cumsum()),
        table_starts=(sizes.cumsum() - sizes) // 2 * keep_tables,
        bits=bits_per_symbol(m),
        iterations=int(iterations),
        fading=channel != "awgn",
        max_log=max_log,
        keep_tables=keep_tables,
        deviation=scale * noise_power**0.5,
        sent=lane_rows(codebook.users, np.uint32),
        decided=lane_rows(codebook.users, np.uint32),
        gains=gains,
        received=lane_rows(2 * len(graph)),
        faded=lane_rows(2 * edges * m),
        to_resources=lane_rows(edges * m),
        to_users=lane_rows(edges * m),
        posteriors=lane_rows(codebook.users * m),
        tables=lane_rows((sizes.sum() if keep_tables else sizes.max()) // 2, np.uint32),
        weights=lane_rows(2 * sizes.max() // m),
        reduced=lane_rows(max(2, sizes.max() // m // 2), np.uint32),
    )


@step
def _transmit(work: Workspace, state: Rows) -> None:
    m, codewords, gains, faded = 1 << work.bits, work.codewords, work.gains, work.faded
    draw_symbols(state, work.sent, work.bits)
    draw_normals(state, work.received)
    if work.fading:
        draw_normals(state, gains)
    for resource in range(len(work.table_starts)):
        real = load(work.received, 2 * resource) * work.deviation
        imaginary = load(work.received, 2 * resource + 1) * work.deviation
        for edge in range(work.resource_starts[resource], work.resource_starts[resource + 1]):
            a, b = load(gains, 2 * work.edge_gain[edge]), load(gains, 2 * work.edge_gain[edge] + 1)
            sent, sent_x, sent_y = to_float(load(work.sent, work.edge_user[edge])), floats(0.0), floats(0.0)
            for word in range(m):
                at = edge * m + word
                x, y = (
                    a * codewords[at, 0] - b * codewords[at, 1],
                    a * codewords[at, 1] + b * codewords[at, 0],
                )
                store(faded, 2 * at, x)
                store(faded, 2 * at + 1, y)
                sent_x, sent_y = if_less(sent, word, sent_x, x), if_less(sent, word, sent_y, y)
            real += sent_x
            imaginary += sent_y
        store(work.received, 2 * resource, real)
        store(work.received, 2 * resource + 1, imaginary)


@step
def _combine(
    target: Rows, at: int, m: int, messages: Rows, edges: IntArray, span: tuple[int, int], skip: int
) -> None:
    """The product of the messages on `edges[span]` but for entry `skip`, scaled to a largest value of 1."""
    fresh = True
    for entry in range(span[0], span[1]):
        if entry == skip:
            continue
        top, source = floats(0.0), edges[entry] * m
        for word in range(m):
            value = load(messages, source + word)
            if not fresh:
                value *= load(target, at + word)
            store(target, at + word, value)
            top = larger(top, value)
        least, inverse, fresh = top * FLOOR, 1.0 / top, False
        for word in range(m):
            store(target, at + word, larger(load(target, at + word), least) * inverse)


@step
def _pass_messages(work: Workspace, halt: IntArray) -> None:
    m, resources, edges = 1 << work.bits, len(work.table_starts), work.user_edges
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
            span = work.resource_starts[resource], work.resource_starts[resource + 1]
            if iteration == 0 or not work.keep_tables:
                store(weights, 0, load(work.received, 2 * resource))
                store(weights, 1, load(work.received, 2 * resource + 1))
                fill_table(tables, start, work.faded, span, m, weights)
            send_messages(
                tables, start, span, work.bits, to_resources, to_users, weights, reduced, work.max_log
            )
        for user in range(len(work.sent)):
            span = work.user_starts[user], work.user_starts[user + 1]
            if iteration == work.iterations - 1:
                _combine(work.posteriors, user * m, m, to_users, edges, span, span[1])
            else:
                for entry in range(span[0], span[1]):
                    _combine(to_resources, edges[entry] * m, m, to_users, edges, span, entry)


@step
def _decide(work: Workspace) -> None:
    """Each bit by its own posterior."""
    m = 1 << work.bits
    for user in range(len(work.sent)):
        symbol = words(0)
        for bit in range(work.bits):
            zero = one = floats(0.0)
            for word in range(m):
                if word >> bit & 1:
                    one = sum_or_larger(work.max_log, one, load(work.posteriors, user * m + word))
                else:
                    zero = sum_or_larger(work.max_log, zero, load(work.posteriors, user * m + word))
            symbol = if_less(zero, one, symbol | (1 << bit), symbol)
        store(work.decided, user, symbol)


@kernel
def run(work: Workspace, state: Rows, first: int, last: int, tally: IntArray, halt: IntArray) -> None:
    """Tally frames `first` to `last` − 1 of the stream that `state` starts, unless `halt[0]` gets set."""
    for start in range(0, last, LANES):
        if halt[0]:
            return
        _transmit(work, state)
        if start + LANES > first:
            _pass_messages(work, halt)
            _decide(work)
            add_errors(tally, work.sent, work.decided, first - start, last - start)
