"""From a file to the bytes that the lexer reads: UTF-8 without a byte-order mark, though comments may hold anything."""

from __future__ import annotations

import codecs
import sys

from dbd.logic.errors import InputError

STDIN = "-"

# The mark of UTF-32-LE begins like that of UTF-16-LE, so it is tried first.
_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# TPTP text begins with an ASCII character, so the NULs among its first bytes betray a wide encoding with no mark.
_WIDE_NULS: dict[tuple[bool, ...], str] = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_ARCHIVE_MARKS = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"PK\x03\x04", b"\x28\xb5\x2f\xfd")


def read_bytes(path: str) -> bytes:
    """The content of a file, or of standard input."""
    try:
        if path != STDIN:
            with open(path, "rb") as file:
                return file.read()
        if sys.stdin is None:
            raise InputError(path, 0, 0, "standard input is closed")
        return sys.stdin.buffer.read()
    except (OSError, ValueError) as fault:
        reason = getattr(fault, "strerror", None) or str(fault)
        raise InputError(path, 0, 0, f"cannot read the file: {reason[:1].lower()}{reason[1:]}") from None


def to_utf8(text: str | bytes, path: str) -> bytes:
    if isinstance(text, str):
        text = text.encode(errors="surrogatepass")
    elif text.startswith(_ARCHIVE_MARKS):
        raise InputError(path, 0, 0, "the file is compressed; unpack it first")
    elif encoding := _wide_encoding(text):
        try:
            text = text.decode(encoding).encode()
        except UnicodeDecodeError as fault:
            lines = text[: fault.start].decode(encoding, errors="replace").split("\n")
            cause = f"the file begins as {encoding.upper()}, but here it is not: {fault.reason}"
            raise InputError(path, len(lines), len(lines[-1]) + 1, cause) from None
    return text.removeprefix(codecs.BOM_UTF8)


def _wide_encoding(text: bytes) -> str | None:
    for mark, encoding in _WIDE_MARKS.items():
        if text.startswith(mark):
            return encoding
    return _WIDE_NULS.get(tuple([byte == 0 for byte in text[:4]]))
