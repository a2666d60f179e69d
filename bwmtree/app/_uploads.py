"""The files that the user has dropped in, held in memory, with zip archives unpacked."""

import unicodedata
from collections.abc import Container, Iterable, Sequence
from pathlib import PurePosixPath

from bwmtree._errors import Findings, InputError
from bwmtree._text import quoted
from bwmtree.io._reading.sheets.archives import ZIP_SUFFIX, unpacked
from bwmtree.io._reading.sheets.files import MemoryFile

UPLOAD_MEGABYTES = 100
TOTAL_MEGABYTES = 500
MOST_FILES = 2_000


def with_uploads(
    held: Sequence[MemoryFile], uploads: Iterable[MemoryFile], findings: Findings
) -> list[MemoryFile]:
    """A later upload replaces one of its name. Namesakes within one upload are all kept."""
    files = {file.name: file for file in held}
    fresh: set[str] = set()
    for upload in dict.fromkeys(uploads):
        with findings.catching(upload.name):
            name = own = unicodedata.normalize("NFC", upload.name)
            copy = 1
            while name in fresh:
                copy += 1
                name = f"{copy}/{own}"
            fresh.add(name)
            file = MemoryFile(name, upload.data)
            is_archive = file.suffix.lower() == ZIP_SUFFIX
            parts = unpacked(file, _check_sizes, findings) if is_archive else [file]
            new = {part.name: part for part in parts}
            gone = _no_longer_in(name, files, new) if is_archive else []
            together = {key: file for key, file in files.items() if key not in gone} | new
            _check_sizes([len(file.data) for file in together.values()])
            for part in parts:
                if files.get(part.name, part) != part:
                    findings.notice(
                        "replaced", part.name, "this replaced the earlier file of its name."
                    )
            if gone:
                message = f"this replaced the earlier archive, and so removed {quoted(gone)}."
                findings.notice("replaced", name, message)
            files = together
    return list(files.values())


def _no_longer_in(archive: str, held: Iterable[str], new: Container[str]) -> list[str]:
    """The files from an earlier archive of this name that the new one lacks."""
    folder = f"{PurePosixPath(archive).with_suffix('')}/"
    return [name for name in held if name.startswith(folder) and name not in new]


def _check_sizes(sizes: Sequence[int]) -> None:
    if len(sizes) > MOST_FILES or sum(sizes) > TOTAL_MEGABYTES * 2**20:
        raise InputError(
            f"the app holds at most {MOST_FILES:,} files and {TOTAL_MEGABYTES} MB, unpacked. Leave "
            "out what is not part of the study, or use the command line."
        )
