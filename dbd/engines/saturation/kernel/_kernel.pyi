from collections.abc import Iterable, Mapping, Sequence

NEEDLESS: int
EXHAUSTED: int

class Kernel:
    """The clause sets of one run. A clause is a handle, and `code` is literals as `SymbolTable` writes them."""

    def __init__(self, queues: Iterable[Sequence[int]], options: Mapping[str, object]) -> None:
        """There is at least one queue. `options` has the fields of options.h; other keys are ignored."""
    def add_symbol(self, arity: int, kind: int, weight: int, precedence: int, level: int, distance: int) -> None:
        """Declare the next symbol. Equality is the first."""
    def add_input(self, code: Sequence[int], tag: int, is_goal: bool, uses_conjecture: bool) -> None: ...
    def add_consequence(self, code: Sequence[int], tag: int, premise: int) -> None:
        """Add a clause that follows from the theory and `premise`, which was just selected."""
    def catch_up(self) -> bool:
        """Do a batch of the pending inferences and case changes. Until it returns true, nothing may be selected."""
    def select(self) -> int:
        """Take a passive clause and simplify it: its handle, NEEDLESS if it went, or EXHAUSTED if there is none."""
    def concerns_theory(self, clause: int) -> bool:
        """Whether it has a complete literal, or only equations between variables and names."""
    def postpone(self, clause: int) -> None:
        """Make the selected clause passive again, heavier and older."""
    def split(self, clause: int) -> bool:
        """Replace the selected clause by cases, if it has parts that share no variable."""
    def activate(self, clause: int) -> None:
        """Simplify the active clauses with the selected one, add it to them and line up its inferences."""
    def refutation(self) -> int | None: ...
    def active(self) -> list[int]: ...
    def literals(self, clause: int) -> list[int]: ...
    def eligible(self, clause: int) -> list[int]:
        """For each literal of an active clause, whether it takes part in inferences."""
    def assumptions(self, clause: int) -> list[int]:
        """What the clause holds under: 2 * n if component n is true, 2 * n + 1 if it is false."""
    def component(self, number: int) -> list[int]: ...
    def rule(self, clause: int) -> int: ...
    def parents(self, clause: int) -> list[int]: ...
    def rewrites(self, clause: int) -> list[int]:
        """Of a rewritten clause, for each parent after the first: the code of a term and of what it became."""
    def tag(self, clause: int) -> int:
        """The number that an input or a consequence was added with."""
    def uses_conjecture(self, clause: int) -> bool: ...
    def lost_clauses(self) -> bool:
        """Whether a conclusion was dropped for its size, so that saturation proves nothing."""
    def memory(self) -> int:
        """Bytes held by terms, clauses and queues."""
    def work(self) -> int:
        """The counts of effort.h so far and the clauses generated, each at its measured price."""

    def counts(self) -> dict[str, int]: ...
