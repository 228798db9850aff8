"""Designs that have a name: the saved ones, the gallery, and the sources of commands."""
