"""The page that checks the paper."""
