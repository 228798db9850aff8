"""Sweeps: one design for every combination of some settings, each kept on disk as it ends."""
