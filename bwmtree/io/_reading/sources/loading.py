"""Reads each of a study's files, and leaves out those in a folder that are no part of it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from bwmtree._errors import Findings, InputError
from bwmtree._text import listed, name_key
from bwmtree.io._format.names import DRAFT_KEY, PathLike
from bwmtree.io._format.own_output import csv_parts, is_results, own_parts
from bwmtree.io._reading import limits
from bwmtree.io._reading.exact.online_export import is_the_form
from bwmtree.io._reading.maps.blocks import map_header
from bwmtree.io._reading.maps.words import words_header
from bwmtree.io._reading.sheets.cells import Book
from bwmtree.io._reading.sheets.files import WORKBOOK_SUFFIXES, MemoryFile, Source, open_book
from bwmtree.io._reading.sheets.frame import FrameSheet
from bwmtree.io._reading.sources.file_contents import Contents, read_book
from bwmtree.io._reading.sources.file_search import among_memory_files, expand
from bwmtree.io._reading.sources.finding import UNEVEN_BLOCKS, is_numbered
from bwmtree.io._reading.sources.options import ReadOptions
from bwmtree.io._reading.study.exclusions import is_file

if TYPE_CHECKING:
    import pandas as pd

_FILLED_ROW = re.compile(rb"[^\s,;\0][^\r\n]*()")
_NO_ANSWERS = "a map or a word list, which is used only as the option map or the option words."


class _File(NamedTuple):
    path: Source | None
    was_searched: bool
    contents: Contents
    findings: Findings


def load(
    sources: Sequence[Any], options: ReadOptions, findings: Findings
) -> tuple[Contents, list[Path]]:
    """Everything that the sources hold, and the files that it came from."""
    found, frames = find_sources(sources, findings)
    files = [_frame(frame, options) for frame in frames]
    _check_text_rows(found)
    rows, nodes = 0, set[str]()
    for path, searched in found.items():
        files.append(_file(path, searched, options))
        for records in files[-1].contents.answers if len(found) > 1 else ():
            rows += len(records)
            nodes.update(record.criterion for record in records)
        limits.refuse_above(limits.ROWS, rows, "rows of answers")
        limits.refuse_above(limits.NODES, len(nodes), "nodes")
    judged = {
        name_key(name)
        for file in (files if len(files) > 1 else ())
        for records in file.contents.answers
        for name in {record.criterion for record in records if record.is_judged}
    }
    whole, used = Contents(), []
    whole.folders = {str(path.parent) for path in found if isinstance(path, Path)}
    whole.folders |= {str(Path(own)) for own in _named(sources) if os.path.isdir(own)}  # noqa: PTH112 - a pattern may be no valid path
    for file in files:
        if file.was_searched and judged and (reason := _why_foreign(file.contents, judged)):
            findings.notice("unused_file", str(file.path), reason)
            continue
        if name := _excluded_as(file, options.selection.excluded, files):
            whole.excluded.append(name)
            continue
        findings.extend(file.findings)
        whole.answers += file.contents.answers
        whole.overviews |= file.contents.overviews
        whole.blocks += file.contents.blocks
        whole.extras += file.contents.extras
        whole.has_own_scale |= file.contents.has_own_scale
        is_used = file.contents.answers or file.contents.extras or not file.was_searched
        if is_used and isinstance(file.path, Path):
            used.append(file.path)
    if options.block and not findings.problems:
        _check_blocks(whole.blocks, options.block, findings)
    return whole, used


def _check_text_rows(files: Iterable[Source]) -> None:
    """Before any is parsed, as a study past the limit may be split over files that are not."""
    texts = [path for path in files if path.suffix.lower() in (".csv", ".tsv")]
    with suppress(OSError):  # each file's own reading reports that
        if len(texts) > 1:
            rows = sum(len(_FILLED_ROW.findall(path.read_bytes())) - 1 for path in texts)
            limits.refuse_above(limits.ROWS, rows, "rows of answers")


def _check_blocks(files: list[dict[int, str]], block: int, findings: Findings) -> None:
    numbers = sorted({number for own in files for number in own})
    if not numbers:
        findings.problem(
            None,
            "the same questions are not asked several times here, so there is no block to "
            "choose. Leave out the option block. If each round has a column or a sheet, use the "
            "option where or sheet; if it has a title, number it, as in 'Round 2'.",
        )
    elif block not in numbers:
        findings.problem(
            None, f"there is no block {block}. Choose from {listed(map(str, numbers))}."
        )
    elif len({len(own) for own in files if own and not is_numbered(own)}) > 1:
        findings.problem(None, UNEVEN_BLOCKS)


def _excluded_as(file: _File, names: Sequence[str], files: Sequence[_File]) -> str | None:
    """An excluded expert's file is not checked, so it may be one that cannot be read at all."""
    if not file.findings.problems or len(files) == 1:
        return None
    experts = {name_key(r.expert or "") for records in file.contents.answers for r in records}
    own = (name for name in names if is_file(name, str(file.path)) or experts == {name_key(name)})
    return next(own, None)


