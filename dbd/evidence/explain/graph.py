"""The dependencies between predicates, in Graphviz's language."""

from __future__ import annotations

from dbd.analysis.task import Task
from dbd.evidence.explain.predicates import Predicates
from dbd.evidence.explain.wording import label
from dbd.logic.terms import Symbol

SHAPES = {"table": "shape=cylinder", "view": "shape=box", "open": "shape=ellipse, style=dashed"}


def dependency_graph(task: Task) -> str:
    """An arrow leads from a view to what it reads. A dashed line joins an open predicate to those it occurs with."""
    predicates = Predicates(task)
    lines = []
    for predicate, kind in predicates.kinds.items():
        caption = f"{label(predicate)}\n{predicates.size(predicate) if kind == 'table' else kind}"
        lines.append(f"{_node(predicate)} [label={_quoted(caption)}, {SHAPES[kind]}]")
    joined: set[tuple[Symbol, Symbol]] = set()
    for predicate, kind in predicates.kinds.items():
        if kind != "open":
            lines += [f"{_node(predicate)} -> {_node(other)}" for other in predicates.reads(predicate)]
            continue
        for other in {p: None for s in predicates.uses.get(predicate, ()) for p in s.vocabulary.predicates}:
            if other != predicate and (other, predicate) not in joined:
                joined.add((predicate, other))
                lines.append(f"{_node(predicate)} -> {_node(other)} [style=dashed, dir=none]")
    for goal in task.goals:
        lines.append("conjecture [shape=doubleoctagon]")
        lines += [f"conjecture -> {_node(predicate)}" for predicate in goal.vocabulary.predicates]
    return "".join(["digraph dependencies {\n", *(f"  {line};\n" for line in lines), "}\n"])


def _node(predicate: Symbol) -> str:
    return _quoted(label(predicate))


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'
