"""The terms of the page that ranks designs for a link."""

TERMS = {
    "Line of sight": "The direct path from the transmitter to the receiver. The Rice factor is its power "
    "divided by the power of the scattered paths, as a ratio and not in dB. With no line of sight the link "
    "has Rayleigh fading, and with nothing else it is AWGN.",
    "Eb/N0 needed": "With no code, the Eb/N0 at which the true bit error rate, or for SCMA its bound, is "
    "the target. With a code, the Eb/N0 at which the GMI equals the information bits in a symbol; in slow "
    "fading, in all blocks but the outage. That is what an ideal code would need. A real code needs more, by "
    "about the same amount for every design, and most with short blocks.",
}
