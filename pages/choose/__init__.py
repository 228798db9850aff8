"""The page that ranks designs for a link."""
