"""The design methods and their settings."""

TERMS = {
    "λ": "The trade-off factor: 0 cares only for noise (MED), and more of it keeps the points apart in "
    "every single dimension, against fading.",
    "Method": "CCCP is the paper's; Beko is its baseline, which ignores fading; the three Best methods "
    "optimise the MED, the MPD or the bit error rate directly.",
    "CCCP": "The convex-concave procedure: replace each hard constraint by a straight one that is safe, "
    "solve that easy problem, and repeat from the new points.",
    "Beko": "The method of Beko and Dinis: the same iteration with no regard for fading, so its MPD is "
    "an accident.",
    "Frontier": "The designs that no other beats in both MED and MPD; along it, more of one costs the other.",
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
}
