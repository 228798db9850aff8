import numpy as np
import pytest

from core.links.code import plain
from core.links.code.ldpc import LdpcCode
from core.model.errors import InputError


def through_noise(code, ebn0_db, blocks):
    """Information bits, and the LLRs of their codewords after BPSK in AWGN."""
    random = np.random.default_rng(0)
    information = random.integers(2, size=(blocks, code.block), dtype=np.uint8)
    mean = 4 * code.rate * 10 ** (ebn0_db / 10)
    return information, random.normal(mean * (1 - 2.0 * code.encode(information)), np.sqrt(2 * mean))


def test_a_check_follows_the_tanh_rule():
    llrs = np.random.default_rng(0).normal(scale=3, size=(20, 7))
    halves = np.tanh(llrs / 2)
    assert plain.check_messages(llrs) == pytest.approx(2 * np.arctanh(halves.prod(1, keepdims=True) / halves))


@pytest.mark.parametrize(
    ("rate", "block", "ebn0_db", "blocks"),
    [(0.2, 40, 0.5, 100), (0.5, 500, 1.0, 60), (0.85, 700, 3.0, 60), (0.26, 3825, 0.4, 4)],
)
def test_the_fast_decoder_decides_as_the_plain_one_does(rate, block, ebn0_db, blocks):
    code = LdpcCode(rate, block, 2)
    information, llrs = through_noise(code, ebn0_db, blocks)
    early = code.decode(llrs, 2)
    assert (early != information).mean() > 0.01
    assert (early != plain.decode(code, llrs, 2)).mean() < 1e-3
    fast, slow = ((d != information).any(axis=1) for d in (code.decode(llrs), plain.decode(code, llrs)))
    assert (fast != slow).sum() <= blocks // 50 and not fast.all()


def test_a_block_decodes_the_same_alone_as_among_others():
    code = LdpcCode(0.5, 100)
    information, llrs = through_noise(code, 1.0, 70)
    together = code.decode(llrs)
    assert 5 < (together != information).any(axis=1).sum() < 65
    assert (together == [code.decode(row) for row in llrs]).all()
    assert (together.reshape(7, 10, 100) == code.decode(llrs.reshape(7, 10, -1))).all()


@pytest.mark.parametrize("size", [12.0, 1e30, np.inf])
@pytest.mark.parametrize(("rate", "block"), [(0.2, 41), (0.9, 49), (948 / 1024, 8448), (0.26, 4000)])
def test_a_clean_block_is_recovered_however_large_its_llrs(rate, block, size):
    code = LdpcCode(rate, block, 4)
    information, _ = through_noise(code, 0, 2)
    assert (code.decode(np.where(code.encode(information), -size, size)) == information).all()


def test_the_checks_overrule_a_wrong_bit_that_claims_to_be_certain():
    code = LdpcCode(0.5, 512)
    information, _ = through_noise(code, 0, 3)
    llrs = np.where(code.encode(information), -np.inf, np.inf)
    llrs[:, [5, 700]] *= -1
    assert (code.decode(llrs) == information).all()


def test_the_code_knows_which_blocks_cannot_be_decoded_even_without_noise():
    codes = [LdpcCode(948 / 1024, block) for block in range(40, 130)]
    for code in codes:
        information, _ = through_noise(code, 0, 8)
        assert (code.decode(30 - 60.0 * code.encode(information)) == information).all() == code.decodable
    assert [code.block for code in codes if not code.decodable] == [49, 61, 62, 121, 122, 123, 124]


def test_no_blocks_give_no_blocks():
    code = LdpcCode(0.5, 40)
    assert code.decode(code.encode(np.zeros((0, 40)))).shape == (0, 40)


@pytest.mark.parametrize(
    ("llrs", "iterations", "cause"),
    [(np.ones(79), 5, "80 LLRs"), (np.full(80, np.nan), 5, "NaN"), (np.ones(80), 0, "iterations")],
)
def test_bad_input_to_the_decoder_is_refused(llrs, iterations, cause):
    with pytest.raises(InputError, match=cause):
        LdpcCode(0.5, 40).decode(llrs, iterations)
