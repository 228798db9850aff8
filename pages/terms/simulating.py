"""The controls and figures of Compare, Error rate and SCMA."""

TERMS = {
    "Rice factor": "The power that arrives along the line of sight, divided by the power that arrives "
    "scattered. It is a ratio, not dB: 0 is Rayleigh fading, and a very large factor is AWGN.",
    "Receive antennas": "Each antenna receives its own copy of the signal, with its own fading and noise, "
    "and the receiver combines the copies. More antennas collect more power and make deep fades rarer.",
}
