import hashlib
from dataclasses import replace

import numpy as np
import pytest

from core.channels import LinkSettings
from core.links.code import encoder, plain
from core.links.code.layout import lifted_rows
from core.links.code.ldpc import LdpcCode
from core.links.code.rules import LIFTING_SETS, choose_base_graph, choose_lifting
from core.links.coded import with_code
from core.links.links import SingleUserLink
from core.model.errors import InputError

# Block, length, bits a symbol, base graph, lifting size, and the start of the SHA-256 digest of the bits that
# the encoder of Sionna 2.2.0 sends for the information bits below. They cover every set of shifts.
FROM_SIONNA = [
    (40, 200, 2, 2, 7, "8de3396cb85a"),
    (100, 300, 1, 2, 18, "32e633c8d2b7"),
    (250, 500, 4, 2, 32, "d1842042a6fb"),
    (292, 330, 6, 2, 40, "ec4b79ec2b36"),
    (293, 420, 2, 1, 14, "76486e0f3ad7"),
    (512, 1024, 2, 2, 64, "90f2f607b18b"),
    (600, 1200, 8, 2, 72, "2e0fc46e538c"),
    (700, 2100, 3, 2, 72, "ceeb82d65fc8"),
    (1100, 1375, 5, 1, 52, "1262f2ece3dc"),
    (1900, 2280, 4, 1, 88, "a3c36362bf02"),
    (2500, 3000, 6, 1, 120, "773967337f63"),
    (3000, 3600, 2, 1, 144, "0cd36745d2ca"),
    (3824, 5760, 4, 2, 384, "174de3854313"),
    (3840, 19200, 2, 2, 384, "9ba4053a4b1b"),
    (3825, 7650, 2, 1, 176, "a996d70ddcfb"),
    (4500, 9000, 6, 1, 208, "1b665a6fab50"),
    (6000, 18000, 2, 1, 288, "b662df251318"),
    (7000, 21000, 4, 1, 320, "597e09527606"),
    (8448, 25344, 8, 1, 384, "f17c64df82a0"),
    (8448, 9504, 4, 1, 384, "cd26f25c9706"),
    (7700, 23100, 2, 1, 352, "fd0a1b7350bb"),
    (4900, 14700, 2, 1, 224, "7c65fc90b73c"),
    (5500, 16500, 2, 1, 256, "b00530216b11"),
    (6300, 18900, 2, 1, 288, "c735867c0c33"),
    (4500, 13500, 2, 1, 208, "94445fc044c7"),
    (1400, 7000, 2, 2, 144, "52a331273407"),
    (1100, 5500, 2, 2, 112, "0c2357f514df"),
    (2000, 10000, 2, 2, 208, "b778b7b419a7"),
    (1200, 6000, 2, 2, 120, "38e70f1771df"),
    (800, 4000, 2, 2, 80, "844b824797fc"),
    (1700, 8500, 2, 2, 176, "aed190ebf8a3"),
]


@pytest.mark.parametrize(("block", "length", "bits", "graph", "lifting", "digest"), FROM_SIONNA)
def test_the_bits_sent_are_those_of_an_independent_encoder(block, length, bits, graph, lifting, digest):
    information = np.unpackbits(np.frombuffer(hashlib.shake_128(b"information").digest(1056), np.uint8))
    code = LdpcCode(block / length, block, bits)
    assert (code.length, code.base_graph, code.lifting) == (length, graph, lifting)
    assert hashlib.sha256(code.encode(information[:block]).tobytes()).hexdigest()[:12] == digest


def test_the_independent_encoder_covers_every_set_of_shifts():
    assert len({(graph, LIFTING_SETS[lifting]) for *_, graph, lifting, _ in FROM_SIONNA}) == 16


def test_the_tables_have_the_sizes_that_the_standard_gives():
    assert len(LIFTING_SETS) == 51
    for graph, rows, columns, entries in ((1, 46, 68, 316), (2, 42, 52, 197)):
        found = [row[0] for row in lifted_rows(graph, 384)]
        assert (len(found), found[-1][-1] + 1, sum(map(len, found))) == (rows, columns, entries)


def test_every_codeword_meets_its_parity_checks_at_every_lifting_size():
    random = np.random.default_rng(0)
    codes = {
        (code.base_graph, code.lifting): code
        for block in range(40, 8449, 5)
        for code in (LdpcCode(0.5, block), LdpcCode(0.8, block))
    }
    assert len(codes) == 39 + 46
    for code in codes.values():
        information = random.integers(2, size=(code.block, 3), dtype=np.uint8)
        words = encoder.codewords(code, information, whole=True)
        assert (words[: code.block] == information).all() and not words[code.filler].any()
        assert not (plain.parity_check_matrix(code) @ words % 2).any()


