"""The words of the field, plainly. The Glossary page and every help text come from here."""

TERMS = {
    "Constellation": "The M points that a transmitter chooses among; each point stands for a group of bits.",
    "K": "The number of complex dimensions: each point is sent over K channels, such as K subcarriers.",
    "M": "The number of points; each carries log₂ M bits, so more points carry more but lie closer together.",
    "λ": "The trade-off factor: 0 cares only for noise (MED), and more of it keeps the points apart in "
    "every single dimension, against fading.",
    "MED": "Minimum Euclidean distance: the distance between the two closest points. Larger is safer in "
    "noise.",
    "MPD": "Minimum product distance: multiply a pair's distances in each dimension, and take the worst "
    "pair. Larger is safer in fading, between designs of the same diversity.",
    "Diversity": "The fewest dimensions in which any two points differ. Below K, fewer fades can confuse "
    "them, and the MPD flatters the design, because it skips the dimensions where a pair coincides.",
    "Element-wise distance": "The distance between two points in one dimension alone. CCCP raises the "
    "smallest one, whose square is η, as a stand-in for the MPD.",
    "Kissing number": "How many pairs lie at the MED, or at the MPD. Fewer pairs mean fewer errors.",
    "Spectrum": "How many pairs of points lie at or below each distance.",
    "PAPR": "Peak-to-average power ratio: the strongest coordinate's power over the mean. Lower suits "
    "amplifiers.",
    "Unit energy": "Every design is scaled so that its points have a mean energy of 1, which makes "
    "distances comparable.",
    "Label": "The bits that a point stands for. Close points should differ in few bits.",
    "Method": "CCCP is the paper's; Beko is its baseline, which ignores fading; the three Best methods "
    "optimise the MED, the MPD or the bit error rate directly.",
    "CCCP": "The convex-concave procedure: replace each hard constraint by a straight one that is safe, "
    "solve that easy problem, and repeat from the new points.",
    "Beko": "The method of Beko and Dinis: the same iteration with no regard for fading, so its MPD is "
    "an accident.",
    "The paper": "Wen, Liu, Luo, Shi and Xiao, “Designing Enhanced Multi-dimensional Constellations for "
    "Code-Domain NOMA”, which brought in CCCP with λ. Its Table I lists the MED and MPD that it reached.",
    "Chen": "The uplink SCMA codebooks of Chen and Chen, for K = 2 and M = 4 or 8: a strong baseline.",
    "Star-QAM": "The SCMA codebooks of Yu, Fan, Cai and Ma, whose points lie on rings: a baseline for K = 2.",
    "Frontier": "The designs that no other beats in both MED and MPD; along it, more of one costs the other.",
    "List of Eb/N0": "The signal strengths to simulate: values such as 6, 10, or a range written "
    "from:step:to, "
    "so that 0:3:9 is 0, 3, 6 and 9.",
    "Objective": "What a method lowers. For CCCP it is t − λη: the size t of the constellation, less λ "
    "times η.",
    "Unbounded": "With a large λ, enlarging the constellation always lowers the objective, so the "
    "paper's problem has no solution. We then give the limiting design, where only element-wise "
    "distances count.",
    "MED floor": "The least MED that the design must keep; 0 leaves it free. A higher floor is safer in "
    "noise.",
    "Starts": "Each start begins from other random points and may end elsewhere; more starts search longer.",
    "Hops": "How many times each start is shaken and settled again; more hops search longer.",
    "Seed": "Picks the random numbers: the same seed gives the same result.",
    "Engine": "What solves each CCCP step: fast is our own, ecos and clarabel solve the paper's cone "
    "program, and osqp a quadratic form of it.",
    "D_E": "The distance that CCCP keeps between all points while it shrinks the constellation.",
    "ε": "CCCP stops when a step moves the points by less than this.",
    "Iteration cap": "CCCP stops after this many steps in any case.",
    "Polish": "Search from this design for a larger MPD, with no less MED.",
    "Optimise labels": "Keep the points, and share out the bits anew for fewer bit errors in fading.",
    "Precomputed": "A design from the gallery: computed by this program in a long search, and stored "
    "with its recipe.",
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
    "SCMA": "Sparse code multiple access: more users than resources, each user sending on only K of them.",
    "Codebook": "The codewords of every user: a constellation, placed on each user's resources.",
    "Factor graph": "Which user sends on which resource: a row for each resource and a column for each user.",
    "SCMA channel": "Uplink: every user fades on its own. Downlink: all users share each resource's "
    "fade. AWGN: no fading.",
    "Operator": "A turn of one user's points on one resource, so that users who share it can be told apart.",
    "Superimposed MED": "The distance between the two closest sums of all users' codewords; at 0, users "
    "collide.",
    "MPA": "The message passing algorithm: resources and users exchange beliefs about what was sent. "
    "More iterations sharpen them.",
    "Detector": "Sum-product weighs every possibility; max-log keeps only the likeliest, and errs "
    "slightly more.",
}
