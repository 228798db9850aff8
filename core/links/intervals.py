"""Confidence intervals for bit and block error rates, whose errors come in bursts within frames."""

from scipy.special import betaincinv

CONFIDENCE = 0.95


def ber_interval(
    frames: int, bits_per_frame: int, errors: int, squared_errors: int, burst: float | None = None
) -> tuple[float, float]:
    """The 95% Clopper–Pearson interval, with both counts divided by the inflation that bursts cause.

    `squared_errors` is Σ (wrong bits in a frame)². The inflation is the variance of a frame's errors over
    the binomial variance, as if one more frame had had `burst` wrong bits (all of them, by default), because
    few errors say little about how long bursts can be. With one bit a frame this is the exact binomial
    interval. With no errors and the default burst, it is the exact upper limit of the frame error rate.

    >>> [round(limit, 4) for limit in ber_interval(100, 1, 10, 10)]
    [0.049, 0.1762]
    """
    bits, tail = frames * bits_per_frame, (1 - CONFIDENCE) / 2
    if bits == 0:
        return 0.0, 1.0
    spread, binomial = squared_errors - errors**2 / frames, errors * (1 - errors / bits)
    burst = burst or bits_per_frame
    inflation = max(1.0, (spread + burst**2) / (binomial + burst))
    wrong, right = errors / inflation, (bits - errors) / inflation
    low = betaincinv(wrong, right + 1, tail) if errors else 0.0
    high = betaincinv(wrong + 1, right, 1 - tail) if errors < bits else 1.0
    return float(low), float(high)
