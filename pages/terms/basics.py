"""Constellations and their metrics."""

TERMS = {
    "Constellation": "The M points that a transmitter chooses among; each point stands for a group of bits.",
    "K": "The number of complex dimensions: each point is sent over K channels, such as K subcarriers.",
    "M": "The number of points; each carries log₂ M bits, so more points carry more but lie closer together.",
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
    "The paper": "Wen, Liu, Luo, Shi and Xiao, “Designing Enhanced Multi-dimensional Constellations for "
    "Code-Domain NOMA”, which brought in CCCP with λ. Its Table I lists the MED and MPD that it reached.",
}
