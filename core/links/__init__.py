"""Links: detectors, the SCMA mapping and Monte Carlo error rates."""
