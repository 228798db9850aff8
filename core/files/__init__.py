"""Readers and writers, one per format, and the library of saved designs."""
