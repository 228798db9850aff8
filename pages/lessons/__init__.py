"""The Lessons page, with one file for each lesson."""
