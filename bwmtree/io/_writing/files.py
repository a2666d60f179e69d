"""A study, a result or a drafted map as the bytes that the file's suffix asks for."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from bwmtree._errors import InputError
from bwmtree._settings import Settings
from bwmtree.hierarchy._study import Study
from bwmtree.io._format.draft import Draft
from bwmtree.io._format.names import JUDGMENTS
from bwmtree.io._format.own_output import FIGURES, TABLES, slug
from bwmtree.io._writing.document import Document
from bwmtree.io._writing.formats import markup
from bwmtree.io._writing.formats.json_text import document_json
from bwmtree.io._writing.formats.latex import latex
from bwmtree.io._writing.formats.workbook import input_workbook, results_workbook
from bwmtree.io._writing.input_tables import has_inexact_names, input_tables


class Output(NamedTuple):
    """What one path that the user named stands for."""

    path: Path
    data: bytes
    # By name, every part that may stand beside it; None for those that this run does not have.
    beside: dict[str, bytes | None] | None = None

    def sibling(self, name: str) -> Path:
        return self.path.with_stem(f"{self.path.stem}-{name}")


def document_output(document: Document, path: Path) -> Output:
    check_suffix(path)
    return _WRITERS[path.suffix.lower()](document, path)


def draft_file(draft: Draft, path: Path) -> bytes:
    from bwmtree.io._writing.formats.draft_workbook import draft_workbook

    if path.suffix.lower() == ".xlsx":
        return draft_workbook(draft)
    if path.suffix.lower() != ".csv":
        raise InputError(f"{path}: a map is written to .xlsx or .csv. End its name in one of them.")
    return markup.csv_bytes(draft.as_one_table())


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in _WRITERS:
        raise InputError(
            f"{path}: this kind of file is not written. End it in {', '.join(_WRITERS)}."
        )


def input_file(study: Study, path: Path) -> bytes:
    if path.suffix.lower() == ".xlsx":
        return input_workbook(study)
    if path.suffix.lower() != ".csv":
        raise InputError(f"{path}: a Hierarchy is written to .xlsx or .csv. Solve it for the rest.")
    # Thresholds change no weight unless answers are dropped, which is a setting of its own.
    settings = replace(study.settings, seed=0, thresholds=Settings().thresholds)
    extras = settings != Settings() or study.expert_weights or study.alternatives
    if extras or has_inexact_names(study):
        raise InputError(
            f"{path}: a CSV file would lose this study's settings, expert weights, alternatives "
            "or exact spellings. Write it to .xlsx."
        )
    return markup.csv_bytes(input_tables(study, scale_on_rows=True)[JUDGMENTS])


def _in_parts(path: Path, parts: dict[str, bytes], possible: list[str]) -> Output:
    first = parts.pop(possible[0])
    return Output(path, first, {name: parts.get(name) for name in (*parts, *possible[1:])})


def _csv(document: Document, path: Path) -> Output:
    parts = {section.slug: markup.csv_bytes(section.table) for section in document.sections()}
    return _in_parts(path, parts, list(map(slug, TABLES)))


def _figures(document: Document, path: Path) -> Output:
    from bwmtree.io._writing.plots.export import pictures

    parts = {
        picture.name: picture.render(path.suffix[1:].lower()) for picture in pictures(document)
    }
    return _in_parts(path, parts, list(FIGURES))


def _report(document: Document) -> str:
    from bwmtree.io._writing.formats.report import report

    return report(document)


def _word(document: Document, path: Path) -> Output:
    from bwmtree.io._writing.formats.word import word_document

    return Output(path, word_document(document))


def _text(render: Callable[[Document], str]) -> Callable[[Document, Path], Output]:
    return lambda document, path: Output(path, render(document).encode("utf-8", "replace"))


_WRITERS: dict[str, Callable[[Document, Path], Output]] = {
    ".xlsx": lambda document, path: Output(path, results_workbook(document)),
    ".html": _text(_report),
    ".docx": _word,
    ".json": _text(document_json),
    ".csv": _csv,
    ".md": _text(markup.markdown),
    ".tex": _text(latex),
    ".png": _figures,
    ".svg": _figures,
    ".pdf": _figures,
}
