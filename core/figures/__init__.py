"""The figures, described once for the pages, for notebooks and for print."""