def _named(sources: Sequence[Any]) -> list[PathLike]:
    lists = (own if isinstance(own, list | tuple | set) else [own] for own in sources)
    return [own for items in lists for own in items if isinstance(own, str | os.PathLike)]


def _frame(frame: pd.DataFrame, options: ReadOptions) -> _File:
    findings, contents = Findings(), Contents()
    with findings.catching("DataFrame"):
        sheet = FrameSheet(frame)
        contents = read_book(Book.of(sheet), sheet.file, replace(options, sheets=()), findings)
    return _File(None, False, contents, findings)


def _file(path: Source, searched: bool, options: ReadOptions) -> _File:
    findings, contents = Findings(), Contents()
    with findings.catching(str(path)), open_book(path, options.encoding, findings) as book:
        if searched and (is_results(book) or _is_results_table(path)):
            findings.notice("results_skipped", str(path), "earlier results, so skipped.")
        elif is_the_form(book):
            message = (
                "the online form itself, which holds no answers, so skipped. They are in the "
                "export that you download from KoboToolbox or ODK Central."
            )
            findings.notice("blank_copy", str(path), message)
        elif searched and _is_map_or_words(book):
            if not any(isinstance(path, Path) and path.samefile(given) for given in options.files):
                findings.notice("unused_file", str(path), _NO_ANSWERS)
        else:
            if path.suffix.lower() not in WORKBOOK_SUFFIXES:
                options = replace(options, sheets=())
            contents = read_book(book, str(path), options, findings)
            if findings.problems and not contents.answers and _is_map_or_words(book):
                findings.problems = [f"{path}: {_NO_ANSWERS} Take it from among the answers."]
    return _File(path, searched, contents, findings)


def _is_results_table(path: Source) -> bool:
    if path.suffix.lower() != ".csv":
        return False
    return bool(own_parts(path) if isinstance(path, Path) else csv_parts(path.data))


def _is_map_or_words(book: Book) -> bool:
    if DRAFT_KEY in book:
        return True
    return len(book) <= 2 and all(
        map_header(s := load()) or words_header(s) for load in book.values()
    )


def _why_foreign(contents: Contents, judged: set[str]) -> str | None:
    """A file that looks like answers on the study's criteria is never foreign, however faulty."""
    if contents.unread is not None:
        texts = "\n".join(map(name_key, contents.unread))
        if sum(name in texts for name in judged if len(name) > 1 or name in texts.split("\n")) < 2:
            return "no judgments on this study's criteria were recognised, so not read."
    records = [record for records in contents.answers for record in records]
    if records and all(
        not (r.is_judged or r.submission) and name_key(r.criterion) in judged for r in records
    ):
        return (
            "weights for criteria that others have judged were taken for earlier results, so not "
            "read. To count them as an expert's, name the file."
        )
    return None


def find_sources(
    sources: Sequence[Any], findings: Findings
) -> tuple[dict[Source, bool], list[pd.DataFrame]]:
    """The files, each with whether it was found by searching, and the DataFrames."""
    paths: list[PathLike] = []
    in_memory, frames = [], []
    for source in sources:
        several = isinstance(source, Iterable) and not isinstance(source, str | bytes | Mapping)
        is_plain = hasattr(source, "iloc") or hasattr(source, "read") or not several
        for item in [source] if is_plain else source:
            if isinstance(item, str | os.PathLike):
                paths.append(item)
            elif isinstance(item, MemoryFile):
                in_memory.append(item)
            elif hasattr(item, "itertuples"):
                frames.append(item)
            else:
                raise InputError(
                    f"a {type(item).__name__} cannot be read. Give a path or a DataFrame."
                )
    if not (paths or in_memory or frames):
        raise InputError("there is nothing to read. Give a path or a DataFrame.")
    if len(frames) > 1:
        raise InputError("several DataFrames were given. Join them, with a column 'expert'.")
    return among_memory_files(in_memory, findings) | expand(paths, findings), frames
