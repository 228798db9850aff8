"""What the pages share: widgets, figures and job handling."""
