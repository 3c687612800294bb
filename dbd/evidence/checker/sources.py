"""What the annotation of a step claims about it."""

from __future__ import annotations

from dbd.evidence.checker.results import RejectedError
from dbd.formats.tptp.syntax import Annotated, GeneralFunction, GeneralTerm


class Source:
    """`kind` is "file", "inference", or for an introduced formula its type, such as "definition" or "tautology".

    Nested inference records count as one step, with the statuses and the parents of them all. `cited`
    has the names of the problem's tables and assumptions that stand among the parents.
    """

    def __init__(self, step: Annotated) -> None:
        self.kind = "file"
        self.original = step.name  # a leaf's name in the problem
        self.rule = ""
        self.parents: list[str] = []
        self.cited: list[str] = []
        self.statuses: set[str] = set()
        self.details: list[GeneralFunction] = []
        match step.source:
            case None | "unknown" | GeneralFunction("file", [str()]):
                pass
            case GeneralFunction("file", [str(), str(name)]):
                self.original = name
            case GeneralFunction("introduced", ["theory", [str(name)], _]):
                self.original = name
            case GeneralFunction("introduced", [str(kind), *rest]) if kind not in ("file", "inference"):
                self.kind = kind
                for detail in rest[0] if rest and isinstance(rest[0], list) else ():
                    self.details += [GeneralFunction(detail, [])] if isinstance(detail, str) else []
                    self.details += [detail] if isinstance(detail, GeneralFunction) else []
            case source:
                self.kind = "inference"
                self._read_parent(source)

    def _read_parent(self, record: GeneralTerm | None) -> None:
        match record:
            case str(name) | GeneralFunction(":", [str(name), _]):
                self.parents.append(name)
            case GeneralFunction("inference", [str(rule), list(details), list(parents)]):
                self.rule = self.rule or rule
                functions = [detail for detail in details if isinstance(detail, GeneralFunction)]
                self.details += functions
                self.statuses.update(str(each.arguments[0]) for each in functions if each.name == "status")
                for parent in parents:
                    self._read_parent(parent)
            case GeneralFunction("file", [str(), str(name)]) | GeneralFunction("introduced", [_, [str(name)], _]):
                self.cited.append(name)
            case GeneralFunction("theory", ["equality", *_]):
                pass
            case _:
                raise RejectedError("its source is not a file, an inference or an introduction")

    def says(self, name: str) -> bool:
        return any(detail.name == name for detail in self.details)

    def witness(self, name: str) -> list[list[GeneralTerm]]:
        """The lists in the annotation of this name."""
        match [detail.arguments for detail in self.details if detail.name == name]:
            case [[list(rows)]] if all(isinstance(row, list) for row in rows):
                return [row for row in rows if isinstance(row, list)]
        raise RejectedError(f"it needs one annotation {name}([[...], ...])")
