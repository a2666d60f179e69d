"""Opens a file as what it is, and says so where that is not what its name claims."""

import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path, PurePosixPath
from typing import IO
from zipfile import BadZipFile, ZipFile

from bwmtree._errors import Findings, InputError
from bwmtree.io._reading import limits
from bwmtree.io._reading.sheets.cells import PASSWORD, SAVE_AS_XLSX, Book
from bwmtree.io._reading.sheets.decoding import decode
from bwmtree.io._reading.sheets.delimited import check_line_count, delimited_sheet
from bwmtree.io._reading.sheets.json_records import JsonSheet

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
TABLE_SUFFIXES = (*WORKBOOK_SUFFIXES, ".csv", ".tsv")
JSON_SUFFIX = ".json"
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OTHER_KINDS = {
    b"%pdf": "a PDF",
    b"\x89png": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a gzip archive",
    b"<html": "a web page",
    b"<!doctype": "a web page",
    b"<table": "a web page",
    b"<?xml": "XML",
}
_DAMAGE = (
    BadZipFile,
    zlib.error,
    SyntaxError,  # of XML
    EOFError,
    LookupError,
    ValueError,
    TypeError,  # how openpyxl rejects an attribute
    NotImplementedError,
    ArithmeticError,
)


@dataclass(frozen=True)
class MemoryFile:
    """A file that never touches the disk, such as an upload. Its name may have folders."""

    name: str
    data: bytes = field(repr=False)
    is_from_folder: bool = False

    def __str__(self) -> str:
        return self.name

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix

    def read_bytes(self) -> bytes:
        return self.data


Source = Path | MemoryFile


@contextmanager
def open_book(path: Source, encoding: str | None, findings: Findings) -> Iterator[Book]:
    """The file's sheets, which can be loaded until the block ends."""
    file = str(path)
    with _explained():
        head = _head(path)
    if head.startswith((_ZIP, _OLE)) and path.suffix.lower() in (".csv", ".tsv", ".txt"):
        raise InputError(
            f"this is a workbook, although it is named {path.suffix}. Rename it to "
            f"{'.xlsx' if head.startswith(_ZIP) else '.xls'}."
        )
    if head.startswith((_ZIP, _OLE)):
        with _opened(path) as stream:
            with _explained():
                book = (_zipped_book if head.startswith(_ZIP) else _older_book)(stream, file)
            sheets = {name: cache(_explained()(load)) for name, load in book.items()}
            yield Book(sheets, book.hidden)
    else:
        parse = JsonSheet if path.suffix.lower() == JSON_SUFFIX else delimited_sheet
        sheet = parse(read_text(path, encoding, findings), file)
        yield Book.of(sheet)


def read_text(path: Source, encoding: str | None, findings: Findings) -> str:
    data = read_bytes(path)
    head = data[:64].lstrip(b"\xef\xbb\xbf \r\n").lower()
    for start, kind in _OTHER_KINDS.items():
        if head.startswith(start):
            raise InputError(f"this is {kind}, not a table, whatever its name says. {SAVE_AS_XLSX}")
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        raise InputError(
            f"this is not a workbook, although it is named {path.suffix}. "
            "If it is text, rename it to .csv; otherwise get a new copy."
        )
    check_line_count(data)
    return decode(data, str(path), encoding, findings)


def read_bytes(path: Source) -> bytes:
    with _explained():
        _head(path)  # refuses an empty or too large file
        return path.read_bytes()


def _opened(path: Source) -> IO[bytes]:
    return path.open("rb") if isinstance(path, Path) else io.BytesIO(path.data)


def _head(path: Source) -> bytes:
    limits.check_bytes(path.stat().st_size if isinstance(path, Path) else len(path.data))
    with _opened(path) as stream:
        if head := stream.read(64):
            return head
    raise InputError("the file is empty. Save or download it again.")


def _older_book(stream: IO[bytes], file: str) -> Book:
    from bwmtree.io._reading.sheets.xls import open_xls

    return open_xls(stream.read(), file)


def _zipped_book(stream: IO[bytes], file: str) -> Book:
    archive = ZipFile(stream)
    limits.check_bytes(sum(member.file_size for member in archive.infolist()))
    names = set(archive.namelist())
    manifest = "META-INF/manifest.xml"
    if any(member.flag_bits & 1 for member in archive.infolist()) or (
        manifest in names and b"encryption-data" in archive.read(manifest)
    ):
        raise InputError(PASSWORD)
    if "content.xml" in names:
        from bwmtree.io._reading.sheets.ods import open_ods

        return open_ods(stream, archive.read("content.xml"), file)
    if "xl/workbook.bin" in names:
        raise InputError(f"this is a binary workbook (.xlsb), which cannot be read. {SAVE_AS_XLSX}")
    if "[Content_Types].xml" not in names or not any(name.startswith("xl/") for name in names):
        raise InputError(
            "this is a zip archive or another kind of document, not a workbook. "
            "Give the workbook itself, or unpack the archive and give the files in it."
        )
    from bwmtree.io._reading.sheets.xlsx import open_xlsx

    return open_xlsx(stream, file)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError("there is no such file. Check its name and folder.") from None
    except OSError as error:
        raise InputError(
            f"the file cannot be opened ({error.strerror or error}). "
            "If Excel has it open, close it."
        ) from None
    except _DAMAGE as error:
        raise InputError(
            "the file is damaged or truncated, as after a broken download. "
            "Get a new copy, or save it again from Excel."
        ) from error
