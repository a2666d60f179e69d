"""From what the user named to the files to read."""

import glob
import os
from collections import defaultdict
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import Any, TypeVar

from bwmtree._errors import Findings, InputError
from bwmtree._text import name_key
from bwmtree.io._format.names import PathLike, as_path
from bwmtree.io._format.own_output import KEPT
from bwmtree.io._reading import limits
from bwmtree.io._reading.sheets.archives import ZIP_SUFFIX, unpacked
from bwmtree.io._reading.sheets.files import (
    JSON_SUFFIX,
    TABLE_SUFFIXES,
    MemoryFile,
    Source,
    read_bytes,
)

_SYSTEM_FILES = ("~$", ".~lock.", "._", ".DS_Store", "Thumbs.db", "desktop.ini")
_NO_TABLES = f"no {', '.join(TABLE_SUFFIXES)} file is there. Check the name."
File = TypeVar("File", Path, MemoryFile)


def expand(sources: Collection[PathLike], findings: Findings) -> dict[Any, bool]:
    """Each file once, and whether it was found in a folder or by a pattern rather than named.

    Patterns are expanded here because the Windows shell leaves them as they are. A zip archive
    counts as a folder. Its files are `MemoryFile`s, and all others are `Path`s.
    """
    files: dict[Path, tuple[Path, bool]] = {}
    passed_over: dict[Path, Path] = {}
    folders = set()
    for source in sources:
        path = _as_unpacked(as_path(source))
        is_pattern = not os.path.exists(path) and bool(set("*?[") & set(str(path)))  # noqa: PTH110
        if _is_folder(path):
            folders.add(path.resolve())
        searched = is_pattern or _is_folder(path)
        found = _matches(path) if is_pattern else sorted(path.iterdir()) if searched else [path]
        # A shell turns a pattern into names, so a kept file is read only when named alone.
        is_alone = len(sources) == 1 and not searched
        chosen = _tables_among(found, is_pattern) if searched else found
        if not is_alone:
            chosen = [file for file in chosen if not _is_kept(file)]
        if not chosen and not _is_kept(path):
            findings.problem(str(source), _NO_TABLES)
        for file in found:
            if file not in chosen or _is_system_file(file):
                passed_over[file.resolve()] = file
            elif not searched or file.resolve() not in files:
                files[file.resolve()] = file, searched
    for key, file in passed_over.items():
        if key not in files and key not in folders:
            _note_passed_over(file, findings)
    sources_found: dict[Source, bool] = {}
    for file, searched in files.values():
        is_archive = file.suffix.lower() == ZIP_SUFFIX
        sources_found |= _in_archive(file, findings) if is_archive else {file: searched}
    return sources_found


def _in_archive(path: Path, findings: Findings) -> dict[Source, bool]:
    with findings.catching(str(path)):
        archive = MemoryFile(path.as_posix(), read_bytes(path))
        files = unpacked(archive, lambda sizes: limits.check_bytes(sum(sizes)), findings)
        if tables := among_memory_files(files, findings):
            return tables
        raise InputError(_NO_TABLES)
    return {}


def _as_unpacked(path: Path) -> Path:
    """From a zip of the folder `answers`, Finder makes answers and Explorer answers/answers."""
    if path.anchor or not path.parts:
        return path
    outer = path.parts[0]
    with suppress(OSError, ValueError):
        inside = [file for file in Path(outer).iterdir() if not _is_system_file(file)]
        names = [name_key(file.name) for file in inside if file.name != "__MACOSX"]
        is_doubled = names == [name_key(outer)] and (outer / path).exists()
        if is_doubled and (len(path.parts) == 1 or not path.exists()):
            return outer / path
    return path


def among_memory_files(files: Iterable[MemoryFile], findings: Findings) -> dict[Source, bool]:
    """As `expand` would, had each been named or stood in a folder that was."""
    by_folder: dict[object, list[MemoryFile]] = defaultdict(list)
    for file in files:
        by_folder[PurePosixPath(file.name).parent if file.is_from_folder else file].append(file)
    chosen: dict[Source, bool] = {}
    for found in by_folder.values():
        tables = _tables_among(found, False) if found[0].is_from_folder else found
        for file in found:
            is_kept = file.is_from_folder and _is_kept(file)
            if file in tables and not (_is_system_file(file) or is_kept):
                chosen[file] = file.is_from_folder
            else:
                _note_passed_over(file, findings)
    return chosen


def _is_system_file(file: Source) -> bool:
    return PurePosixPath(file.name).name.startswith(_SYSTEM_FILES)


def _is_kept(file: Source) -> bool:
    return KEPT in Path(str(file)).parts[-2:]


def _is_folder(path: Source) -> bool:
    # Path.is_dir would raise on an over-long name.
    return isinstance(path, Path) and os.path.isdir(path)  # noqa: PTH112


def _matches(pattern: Path) -> list[Path]:
    """A folder that exists is meant as it stands, whatever brackets its name has."""
    folder = next((parent for parent in pattern.parents if _is_folder(parent)), Path())
    rest = str(pattern.relative_to(folder))
    found = glob.glob(rest, root_dir=folder)  # noqa: PTH207 - Path.glob takes hidden files too
    found = found or glob.glob(rest.replace("[", "[[]"), root_dir=folder)  # noqa: PTH207
    return sorted(folder / name for name in found)


def _tables_among(found: list[File], is_pattern: bool) -> list[File]:
    """Beside tables, a JSON file is more often results, or the export that they came from."""
    files = [path for path in found if not _is_folder(path)]
    suffixes = (*TABLE_SUFFIXES, ".txt") if is_pattern else TABLE_SUFFIXES
    tables = [path for path in files if path.suffix.lower() in suffixes]
    json_files = [path for path in files if path.suffix.lower() == JSON_SUFFIX]
    return tables or json_files or (files if is_pattern else [])


def _note_passed_over(file: Source, findings: Findings) -> None:
    if _is_system_file(file):
        findings.notice("lock_file", str(file), "a lock or system file, so skipped.")
    elif _is_kept(file):
        message = "kept from an earlier run, so not read. To use such a file, move it out of there."
        findings.notice("unused_file", str(file), message)
    elif _is_folder(file):
        findings.notice(
            "unused_file", str(file), "a subfolder, so not read. To read it, name it too."
        )
    else:
        suffixes = (JSON_SUFFIX, ZIP_SUFFIX) if isinstance(file, Path) else (JSON_SUFFIX,)
        advice = "name it" if file.suffix.lower() in suffixes else "save them as .xlsx or .csv"
        message = f"this kind of file is not read from a folder. If it holds answers, {advice}."
        findings.notice("unused_file", str(file), message)
