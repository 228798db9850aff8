"""Inference turns the arrays or cells of a file into a design, or into a question for the user."""
