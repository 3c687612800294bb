"""An explanation is a tree of lines. It can be had as text, as JSON, and as a page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dbd.logic.hints import Any, TypeAlias

Node: TypeAlias = dict[str, Any]
"""It has `kind`, `text` and `children`, and may have `formula`, `name`, `file` and `line`."""

FORMAT = 1


def node(kind: str, text: str, children: Iterable[Node] = (), **details: object) -> Node:
    return {"kind": kind, "text": text, **{k: v for k, v in details.items() if v}, "children": list(children)}


def notes(lines: Iterable[str]) -> list[Node]:
    return [node("note", line) for line in lines]


def walk(nodes: list[Node]) -> Iterator[tuple[int, Node]]:
    """Each with its depth, in the order of the text."""
    pending = [(0, each) for each in reversed(nodes)]
    while pending:
        depth, each = pending.pop()
        yield depth, each
        pending += [(depth + 1, child) for child in reversed(each["children"])]


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join([c if c.isprintable() else ascii(c)[1:-1] for c in text])


class Explanation(str):
    """The text. `tree` has its sections."""

    status: str
    tree: list[Node]

    def __new__(cls, status: str, tree: list[Node]) -> Explanation:
        sections = (
            "".join([f"{'  ' * depth}{_printable(each['text'])}\n" for depth, each in walk([part])]) for part in tree
        )
        self = super().__new__(cls, "\n".join(sections))
        self.status, self.tree = status, tree
        return self

    def __reduce__(self) -> tuple[object, ...]:
        return Explanation, (self.status, self.tree)

    def json(self) -> str:
        import json

        return json.dumps({"format": FORMAT, "status": self.status, "sections": self.tree}, indent=1) + "\n"

    def html(self) -> str:
        from dbd.evidence.explain.page import page_of

        return page_of(self.status, list(walk(self.tree)))
