"""The one place where input becomes text: streams, gzip, limits, encodings and line ends."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import IO, TYPE_CHECKING

from exactgame.errors import InputError, quoted

if TYPE_CHECKING:
    from exactgame.formats.safe_writing import PathLike

MAX_BYTES = 1 << 30
MAX_COMPRESSION = 100
ALWAYS_UNPACKED = 16 << 20

_GZIP = b"\x1f\x8b"
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Office document; save the sheet as CSV",
    b"BZh91AY": "packed with bzip2; unpack it (only gzip is read directly)",
    b"\xfd7zXZ": "packed with xz; unpack it (only gzip is read directly)",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it (only gzip is read directly)",
    b"%PDF-": "a PDF document, not a text file",
    b"\x93NUMPY": "a numpy .npy file; save the array with numpy.savetxt",
    b"\x80\x04\x95": "a Python pickle, which is never loaded; save the graph as GraphML",
    b"\x80\x05\x95": "a Python pickle, which is never loaded; save the graph as GraphML",
    b"MATLAB 5.0 MAT": "a MATLAB file; save the matrix as CSV",
    b"\x89HDF": "an HDF5 file; save the graph as CSV",
    b"PAR1\x15": "a Parquet file; save the table as CSV",
    b"SQLite format 3": "an SQLite database; save the table as CSV",
    b"\x89PNG": "a PNG picture, not a text file",
    b"{\\rtf": "an RTF document; save it as plain text",
    _GZIP: "packed with gzip twice; unpack it once",
}
_FENCED = re.compile(r"\s*```[\w+-]*[ \t]*\n")
_reading: ContextVar[str] = ContextVar("the file being read", default="")


class InputWarning(UserWarning):
    """Input was read in a way that its owner should know about."""


def read_text(path: PathLike, *, encoding: str | None = None) -> str:
    """The text of a file, or of standard input for `-`, with every line ending in a line feed."""
    with naming(path):
        data = _read_bytes(path)
        if data.startswith(_GZIP):
            data = _gunzip(data)
        for start, what in _NOT_TEXT.items():
            if data.startswith(start):
                raise InputError(f"this is {what}")
        text = _decoded(data, encoding).lstrip("\ufeff")
        if "\r" in text:
            # Two carriage returns are what a Windows program leaves when it translates twice.
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if (position := text.find("\0")) >= 0:
            raise InputError(f"{line_at(text, position)}: a zero byte; this is not a text file")
        return _unfenced(text.removesuffix("\x1a"))  # That is the end-of-file mark of DOS.


def _unfenced(text: str) -> str:
    """Text copied from Markdown loses its code fence, and keeps its line numbers."""
    if (fence := _FENCED.match(text)) and (body := text.rstrip()).endswith("\n```"):
        return "\n" * fence[0].count("\n") + body[fence.end() : -3]
    return text


def file_label(path: PathLike) -> str:
    name = os.fsdecode(path)
    return "standard input" if name == "-" else name if name.isprintable() and name else repr(name)


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put the file's name before the message of any `InputError` or note."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path: expected a file name, got {quoted(path)}")
    outer = _reading.set(f"{file_label(path)}: ")
    try:
        yield
    except InputError as error:
        raise InputError(f"{_reading.get()}{error}") from None
    finally:
        _reading.reset(outer)


def line_at(text: str, position: int) -> str:
    """The place of a character, for a message."""
    number = text.count("\n", 0, position) + 1
    return f"line {number}"


def note(message: str) -> None:
    warnings.warn(_reading.get() + message, InputWarning, stacklevel=2)


def _read_bytes(path: PathLike) -> bytes:
    try:
        if os.fspath(path) == "-":
            return _standard_input()
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            data = None if size > MAX_BYTES else file.read() if size else _up_to(file, MAX_BYTES)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("cannot read it: this system has no such file name") from None
    return _within_limit(data)


def _standard_input() -> bytes:
    if sys.stdin is None:
        raise InputError("it is closed")
    stream = getattr(sys.stdin, "buffer", None) or io.BytesIO(sys.stdin.read().encode())
    return _within_limit(_up_to(stream, MAX_BYTES))


def _within_limit(data: bytes | None) -> bytes:
    if data is None:
        raise InputError(f"it is larger than the limit of {MAX_BYTES:,} bytes")
    return data


def _up_to(stream: IO[bytes] | io.BufferedIOBase, limit: int) -> bytes | None:
    """All of a stream of unknown length; None as soon as it passes the limit."""
    collected = io.BytesIO()
    while chunk := stream.read(1 << 20):
        collected.write(chunk)
        if collected.tell() > limit:
            return None
    return collected.getvalue()


def _gunzip(packed: bytes) -> bytes:
    import gzip
    import zlib

    limit = min(MAX_BYTES, max(ALWAYS_UNPACKED, MAX_COMPRESSION * len(packed)))
    try:
        data = _up_to(gzip.GzipFile(fileobj=io.BytesIO(packed)), limit)
    except EOFError:
        raise InputError("the gzip data ends too early") from None
    except (OSError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged ({error})") from None
    if data is None and limit < MAX_BYTES:
        raise InputError(
            f"it unpacks to more than the limit of {MAX_COMPRESSION} times its size; "
            "if you trust it, unpack it first"
        )
    return _within_limit(data)


def _decoded(data: bytes, encoding: str | None) -> str:
    """A byte-order mark decides, then the option, then what the content shows."""
    if encoding is not None:
        _require_known(encoding, "--encoding")
    marked = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    if known := marked or encoding or _unmarked_wide(data) or _declared(data):
        return _strictly(data, known)
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        start = error.start
    if not data.decode(errors="ignore").isascii():  # Partly UTF-8, so no code page fits all of it.
        return _strictly(data, "utf-8")
    text = _strictly(data, "cp1252")
    line = text[max(0, start - 20) : start].split("\n")[-1] + text[start : start + 20]
    note(
        f"{line_at(text, start)}: not UTF-8, so read as Windows-1252 "
        f"({quoted(line.splitlines()[0])}); for another code page give --encoding"
    )
    return text


def _unmarked_wide(data: bytes) -> str | None:
    """UTF-16 and UTF-32 show themselves by the zero bytes in separators and digits."""
    start = data[:4096]
    if b"\0" not in start:
        return None
    if len(start) >= 4 and not any(start[2::4]) and not any(start[3::4]):
        return "utf-32-le"
    if len(start) >= 4 and not any(start[0::4]) and not any(start[1::4]):
        return "utf-32-be"
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if 8 * abs(even - odd) < len(start):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _declared(data: bytes) -> str | None:
    """The encoding in an XML declaration, unless it is one that these very bytes rule out."""
    if not data.startswith(b"<?xml"):
        return None
    found = re.match(rb"""<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""", data[:200])
    if found is None or found[1].lower().startswith((b"utf", b"ucs", b"unicode")):
        return None
    _require_known(name := found[1].decode(), "line 1")
    return name


def _require_known(encoding: str, place: str) -> None:
    try:
        b"test".decode(encoding, "replace")
    except (LookupError, ValueError, TypeError):
        raise InputError(
            f"{place}: unknown encoding {quoted(encoding)}; "
            "give --encoding with a name such as utf-8, cp1250 or shift_jis"
        ) from None


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)].decode(encoding, "replace")
        raise InputError(
            f"{line_at(before, len(before))}: not valid {encoding} text; the file is damaged, "
            "or needs --encoding with its code page, such as cp1250 or shift_jis"
        ) from None
