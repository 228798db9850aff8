"""The check of the paper."""
