"""Points and labels together, for the least Eb/N0 at which the GMI carries a code rate."""
