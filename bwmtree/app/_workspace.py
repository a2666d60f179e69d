"""What the user has given and edited, and the command that says the same."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from bwmtree._decisions import with_choice
from bwmtree._errors import Choice, Findings, Question
from bwmtree._flags import command_line, file_word, flag_words
from bwmtree._settings import Settings
from bwmtree._table import Table
from bwmtree.hierarchy._hierarchy import Hierarchy
from bwmtree.io._format.draft import Draft
from bwmtree.io._reading.maps.blocks import map_table
from bwmtree.io._reading.read import read_study
from bwmtree.io._reading.sheets.files import MemoryFile
from bwmtree.io._reading.sources.file_search import among_memory_files
from bwmtree.io._reading.sources.options import ReadOptions, read_options
from bwmtree.io._reading.study.selection import conditions, selection_of
from bwmtree.io._writing.formats.markup import csv_bytes

MAP_FILE, RESULTS_FILE, REPORT_FILE = "map.xlsx", "results.xlsx", "report.html"
WORD_FILE, OUTLINE_FILE = "paper.docx", "outline.txt"
NO_MAP, NO_WORDS = map_table([]), Table.of("word means", [])
_SETTINGS = ("scale", *(setting.name for setting in fields(Settings)))
_WITHOUT_A_FLAG = ("expert_weights", "segments")


class Decision(NamedTuple):
    question: Question
    choice: Choice


class Reading(NamedTuple):
    """All that decides which study is read."""

    files: tuple[MemoryFile, ...]
    blocks: Table | None = None
    words: Table = NO_WORDS
    controls: Mapping[str, Any] = {}  # by option; `where` has texts such as round=2
    choices: tuple[Choice, ...] = ()  # the answers to questions, which come on top of those
    outline: MemoryFile | None = None
    alternatives: tuple[MemoryFile, ...] = ()  # given on the page, beside the files
    rating_words: Table = NO_WORDS

    def keywords(self) -> dict[str, Any]:
        """The options by the names that flags and choices have."""
        keywords = {**self.controls, "where": conditions(self.controls.get("where"))}
        for choice in self.choices:
            keywords = with_choice(keywords, choice.options)
        if self.blocks is not None:  # a map has chosen its block
            keywords.pop("block", None)
        return keywords

    def options(self) -> ReadOptions:
        words = [(word, means, None) for word, means in self.words.rows]
        words += [(word, None, means) for word, means in self.rating_words.rows]
        given = self.keywords()
        return read_options(
            given.get("sheet") or (),
            given.get("encoding"),
            self.blocks and MemoryFile("The map", csv_bytes(self.blocks)),
            MemoryFile("The words", csv_bytes(Table.of("word means rating", words))),
            given.get("incomplete") or "error",
            given.get("block"),
            selection_of(given.get("exclude"), given["where"], given.get("segment")),
            self.outline,
            given.get("decide"),
        )

    def study(self) -> Hierarchy:
        options = replace(self.options(), lists_particulars=True)
        settings = {name: own for name, own in self.keywords().items() if name in _SETTINGS}
        return Hierarchy._of(read_study([*self.files, *self.alternatives], options, settings))

    def without_alternatives(self) -> "Reading":
        return self._replace(alternatives=(), rating_words=NO_WORDS)

    @property
    def has_rating_words(self) -> bool:
        return any(means for _, means in self.rating_words.rows)

    @property
    def uses_map_file(self) -> bool:
        return self.blocks is not None or any(means for _, means in self.words.rows)

    def arguments(self) -> list[str]:
        paths = (
            str(PurePosixPath(file.name).parent) if is_from_folder else file.name
            for file, is_from_folder in among_memory_files(self.files, Findings()).items()
        )
        words = list(map(file_word, dict.fromkeys(paths)))
        if self.uses_map_file:
            words += ["--words" if self.blocks is None else "--map", MAP_FILE]
        return words + flag_words({"outline": self.outline, **self.keywords()})


class Run(NamedTuple):
    """All that decides the results."""

    reading: Reading
    changes: Mapping[str, object]  # to the files' settings; None clears one
    sweep: Mapping[str, str] | None  # None without the analyses
    anonymous: bool | None  # None leaves it to the kind of file

    @property
    def starts_from_workbook(self) -> bool:
        """It holds what no flag can say, and spares an anonymous command the names."""
        return (
            bool(self.anonymous)
            or bool(self.reading.alternatives)
            or self.reading.has_rating_words
            or any(name in _WITHOUT_A_FLAG or own is None for name, own in self.changes.items())
        )

    def command(self) -> str:
        if self.starts_from_workbook:
            inputs = [RESULTS_FILE]
        else:
            inputs = [*self.reading.arguments(), *flag_words(self.changes)]
        sweep = self.sweep or {}
        last = {
            "sweep": sweep.get("sweep"),
            "sweep_parent": sweep.get("parent"),
            "anonymous": self.anonymous,
        }
        words = [
            "bwmtree",
            "solve" if self.sweep is None else "analyze",
            *inputs,
            *flag_words(last),
        ]
        for suffix in ("xlsx", "docx", "html"):
            words += ["--out", f"repeated.{suffix}"]
        return command_line(words)


@dataclass
class Offered:
    """What respondents can be chosen by."""

    experts: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)

    def add(self, experts: Iterable[str], values: Mapping[str, Iterable[str]]) -> None:
        pairs = (f"{column}={value}" for column, own in values.items() for value in own)
        self.experts = list(dict.fromkeys([*self.experts, *experts]))
        self.columns = list(dict.fromkeys([*self.columns, *values]))
        self.conditions = list(dict.fromkeys([*self.conditions, *pairs]))


@dataclass
class Workspace:
    """It outlives Streamlit's widgets, which forget their content when they leave the page."""

    files: list[MemoryFile] = field(default_factory=list)
    drop_findings: Findings = field(default_factory=Findings)  # of the latest upload
    drops: int = 0
    blocks: Table | None = None  # None until a map is drafted
    first_draft: Draft | None = None
    words: Table = NO_WORDS
    words_await_map: bool = False  # as some may be guesses, which the user has yet to confirm
    # Each expert's weight and segment: in the files, and where the user has changed them.
    experts_as_read: dict[str, tuple[float, str | None]] = field(default_factory=dict)
    expert_edits: dict[str, tuple[float, str | None]] = field(default_factory=dict)
    # By criterion and alternative. Under the alternative None stands the direction.
    typed_values: dict[tuple[str, str | None], str | None] = field(default_factory=dict)
    uploaded_alternatives: dict[str, MemoryFile] = field(default_factory=dict)
    alternatives: tuple[MemoryFile, ...] = ()  # the uploaded ones, or the typed ones once complete
    rating_words: Table = NO_WORDS
    dropped_outline: MemoryFile | None = None
    decisions: list[Decision] = field(default_factory=list)
    offered: Offered = field(default_factory=Offered)

    @property
    def is_map_edited(self) -> bool:
        return self.first_draft is not None and self.blocks != self.first_draft.blocks