@pytest.mark.parametrize(("rate", "block"), [(0.2, 40), (0.5, 512), (0.9, 293), (0.75, 1111), (0.5, 1100)])
def test_the_fast_encoder_equals_the_plain_one(rate, block):
    code = LdpcCode(rate, block, 3)
    information = np.random.default_rng(1).integers(2, size=(5, block), dtype=np.uint8)
    assert (code.encode(information) == plain.codewords(code, information)[:, code.sent]).all()


def test_the_base_graph_and_the_lifting_size_change_where_the_standard_says():
    edges = [(0.9, 292), (0.9, 293), (0.67, 3824), (0.671, 3824), (0.67, 3825), (0.25, 3840), (0.251, 3840)]
    assert [choose_base_graph(*edge) for edge in edges] == [2, 1, 2, 1, 1, 2, 1]
    blocks = (192, 193, 560, 561, 640, 641, 3840)
    assert [choose_lifting(2, block) for block in blocks] == [32, 26, 72, 64, 72, 72, 384]


def test_a_rate_below_that_of_the_graph_repeats_bits_from_the_start():
    code = LdpcCode(0.3, 8448)
    assert code.length == 28160
    assert code.sent.tolist() == [*range(768, 26112), *range(768, 768 + 28160 - 25344)]


@pytest.mark.parametrize("bits", range(1, 10))
def test_the_interleaver_gives_each_bit_of_a_symbol_one_part_of_the_codeword(bits):
    code = LdpcCode(0.5, 500, bits)
    assert code.length % bits == 0 and 1000 <= code.length < 1000 + bits
    in_order = [*range(128, 500), *range(640, 2000)]
    symbols = code.length // bits
    assert code.sent.tolist() == [in_order[i * symbols + j] for j in range(symbols) for i in range(bits)]


@pytest.mark.parametrize(
    ("rate", "block", "rule"),
    [
        (0.5, 39, "from 40 to 8,448, not 39"),
        (0.5, 8449, "from 40 to 8,448"),
        (0.5, 512.5, "whole number"),
        (0.19, 512, "from 1/5 to 948/1024"),
        (0.93, 512, "from 1/5 to 948/1024"),
        (float("nan"), 512, "not nan"),
        (None, 512, "not None"),
        (0.25, 3841, "at most 3,840"),
    ],
)
def test_other_lengths_and_rates_are_refused_with_the_rule(rate, block, rule):
    with pytest.raises(InputError, match=rule):
        LdpcCode(rate, block)


@pytest.mark.parametrize("information", [np.zeros(41), np.full(40, 2), 1, ["0"] * 40])
def test_what_is_not_a_block_of_bits_is_refused(information):
    with pytest.raises(InputError, match="bits"):
        LdpcCode(0.5, 40).encode(information)


@pytest.mark.parametrize(
    ("payload", "code_rate", "block", "graph", "lifting"),
    [
        (3824, 1 / 2, 3840, 2, 384),
        (288, 0.8, 304, 2, 40),
        (293, 0.8, 309, 1, 15),
        (3825, 1 / 2, 3849, 1, 176),
    ],
)
def test_the_payload_chooses_the_graph_and_the_block_the_lifting(payload, code_rate, block, graph, lifting):
    code = LdpcCode(code_rate, payload=payload)
    assert (code.block, code.base_graph, code.lifting) == (block, graph, lifting)
    bits = np.random.default_rng(0).integers(2, size=block)
    sent = code.encode(bits)
    assert (sent == LdpcCode(code_rate, block, base_graph=graph).encode(bits)).all()
    assert (code.decode(4.0 - 8.0 * sent) == bits).all()
    link = with_code(SingleUserLink([[1, -1]], LinkSettings("awgn", code_rate=code_rate, payload=payload)))
    assert link.code == code and link.settings.payload == payload


def test_without_a_payload_the_block_chooses_the_graph():
    assert (LdpcCode(1 / 2, 3840).base_graph, LdpcCode(1 / 2, 3840).lifting) == (1, 176)
    assert replace(LdpcCode(1 / 2, 3840), block=512).base_graph == 2
    assert replace(LdpcCode(1 / 2, 3840, base_graph=1), block=512).base_graph == 1
    with pytest.raises(InputError, match="Base graph 2 holds at most 3,840"):
        LdpcCode(1 / 2, 3841, base_graph=2)


@pytest.mark.parametrize("graph", [1, 2])
@pytest.mark.parametrize(("code_rate", "block"), [(1 / 5, 40), (0.9, 40), (1 / 5, 3840), (0.9, 3840)])
def test_either_graph_works_at_the_ends_of_its_range(graph, code_rate, block):
    code, bits = LdpcCode(code_rate, block, base_graph=graph), np.arange(block) % 3 == 0
    assert (code.decode(20.0 - 40.0 * code.encode(bits), 50) == bits).all() == code.decodable
