"""The lessons, with one file for each lesson."""
