"""Design the codebooks of all users of an SCMA system together."""
