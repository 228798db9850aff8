"""Links: channels, detectors, SCMA mapping and Monte Carlo error rates."""
