"""Constellation Lab: the maths and the files."""
