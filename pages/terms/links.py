"""Channels and error rates."""

TERMS = {
    "List of Eb/N0": "The signal strengths to simulate: values such as 6, 10, or a range written "
    "from:step:to, "
    "so that 0:3:9 is 0, 3, 6 and 9.",
    "AWGN": "Additive white Gaussian noise: a channel with noise and no fading.",
    "Rayleigh fading": "Besides noise, each dimension is scaled by its own random gain, which the "
    "receiver knows.",
    "Eb/N0": "Energy per bit over noise density, in dB. With unit mean codeword energy, each complex "
    "dimension gets noise of variance N0 = 1 / (log₂ M · Eb/N0).",
    "BER": "Bit error rate: the share of bits that arrive wrong.",
    "SER": "Symbol error rate: the share of points that are mistaken for another.",
    "Union bound": "An upper limit on the error rate that adds up every pair's chance of confusion. "
    "It needs no simulation, and is close to the truth when errors are rare.",
    "Gain": "How many dB less Eb/N0 one design needs than another for the same error rate; 3 dB is half "
    "the power.",
    "95% interval": "The range in which the true error rate very likely lies, allowing for errors that "
    "come in bursts.",
    "Errors to count": "A point is finished when it has this many bit errors; more gives a narrower "
    "interval.",
    "Most bits": "A point is also finished after this many bits, however few errors it has.",
}
