"""Channels: how the gains are drawn, and the pair error probability that follows."""
