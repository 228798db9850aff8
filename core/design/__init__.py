"""Optimisers: CCCP and its engines, direct search, labelling, multi-start, the frontier."""
