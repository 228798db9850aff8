"""Terms that only the Design page uses."""

TERMS = {
    "Gain over Beko": "The difference in the Eb/N0 that the two designs need, by the union bound on the bit "
    "error rate, or by the GMI when there is a code. AWGN is noise with no fading. Both designs keep their "
    "own bit labels, and 3 dB is a factor of two in power.",
    "λ curve": "The MED and the MPD of CCCP's design at each λ, for one K and M and the default settings.",
}
