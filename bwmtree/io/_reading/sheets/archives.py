"""The files in a zip archive, as if it had been unpacked into a folder of its name."""

import io
import unicodedata
import zlib
from collections.abc import Callable, Sequence
from pathlib import PurePosixPath
from zipfile import BadZipFile, ZipFile, ZipInfo

from bwmtree._errors import Findings, InputError
from bwmtree.io._reading.sheets.files import MemoryFile

ZIP_SUFFIX = ".zip"
_UTF8_FLAG = 0x800


def unpacked(
    archive: MemoryFile, check_sizes: Callable[[Sequence[int]], None], findings: Findings
) -> list[MemoryFile]:
    """`check_sizes` may refuse the files before any is unpacked."""
    try:
        with ZipFile(io.BytesIO(archive.data)) as zipped:
            members = [member for member in zipped.infolist() if _is_content(_name(member))]
            check_sizes([member.file_size for member in members])
            contents = {_name(member): _content(zipped, member) for member in members}
    except (BadZipFile, EOFError, RuntimeError, OSError, UnicodeError, zlib.error):
        raise InputError(
            "this archive is damaged or has a password. Unpack it yourself, and give its files."
        ) from None
    if not contents:
        raise InputError("this archive is empty. Pack the files again.")
    if len(contents) < len(members):
        raise InputError("this archive has two files of one name. Rename one, and pack it again.")
    _note_unmarked_names(members, archive.name, findings)
    folder = archive.name.removesuffix(archive.suffix)
    # A folder that was packed whole is in the archive under the archive's own name.
    root = f"{PurePosixPath(folder).name}/"
    doubled = root if all(name.startswith(root) for name in contents) else ""
    return [
        MemoryFile(f"{folder}/{name.removeprefix(doubled)}", contents[name], is_from_folder=True)
        for name in sorted(contents, key=PurePosixPath)
    ]


def _name(member: ZipInfo) -> str:
    """With / between folders, and accents composed, which macOS writes apart from their letters."""
    return unicodedata.normalize("NFC", member.filename).replace("\\", "/")


def _is_content(name: str) -> bool:
    return not (name.endswith("/") or name.startswith("__MACOSX/"))


def _content(archive: ZipFile, member: ZipInfo) -> bytes:
    with archive.open(member) as stream:
        return stream.read(member.file_size)  # and no more, should the archive understate it


def _note_unmarked_names(members: Sequence[ZipInfo], archive: str, findings: Findings) -> None:
    unmarked = (member.filename for member in members if not member.flag_bits & _UTF8_FLAG)
    if name := next((name for name in unmarked if not name.isascii()), None):
        findings.notice(
            "encoding_assumed",
            archive,
            f"this archive does not say how its file names are written. Do names such as '{name}' "
            "look wrong? Then unpack it on the computer that packed it, and give its files.",
        )
