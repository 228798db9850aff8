"""What everything else is about: constellations, codebooks, factor graphs, errors and limits."""
