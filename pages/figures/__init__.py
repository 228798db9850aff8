"""Draws the figures of `core.figures` on a page."""
