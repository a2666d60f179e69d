"""Putting files on disk all together or not at all, and keeping those that they replace."""

import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from bwmtree._errors import InputError
from bwmtree.io._format.own_output import KEPT

HELD_OPEN = "Close it in Excel, Word or whichever program has it open, or choose another name."


def put_files(files: Mapping[Path, bytes | None]) -> dict[Path, Path]:
    """None removes a file. Returns where each file that was there before is kept."""
    before = {path: _content(path) for path in files}
    changes = {path: data for path, data in files.items() if data != before[path]}
    with ExitStack() as stack:
        # A full disk shows here, before any file has changed.
        drafts = {
            path: stack.enter_context(_draft(path, data))
            for path, data in changes.items()
            if data is not None
        }
        kept = {path: _keep_copy(path, old) for path in changes if (old := before[path])}
        with ExitStack() as undo:
            for path in changes:
                with explaining_failure(path):
                    if path in drafts:
                        drafts[path].replace(path.resolve())
                    else:
                        path.unlink()
                undo.callback(_restore, path, before[path])
            undo.pop_all()
    return kept


def _content(path: Path) -> bytes | None:
    with explaining_failure(path):
        return path.read_bytes() if path.exists() else None


@contextmanager
def _draft(path: Path, data: bytes) -> Iterator[Path]:
    """It has the permissions of the file that it will replace, so a private one stays private."""
    target = path.resolve()
    draft = target.with_name(f".bwmtree-{secrets.token_hex(4)}.tmp")
    try:
        with explaining_failure(path):
            target.parent.mkdir(parents=True, exist_ok=True)
            draft.touch()
            if target.exists():
                shutil.copymode(target, draft)
            draft.write_bytes(data)
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def _keep_copy(path: Path, data: bytes) -> Path:
    """In the subfolder for kept files, where nothing is replaced and no content is kept twice."""
    copy, number = path.parent / KEPT / path.name, 1
    while (found := _content(copy)) not in (None, data):
        number += 1
        copy = copy.with_stem(f"{path.stem}-{number}")
    if found is None:
        with explaining_failure(copy):
            copy.parent.mkdir(exist_ok=True)
            shutil.copy2(path, copy)
    return copy


def _restore(path: Path, data: bytes | None) -> None:
    with suppress(OSError):  # the first failure is the one to report, and a copy is kept
        if data is None:
            path.resolve().unlink()
        else:
            path.write_bytes(data)


@contextmanager
def explaining_failure(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        raise InputError(
            f"{path}: the file cannot be written, because it is open or read-only. {HELD_OPEN}"
        ) from None
    except OSError as error:
        raise InputError(
            f"{path}: the file cannot be written ({error.strerror}). Choose another place."
        ) from None
