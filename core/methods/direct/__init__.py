"""Methods that optimise the MED, the MPD or the union bound itself, by basin hopping."""
