"""The Error rate page."""
