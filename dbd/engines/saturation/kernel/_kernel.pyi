from collections.abc import Iterable, Mapping, Sequence

PAUSED: int
EXHAUSTED: int
REFUTED: int

class Kernel:
    """The clause sets of one run. A clause is a handle, and `code` is literals as `SymbolTable` writes them."""

    def __init__(self, queues: Iterable[Sequence[int]], options: Mapping[str, object], sorts: int = 1) -> None:
        """Some queue takes all clauses. `options` has the fields of options.h; other keys are ignored."""
    def add_symbols(self, rows: Iterable[Sequence[int]]) -> None:
        """Declare the next symbols, each by the fields of `Symbol` in terms.h. Equality is the first."""
    def add_input(self, code: Sequence[int], tag: int, level: int, is_goal: bool, uses_conjecture: bool) -> None: ...
    def eliminate(self, unfolding: int, blocked: bool, predicates: bool, is_herbrand: bool) -> None:
        """Preprocess the inputs so far, as elimination.h says. Call it before `run`."""
    def removed(self) -> list[list[int]]:
        """For each clause that `eliminate` removed, in order: its handle, then the code of its head."""
    def add_consequence(self, code: Sequence[int], tag: int, premise: int) -> None:
        """Add a clause that follows from the theory and `premise`, which was just selected."""
    def run(self, work: int) -> int:
        """Go round the loop for about so much work. PAUSED, EXHAUSTED, REFUTED, or a selected clause to deal with."""
    def moves(self) -> int:
        """How often it has gone round the loop."""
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
        """Whether a conclusion was dropped for its size or price, or as joinable, so that saturation proves nothing."""
    def memory(self) -> int:
        """Bytes held by terms, clauses and queues."""
    def work(self) -> int:
        """The counts of effort.h so far, each at its measured price."""

    def counts(self) -> dict[str, int]: ...

class ModelFinder:
    """The search of finder.h, on a kernel's inputs. A kernel has one at most, and counts its work."""

    def __init__(self, kernel: Kernel, library: bytes, with_goals: bool) -> None: ...
    def monotonic(self) -> list[bool]:
        """For each inferred sort, whether it may be smaller than the domain."""
    def bounds(self) -> list[int]:
        """For each sort, the most elements that its terms can take, or 0 if there is no such number."""
    def free(self) -> list[bool]:
        """For each sort, whether its constants may be taken to differ. At its bound they do, which spares instances."""
    def cost(self, sizes: Sequence[int]) -> float:
        """The literals that grounding would make."""
    def begin(self, sizes: Sequence[int], is_steady: bool) -> None:
        """A steady solver seldom restarts and never simplifies, which suits finding a model more than refuting one."""
    def advance(self, work: int) -> bool | None:
        """Whether there is a model of those sizes; None if that needs more work."""
    def too_small(self) -> list[int]:
        """After a failure, the sorts whose sizes it rests on."""
    def model(self) -> list[list[int]]:
        """A row with the size of the domain, then each symbol's table. Empty if it is too large to write out."""
    def guide(self) -> None:
        """Give the model to the kernel's queues."""
