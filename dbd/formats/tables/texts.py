"""From the bytes of a table file to UTF-8."""

from __future__ import annotations

from importlib import import_module

from dbd.formats.tptp.decoding import to_utf8
from dbd.logic.errors import InputError

PACKERS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "lzma"}


def unpacked(content: bytes, path: str) -> bytes:
    is_bzip = content.startswith(b"BZh") and content[4:10] == b"1AY&SY"
    packer = "bz2" if is_bzip else next((name for mark, name in PACKERS.items() if content.startswith(mark)), None)
    try:
        return bytes(import_module(packer).decompress(content)) if packer else content
    except MemoryError:
        raise
    except Exception as fault:  # each packer has errors of its own
        raise InputError(path, 0, 0, f"the compressed file is damaged: {fault}") from None


def decoded(content: bytes, path: str, encoding: str | None) -> bytes:
    """The content as UTF-8. `encoding` is for files that are not Unicode."""
    text = content if content.startswith(b"BZh") else to_utf8(content, path)
    try:
        if not text.isascii():
            text.decode()
    except UnicodeDecodeError as fault:
        text = _recoded(path, text, encoding, fault.start)
    if (at := text.find(b"\0")) >= 0:
        raise InputError(path, _line_at(text, at), 0, "a NUL byte: this is not a text file, or UTF-16 without a mark")
    return text


def _recoded(path: str, content: bytes, encoding: str | None, at: int) -> bytes:
    cause = f"the byte 0x{content[at]:02X} is not UTF-8, and its meaning depends on the code page"
    advice = "name it, as in --encoding cp1252, or save the file as UTF-8"
    try:
        if encoding:
            return content.decode(encoding).encode()
    except LookupError:
        raise InputError(path, 0, 0, f"there is no text encoding called {encoding}") from None
    except UnicodeError as fault:
        at = getattr(fault, "start", at)
        cause, advice = f"the text is neither UTF-8 nor {encoding}", "name its code page with --encoding"
    raise InputError(path, _line_at(content, at), 0, f"{cause}; {advice}")


def _line_at(text: bytes, offset: int) -> int:
    return len((text[:offset] + b".").splitlines())
