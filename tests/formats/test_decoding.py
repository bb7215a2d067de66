"""Bytes to text: encodings, line ends, gzip, streams and limits."""

import gzip
import io
import sys

import pytest

from exactgame.errors import InputError
from exactgame.formats import decoding as module
from exactgame.formats.decoding import InputWarning, read_text

TEXT = "Köln,Zürich,1\nZürich,Besançon,2\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_every_way_of_saving_gives_the_same_text(read, encoding, mark, line_end, pack):
    data = pack((mark + TEXT.replace("\n", line_end)).encode(encoding))
    assert read_text(read.file(data)) == TEXT


def test_the_western_code_page_is_assumed_aloud(read):
    with pytest.warns(InputWarning, match=r"input0: line 1.*Köln.*--encoding"):
        assert read_text(read.file(TEXT.encode("cp1252"))) == TEXT


def test_other_code_pages_are_named_by_the_option_or_by_xml(read):
    assert read_text(read.file("Łódź".encode("cp1250")), encoding="cp1250") == "Łódź"
    xml = '<?xml version="1.0" encoding="windows-1251"?><a>Киев</a>'
    assert read_text(read.file(xml.encode("cp1251"))) == xml


def test_a_code_fence_goes_and_line_numbers_stay(read):
    assert read_text(read.file("```csv\na,b,1\n```\n")) == "\na,b,1\n"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("a,b,1\nä,".encode() + "é,2".encode("cp1252"), "line 2: not valid utf-8"),
        ("é,b,1\n".encode("cp1252") + "ä,b,2".encode(), "line 1: not valid utf-8"),
        (b"a,b,1\n\x81,b,1", "--encoding"),
        (TEXT.encode("utf-16")[:-1], "not valid utf-16"),
        (b"a,b,1\nb,c,2\nc\0,d,3\n", "line 3: a zero byte"),
        (b"PK\x03\x04....", "save the sheet as CSV"),
        (gzip.compress(TEXT.encode())[:-5], "ends too early"),
        (gzip.compress(TEXT.encode())[:-8] + bytes(8), "damaged"),
        (gzip.compress(gzip.compress(b"a b 1")), "gzip twice"),
        (b" \n\n", "it is empty"),
    ],
)
def test_what_is_not_text_is_named(read, data, words):
    assert words in read.error(data)


@pytest.mark.parametrize("name", ["klingon", "hex", "zlib", ""])
def test_unknown_encodings(read, name):
    assert "unknown encoding" in read.error("a b 1", encoding=name)


def test_missing_files_and_folders(tmp_path):
    for path in (tmp_path / "absent", tmp_path, "a\0b"):
        with pytest.raises(InputError, match="cannot read it"):
            read_text(path)


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(TEXT.encode()))))
    assert read_text("-") == TEXT


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "sparse").open("wb") as file:
        file.truncate(module.MAX_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit of 1,073,741,824 bytes"):
        read_text(tmp_path / "sparse")


def test_streams_and_unpacked_data_have_the_same_limit(read, monkeypatch):
    monkeypatch.setattr(module, "MAX_BYTES", 100)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"a" * 101)))
    for path in ("-", read.file(gzip.compress(b"a" * 101))):
        with pytest.raises(InputError, match="larger than the limit of 100 bytes"):
            read_text(path)
    assert read_text(read.file(gzip.compress(b"a" * 100))) == "a" * 100


def test_over_compressed_data_is_refused(read):
    member = gzip.compress(b" " * (1 << 20))
    assert "100 times its size" in read.error(member * 64)
    assert len(read_text(read.file(member))) == 1 << 20
