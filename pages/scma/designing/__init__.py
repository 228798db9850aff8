"""The view of the SCMA page that designs all users of a system together."""
