"""The convex-concave procedure of Wen et al., and its engines."""
