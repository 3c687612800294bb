from array import array

from dbd.logic.terms import Constant

class Names:
    """The constants of a problem, numbered from 0 in order of arrival, by their TPTP spelling."""

    def __len__(self) -> int: ...
    def reserve(self, count: int) -> None:
        """Make room for so many names in all."""
    def copy(self) -> Names: ...
    def adopt(self, other: Names, constants: array[int]) -> array[int]:
        """The other's constants, as they are numbered here."""
    def has_numeral(self, count: int) -> bool:
        """Among the first so many."""
    def intern(self, spelling: str) -> Constant: ...
    def find(self, spelling: str) -> Constant | None: ...
    def spelling(self, constant: int) -> str: ...
    def is_distinct_object(self, constant: int) -> bool:
        """True of `"double-quoted"` names and of numbers: each differs from every other of them."""
    def distinct_objects(self) -> array[int]: ...
