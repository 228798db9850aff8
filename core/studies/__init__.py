"""Work that joins many designs: sweeps, comparisons, the frontier and the check of the paper."""
