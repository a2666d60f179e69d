"""How files are to be read, with the map and the word list that the user gives beside them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bwmtree._decisions import Decisions
from bwmtree._errors import Findings, InputError, Notice
from bwmtree._text import as_number, choose, name_key
from bwmtree.io._format.names import MAP, WORDS, as_path
from bwmtree.io._reading.groups.outlined import Tree
from bwmtree.io._reading.inference.asking import Asking
from bwmtree.io._reading.maps.blocks import Block, read_blocks
from bwmtree.io._reading.maps.words import Words, read_words, words_header
from bwmtree.io._reading.sheets.cells import Sheet
from bwmtree.io._reading.sheets.files import MemoryFile, Source, open_book
from bwmtree.io._reading.sheets.frame import FrameSheet
from bwmtree.io._reading.sources.finding import Request
from bwmtree.io._reading.sources.outline import read_outline
from bwmtree.io._reading.study.selection import Selection


@dataclass
class ReadOptions:
    sheets: Sequence[str] = ()
    encoding: str | None = None
    skips_incomplete: bool = False
    block: int | None = None  # which of several rounds of the same questions, from 1
    selection: Selection = field(default_factory=Selection)
    lists_particulars: bool = False  # so that the app can offer them for a selection
    blocks: Sequence[Block] = ()
    words: Words = field(default_factory=Words)
    asking: Asking = field(default_factory=Asking)
    files: list[Path] = field(default_factory=list)  # of the map, the words and the outline
    notices: list[Notice] = field(default_factory=list)

    @property
    def request(self) -> Request:
        return Request(self.asking, self.block, bool(self.sheets), bool(self.selection.where))

    @property
    def decisions(self) -> Decisions:
        return self.asking.decisions


def read_options(
    sheets: str | Sequence[str],
    encoding: str | None,
    map: Any,
    words: Any,
    incomplete: str = "error",
    block: object = None,
    selection: Selection | None = None,
    outline: Any = None,
    decide: object = None,
) -> ReadOptions:
    findings = Findings()
    skips = choose(incomplete, ("error", "skip"), "choice for incomplete") == "skip"
    sheets = [sheets] if isinstance(sheets, str) else sheets
    options = ReadOptions(sheets, encoding, skips, _as_block(block), notices=findings.notices)
    options.selection = selection or Selection()
    options.asking = Asking(Decisions(decide), None if outline is None else _tree(outline, options))
    if isinstance(words, Mapping):
        for word, means in words.items():
            options.words.add(str(word), str(means))
    elif words is not None:
        with findings.catching(_name(words, WORDS)):
            options.words = read_words(_sheets(words, WORDS, options, findings)[0], findings)
    if map is not None:
        with findings.catching(_name(map, MAP)):
            tables = _sheets(map, MAP, options, findings)
            options.blocks = read_blocks(tables[0], findings)
            for sheet in filter(words_header, tables):
                options.words = options.words.joined(read_words(sheet, findings))
    findings.raise_problems()
    return options


def _tree(source: Any, options: ReadOptions) -> Tree:
    study = read_outline(_as_source(source, options), options.encoding, {}).study
    groups = {parent: criteria for parent, (criteria, _) in study.groups.items()}
    return Tree(study.goal, groups, {name: label for (name, _), label in study.labels.items()})


def _as_source(source: Any, options: ReadOptions) -> Source:
    if isinstance(source, MemoryFile):
        return source
    try:
        options.files.append(as_path(source))
    except TypeError:
        raise InputError(f"a {type(source).__name__} cannot be read here. Give a path.") from None
    return options.files[-1]


def _as_block(block: object) -> int | None:
    number = as_number(block)
    if block is not None and not (number and number >= 1 and number.is_integer()):
        raise InputError(f"block is '{block}'. Give a whole number from 1 up.")
    return int(number) if number else None


def _name(source: Any, kind: str) -> str:
    return f"the {kind.lower()}" if hasattr(source, "itertuples") else str(source)


def _sheets(source: Any, kind: str, options: ReadOptions, findings: Findings) -> list[Sheet]:
    """The sheet of this name or else the first, and then any sheet of words."""
    if hasattr(source, "itertuples"):
        return [FrameSheet(source, _name(source, kind))]
    with open_book(_as_source(source, options), options.encoding, findings) as book:
        names = {name_key(name): name for name in book}
        chosen = names.get(name_key(kind), next(iter(book))), names.get(name_key(WORDS))
        return [book[name]() for name in dict.fromkeys(chosen) if name is not None]
