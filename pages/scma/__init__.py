"""The SCMA page."""
