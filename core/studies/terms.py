"""The field's terms, each explained once. The glossary, the help texts and a sweep's report quote them."""

_GEOMETRY = {
    "Constellation": "The set of M points from which a transmitter chooses. Each point stands for a group "
    "of bits.",
    "K": "The number of complex dimensions. Each point is sent as K complex numbers, for example on K "
    "subcarriers.",
    "M": "The number of points. Each point carries log₂ M bits, so more points carry more bits but lie "
    "closer together.",
    "MED": "The minimum Euclidean distance is the distance between the two closest points. A larger MED "
    "gives fewer errors in noise.",
    "MPD": "A pair's product distance is the product of its distances in the single dimensions, and the "
    "minimum product distance is the smallest of these. Between designs of equal diversity, a larger MPD "
    "usually gives fewer errors in fading.",
    "Diversity": "The smallest number of dimensions in which two points differ. That many dimensions must "
    "fade together to make two points look alike, so K is best. Below K the MPD is misleading, because it "
    "skips the dimensions in which a pair coincides.",
    "Element-wise distance": "The distance between two points in one dimension alone. CCCP raises the "
    "smallest of these distances, whose square is η, because that is easier than raising the MPD itself.",
    "Kissing number": "The number of pairs of points whose distance equals the MED, or the MPD. Fewer such "
    "pairs give fewer errors.",
    "Spectrum": "The distance spectrum shows how many pairs of points lie at or below each distance.",
    "PAPR": "The peak-to-average power ratio is the largest energy of any point in one dimension, divided by "
    "the mean energy of a dimension. An amplifier works more efficiently when it is low. It is that of the "
    "points, not that of an OFDM waveform.",
    "Unit energy": "Every design is scaled so that the mean energy of its points is 1. This makes the "
    "distances of different designs comparable.",
    "Upper bound": "A value that no design of this size can exceed. A design whose MED or MPD reaches its "
    "upper bound is optimal in that respect.",
    "Label": "The bits that a point stands for. Points that are easily confused should differ in few bits.",
    "QPSK": "Quadrature phase-shift keying uses four points at the corners of a square. Each carries "
    "two bits.",
}

_DESIGN = {
    "Gain over Beko": "The difference in the Eb/N0 that the two designs need, by their true bit error rates "
    "(to about 0.03 dB), or by the GMI when there is a code. AWGN is noise with no fading. Both designs keep "
    "their own bit labels, so designs with the same MED and MPD can differ. 3 dB is twice the power.",
    "λ curve": "The MED and the MPD of CCCP's design at each λ, for one K and M and the default settings.",
    "λ": "The weight that CCCP gives to fading. At 0 it maximises only the MED. A larger λ also keeps the "
    "points apart in each single dimension, which raises the MPD and in the end lowers the MED.",
    "Method": "The way in which the points are found. CCCP is the paper's method, and Beko is the earlier "
    "method with which the paper compares it. Each of the others optimises directly the figure in its name.",
    "CCCP": "The convex-concave procedure replaces each non-convex constraint by a stricter linear one, "
    "solves the easier problem that results, and repeats this from the new points.",
    "Beko": "The method of Beko and Dinis is CCCP without the term for fading. It ignores the MPD, so its "
    "MPD changes with the random start.",
    "The paper": "Wen, Liu, Luo, Shi and Xiao, “Designing Enhanced Multi-dimensional Constellations for "
    "Code-Domain NOMA”, which introduced CCCP with the weight λ. Its Table I lists the MED and MPD that "
    "the authors reached.",
    "Chen": "The SCMA codebooks that Chen and Chen designed for the uplink, with K = 2 and M = 4 or 8. They "
    "are a strong baseline.",
    "Star-QAM": "The SCMA codebooks of Yu, Fan, Cai and Ma, whose points lie on rings. They are a baseline "
    "for K = 2.",
    "Best MED, MPD, BER and GMI": "Designs that optimise that figure directly. A precomputed Best MPD keeps "
    "the paper's MED, so a design with a smaller MED can have a larger MPD.",
    "Repeated QAM and PSK": "Baselines that send the same ordinary symbol in every dimension.",
    "Rotated QAM": "A baseline that mixes K ordinary QAM symbols by a rotation, so that each of them is "
    "spread over all dimensions.",
    "Frontier": "The designs that no other design beats in both MED and MPD. Along the frontier, raising "
    "one of the two lowers the other.",
    "Objective": "The quantity that a method minimises. For CCCP it is t − λη, where t is the square root "
    "of the total energy of the points and η is the smallest squared element-wise distance.",
    "Unbounded": "For every λ > 0 the paper's problem has no global minimum, because enlarging a design far "
    "enough lowers t − λη without limit. While 2λη < t, CCCP stays in a local minimum at the smallest "
    "allowed size. Once 2λη > t, it leaves that minimum and the design keeps growing: CCCP runs away. After "
    "such a runaway, only the element-wise distances shape the result.",
    "Minimum MED": "The smallest MED that the design may have. A higher value limits the power that it loses "
    "in noise, and 0 sets no limit.",
    "Starts": "Each start begins from different random points and may end in a different design. More "
    "starts take longer and are more likely to find a good one.",
    "Hops": "The number of times that each start is moved at random and optimised again, to escape from a "
    "local optimum. More hops take longer.",
    "Seed": "The number that determines all random choices. The same seed gives the same result.",
    "Engine": "The solver for each step of CCCP. The fast engine is our own, ecos and clarabel solve the "
    "paper's cone program, and osqp solves a quadratic program in its place.",
    "D_E": "The smallest distance that CCCP allows between two points while it lowers their energy.",
    "ε": "CCCP stops when an iteration moves the points by less than this distance.",
    "Iteration limit": "CCCP stops after this many iterations, even if the points are still moving.",
    "Polish": "Starts from this design and searches for a larger MPD without lowering the MED.",
    "Optimise labels": "Keeps the points, and reassigns their bits so that fewer bits are wrong in fading.",
    "Precomputed": "A design from the gallery. This program computed it in a long search, and it is stored "
    "with the settings that reproduce it.",
}

