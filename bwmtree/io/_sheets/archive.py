"""Streaming the XML parts of a zipped workbook."""

from collections.abc import Callable
from pathlib import Path
from xml.parsers import expat
from zipfile import ZipFile

from bwmtree._errors import InputError
from bwmtree._progress import progress

CHUNK = 1 << 20
Attributes = dict[str, str]


def parse_part(
    archive: ZipFile,
    part: str,
    file: str,
    start: Callable[[str, Attributes], None],
    text: Callable[[str], None] | None = None,
    end: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.CharacterDataHandler = text
    parser.EndElementHandler = end
    parser.StartDoctypeDeclHandler = _refuse_doctype
    size = archive.getinfo(part).file_size
    with archive.open(part) as stream, progress(f"Reading {Path(file).name}", size) as advance:
        while chunk := stream.read(CHUNK):
            parser.Parse(chunk, False)
            advance(len(chunk))
        parser.Parse(b"", True)


def count_filled_rows(archive: ZipFile, part: str, row_tag: bytes, *value_marks: bytes) -> int:
    """A count at the speed of unzipping. Rows that straddle two chunks may be missed."""
    count = 0
    with archive.open(part) as stream:
        while chunk := stream.read(CHUNK):
            if marks := [mark for mark in value_marks if mark in chunk]:
                count += max(sum(mark in row for row in chunk.split(row_tag)[1:]) for mark in marks)
    return count


def _refuse_doctype(*_: object) -> None:
    # Its entities could swell past the size limit, and no spreadsheet program writes one.
    raise InputError("the workbook declares an XML document type. Save it again from Excel.")
