"""How TPTP spells a name, and how a message spells a count."""

from __future__ import annotations


def unquote(word: str, mark: str = "'") -> str:
    """The text that a word stands for, without its quotes and escapes."""
    if not word.startswith(mark):
        return word
    if "\\" not in word:
        return word[1:-1]
    return "\\".join([piece.replace("\\" + mark, mark) for piece in word[1:-1].split("\\\\")])


def quote(text: str) -> str:
    """The word for a text, in quotes only if it must be."""
    if text.isascii() and text.isidentifier() and text[0].islower():
        return text
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


def double_quoted(text: str) -> str:
    """The distinct object for a text."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def cell_of(word: str) -> str:
    """A date is written as the text that it is made from."""
    return word[word.index('"') + 1 : -2] if word.startswith("$$") else unquote(word, '"')
