"""Which design to use on a given link: a ranking, its verdict, a check by simulation, and a new design."""