_LINKS = {
    "AWGN": "Additive white Gaussian noise. An AWGN channel adds noise to the signal and has no fading.",
    "Rayleigh fading": "A channel with no line of sight. It multiplies each dimension by its own random "
    "gain, which the receiver knows, and then adds noise.",
    "Rice factor": "In Rician fading, the power of the line of sight divided by the power of the scattered "
    "paths, as a ratio and not in dB. At 0 the channel is Rayleigh fading, and at a very large value it "
    "is AWGN.",
    "Receive antennas": "Each receive antenna has its own fading and its own noise, so more "
    "antennas collect more energy and rarely all fade at once.",
    "Eb/N0": "The signal-to-noise ratio (SNR) per bit: the energy per information bit divided by the noise "
    "density, in dB. At unit energy and with no code, the noise in each complex dimension has the variance "
    "N0 = 1 / (log₂ M · Eb/N0).",
    "List of Eb/N0": "The values of Eb/N0 to simulate, in dB. List them, as in 6, 10, or give a range as "
    "first:step:last, so that 0:3:9 means 0, 3, 6 and 9.",
    "BER": "The bit error rate is the fraction of bits that the receiver gets wrong.",
    "SER": "The symbol error rate is the fraction of sent points that the receiver mistakes for another.",
    "Union bound": "An upper limit on the error rate, found by adding up the probability of confusing each "
    "pair of points. In AWGN it comes close to the true rate when errors are rare. In fading it stays up "
    "to 3 dB too high, by an amount that depends on the design.",
    "True error rate": "The error rate of one user without a code, computed to 1% by drawing mainly the "
    "fades and the noise that cause errors. It reaches rates that are far too low to simulate.",
    "Slow fading": "Fading whose gains hold for a whole code block, as they do when nothing moves. In fast "
    "fading, every symbol meets new gains.",
    "Outage": "In slow fading, a code block that meets so deep a fade that even an ideal code fails. Designs "
    "are compared by the Eb/N0 at which 1% of the blocks, or another share that you choose, are lost.",
    "Correlation": "How alike the fading of two dimensions is, from 0 (independent) to 1 (the same). Nearby "
    "OFDM subcarriers are strongly correlated, which takes away diversity.",
    "Estimation error": "The share of the scattered power that the receiver's estimate of a gain misses. It "
    "acts like noise that grows with the signal, so it leaves an error floor that no power can lower.",
    "Gain": "How many dB less Eb/N0 one design needs than another for the same error rate. A gain of 3 dB "
    "halves the power.",
    "95% interval": "A range that contains the true error rate with 95% confidence. It allows for errors "
    "that come in bursts.",
    "Errors to count": "The simulation at one Eb/N0 ends when it has counted this many errors. More errors "
    "give a narrower interval.",
    "Most bits": "The simulation at one Eb/N0 also ends after this many bits, however few errors it has "
    "found.",
}

_CODING = {
    "Code rate": "The fraction of the sent bits that carry information. The rest are parity bits, with "
    "which the error-correcting code repairs errors.",
    "LDPC code": "A low-density parity-check code. The simulations use the one that 5G uses for data.",
    "Block length": "The number of information bits that the code protects together. Longer blocks correct "
    "errors better, and take longer to send and to decode.",
    "BLER": "The block error rate is the fraction of blocks that still have a wrong bit after decoding.",
    "Mutual information": "The MI is the largest number of bits per point that any code can carry "
    "reliably with this constellation on this channel.",
    "GMI": "The generalised mutual information is the number of bits per point that a code can carry "
    "reliably when the receiver treats each bit separately, as most receivers do. It depends on the labels "
    "and never exceeds the MI.",
}

_SCMA = {
    "SCMA": "In sparse code multiple access, more users send than there are resources, such as subcarriers. "
    "Each user sends on only K of the resources.",
    "Codebook": "The codewords of all users. A codeword is the point that one user sends, placed on that "
    "user's resources.",
    "Factor graph": "Shows which user sends on which resource. As a matrix, it has a row for each resource "
    "and a column for each user.",
    "SCMA channel": "In the uplink, each user's signal fades independently. In the downlink, all users on a "
    "resource fade together. In AWGN nothing fades.",
    "Operator": "A phase rotation of one user's points on one resource. It helps the receiver to tell apart "
    "the users who share that resource.",
    "Superimposed MED": "The receiver sees the sum of all users' codewords, and this is the distance between "
    "the two closest sums. If it is 0, users collide: two different messages give the same signal.",
    "MPA": "The message passing algorithm detects all users together. In each iteration, resources and users "
    "exchange the probabilities of the codewords along the lines of the factor graph.",
    "Detector": "The sum-product detector adds up the probabilities of all combinations of codewords. The "
    "max-log detector keeps only the most likely one, and makes slightly more errors.",
}

TERMS = _GEOMETRY | _DESIGN | _LINKS | _CODING | _SCMA
