"""Writes files, and loses nothing by it: answers are never replaced, and all else is kept first."""

import os
import stat
import sys
import warnings
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from bwmtree._errors import InputError, Notice
from bwmtree.analysis._analysis import Analysis
from bwmtree.hierarchy._hierarchy import Hierarchy
from bwmtree.hierarchy._result import Result
from bwmtree.io._format.names import PathLike, as_path
from bwmtree.io._format.own_output import is_returned_questionnaire, own_parts
from bwmtree.io._writing.anonymity import Key, anonymous_study, editor_for, key_to
from bwmtree.io._writing.disk import HELD_OPEN, explaining_failure, put_files
from bwmtree.io._writing.document import Document
from bwmtree.io._writing.files import Output, document_output, input_file
from bwmtree.io._writing.formats.notices import key_text

_FILE_KEPT = "file_kept"


class Saved(NamedTuple):
    written: list[Path]
    notices: list[Notice]
    key: Key


def write(
    content: Hierarchy | Result | Analysis, path: PathLike, *, anonymous: bool | None = None
) -> list[Path]:
    """Writes by suffix, atomically, and returns the files written.

    A Result or an Analysis takes .xlsx, .docx, .html, .json, .md and .tex; also .csv, .png, .svg
    and .pdf, which put the ranking in `path` and each other table or figure in a file beside it.
    A Hierarchy is written as input, to .xlsx or .csv. A file that would change is first kept in
    the subfolder `bwmtree-kept`, with a UserWarning.

    `anonymous` calls the experts E1, E2 and so on, unless their names are codes already, and leaves
    out file names. By default only .docx and .tex are anonymous. The key to the codes is printed
    on standard error, and is in no file.

    Raises:
        InputError: for an unknown suffix, or a file that is an input or a returned questionnaire,
            is read-only or is held open.
    """
    target = as_path(path)
    if isinstance(content, Hierarchy):
        study = content._study.snapshot()
        study, key = (anonymous_study(study), key_to(study)) if anonymous else (study, {})
        saved = save([Output(target, input_file(study, target))], study.sources)
        return with_warnings(saved._replace(key=key))
    if isinstance(content, Result | Analysis):
        document = (
            Document(content) if isinstance(content, Result) else Document(content.result, content)
        )
        return with_warnings(write_document(document, [target], anonymous))
    raise InputError(
        f"a {type(content).__name__} cannot be written. Give a Hierarchy, a Result or an "
        "Analysis, and then the path."
    )


def with_warnings(saved: Saved) -> list[Path]:
    """For the public functions, which return only the files written."""
    sys.stderr.write(key_text(saved.key))
    for notice in saved.notices:
        if notice.code == _FILE_KEPT:
            warnings.warn(str(notice), UserWarning, stacklevel=3)
    return saved.written


def write_document(document: Document, paths: Sequence[Path], anonymous: bool | None) -> Saved:
    sources = document.tables.solved.study.sources
    for path in paths:  # before the long work of drawing
        check_target(path, sources)
    editors = {path: editor_for(path.suffix, anonymous) for path in paths}
    editions = {edit: edit(document) for edit in dict.fromkeys(editors.values())}
    outputs = [document_output(editions[edit].document, path) for path, edit in editors.items()]
    key = {code: name for edition in editions.values() for code, name in edition.key.items()}
    return save(outputs, sources)._replace(key=key)


def save(outputs: Sequence[Output], inputs: Collection[Path]) -> Saved:
    """All of the files change, or none."""
    files: dict[Path, bytes] = {}
    outdated: dict[Path, None] = {}
    for output in outputs:
        files[output.path] = output.data
        for name, data in (output.beside or {}).items():
            path = output.sibling(name)
            if data is not None:
                files[path] = data
            elif name in own_parts(path):  # an earlier run's, which would pass for this one's
                outdated[path] = None
    changes = outdated | files
    for path in changes:
        check_target(path, inputs)
    notices = [
        Notice(_FILE_KEPT, f"the file that was here is kept as {copy}", str(path))
        for path, copy in put_files(changes).items()
    ]
    return Saved(list(files), notices, {})


def check_target(path: Path, inputs: Collection[Path]) -> None:
    """Refuses a file that may not be replaced."""
    with explaining_failure(path):
        if not path.exists():
            return
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Give a file's name.")
        if any(source.exists() and path.samefile(source) for source in inputs):
            raise InputError(
                f"{path}: this is an input, and is never replaced. Choose another name."
            )
        if not path.stat().st_mode & stat.S_IWUSR:
            raise InputError(f"{path}: this file is read-only. Choose another name.")
        # Only Windows refuses to replace an open file; elsewhere the lock file tells.
        cut = min(max(len(path.stem) - 6, 0), 2) if path.suffix.lower() == ".docx" else 0
        # Word writes its "~$" over the first letters of a long name.
        for lock in (f"~${path.name[cut:]}", f".~lock.{path.name}#"):
            if os.path.exists(path.with_name(lock)):  # noqa: PTH110 - the name may be too long
                raise InputError(
                    f"{path}: the file is open. {HELD_OPEN} If it is closed, delete '{lock}'."
                )
        if is_returned_questionnaire(path):
            raise InputError(
                f"{path}: this questionnaire may hold answers, and is never replaced. Move it, or "
                "choose another name."
            )
