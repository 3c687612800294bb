from dbd.logic.deadline import Deadline
from dbd.logic.errors import ProblemError

class Lexer:
    """A place in the UTF-8 text of one file. `base + offset` is a position that is unique among all files."""

    text: bytes
    path: str
    base: int
    deadline: Deadline

    def __init__(self, text: bytes, path: str, base: int, deadline: Deadline) -> None: ...
    def seek(self, offset: int) -> None: ...
    def advance_to(self, offset: int) -> None:
        """Make the token at this offset the current one."""
    def formula_tokens(self) -> list[tuple[str, int]]:
        """Spellings and offsets, from the current token to the one that ends a formula, which becomes current."""
    def error(self, kind: type[ProblemError], offset: int, cause: str) -> ProblemError: ...
