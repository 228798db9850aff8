"""The terms of designing codebooks."""

TERMS = {
    "The paper's mapping": "In the paper's mapping, every user sends the same CCCP constellation on its own "
    "resources, rotated by phases that keep the users apart.",
    "Multi-user union bound": "An upper bound on the bit error rate of a receiver that detects all users "
    "together. It adds up the chances of every way in which the users' codewords can be mistaken for others. "
    "MPA is a simpler receiver. In fading it comes close to the bound at low error rates, but in AWGN it can "
    "make more errors than the bound allows.",
    "Users' powers": "With equal powers, every user sends the same mean energy. With free powers only the "
    "mean over the users is fixed, which can separate the sums further but may give some users more errors.",
    "Stored codebook": "For the usual sizes, the program comes with the best codebook that a long search "
    "found. A new search is shorter by default, so it may end a little below that.",
    "Start from": "A search can begin at one of your recent or saved designs of this size. It never returns "
    "a worse design than that one. Open your own file on the Files page first.",
}
