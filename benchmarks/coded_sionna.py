"""Sionna's coded link, for `benchmarks.coded`, which runs this file in a Python that has Sionna.

The arguments are the block, the length, Eb/N0 in dB, the seconds to spend and the number of iterations.
It prints the blocks, the block errors and the CPU seconds, at the fastest of three batch sizes.
"""

import sys
import time

import torch
from sionna.phy.channel import AWGN
from sionna.phy.fec.ldpc import LDPC5GDecoder, LDPC5GEncoder
from sionna.phy.mapping import BinarySource, Demapper, Mapper


def main(block: int, length: int, ebn0_db: float, seconds: float, iterations: int) -> None:
    torch.set_num_threads(1)
    encoder = LDPC5GEncoder(block, length, num_bits_per_symbol=2)
    decoder = LDPC5GDecoder(encoder, num_iter=iterations)
    source, mapper, channel, demapper = BinarySource(), Mapper("qam", 2), AWGN(), Demapper("app", "qam", 2)
    noise_power = length / (2 * block * 10 ** (ebn0_db / 10))

    def run(blocks: int) -> tuple[int, float]:
        start = time.process_time()
        with torch.no_grad():
            bits = source([blocks, block])
            decided = decoder(demapper(channel(mapper(encoder(bits)), noise_power), noise_power))
        return int((decided != bits).any(dim=1).sum()), time.process_time() - start

    run(1)
    batch = min(
        (max(1, bits // block) for bits in (2**13, 2**15, 2**17)), key=lambda size: run(size)[1] / size
    )
    results = [run(batch)]
    while sum(spent for _, spent in results) < seconds:
        results.append(run(batch))
    print(batch * len(results), *map(sum, zip(*results, strict=True)))


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3]), float(sys.argv[4]), int(sys.argv[5]))
