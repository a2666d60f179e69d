"""One person's answers that came in twice: under one name, one address, or in a copied file."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from difflib import get_close_matches
from itertools import combinations
from pathlib import Path

from bwmtree._errors import Findings
from bwmtree._text import name_key, quoted, tidy, words_of
from bwmtree.io._reading.records import Record, is_placeholder
from bwmtree.io._reading.sheets.cells import Sheet, text_of
from bwmtree.io._reading.study.particulars import Particulars
from bwmtree.io._reading.study.responses import Response, content_of
from bwmtree.io._reading.words.lexicon import WORDS, expert_columns, is_one_of

_COPY = "|".join(WORDS["copy"])
_COPY_MARKS = re.compile(
    rf"^(?:{_COPY}) (?:of|von|de|di|van) |(?:[\s_-]+(?:{_COPY})(?:"
    rf" \d+)?|\s*\(\d+\)|\s*\((?:{_COPY})\))+$"
)
_ADDRESS = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_ALIKE = 0.75  # how much of a word is left after a slip in typing it


class _OtherAddress(str):
    """The reason for a conflict in which the answers are equal, and the addresses are not."""


def originals(sheets: Sequence[Sheet]) -> dict[Sheet, Hashable]:
    """What each sheet would be a copy of, with the originals, whose names are shorter, first.

    `Expert (1)` is no copy unless there is an `Expert`.
    """
    stems = {(Path(s.file).resolve().parent, name_key(Path(s.file).stem)) for s in sheets}
    names = {(sheet.file, name_key(sheet.name)) for sheet in sheets}
    in_file = Counter(sheet.file for sheet in sheets)
    found: dict[Sheet, Hashable] = {}
    for sheet in sorted(sheets, key=lambda own: len(Path(own.file).stem) + len(own.name)):
        folder, stem = Path(sheet.file).resolve().parent, name_key(Path(sheet.file).stem)
        name = name_key(sheet.name)
        if (folder, _COPY_MARKS.sub("", stem)) in stems:
            stem = _COPY_MARKS.sub("", stem)
        if (sheet.file, _COPY_MARKS.sub("", name)) in names:
            name = _COPY_MARKS.sub("", name)
        found[sheet] = folder, stem, name if in_file[sheet.file] > 1 else None
    return found


def addresses(response: Response, particulars: Particulars) -> list[str]:
    """Its e-mail addresses under any heading, and its account's name."""
    return [
        text_of(value)
        for heading, value in particulars.beside(response).items()
        if _ADDRESS.fullmatch(text_of(value).strip())
        or (is_one_of(heading, "account") and not is_placeholder(value))
    ]


def _labelled_as(response: Response, particulars: Particulars) -> list[str]:
    """The names and addresses in the labels of a sheet that it has to itself."""
    return [
        tidy(text_of(value))
        for label, value in particulars.labels(response).items()
        if value is not None and not is_placeholder(value)
        if _ADDRESS.fullmatch(text_of(value).strip())
        or is_one_of(label, "expert", "identity", "account")
    ]


def by_label(responses: Sequence[Response], particulars: Particulars) -> dict[str, list[Response]]:
    """By such a name or address, as first typed. One that most sheets share identifies nobody."""
    found: dict[str, list[Response]] = defaultdict(list)
    spelt: dict[str, str] = {}
    answered = [response for response in responses if not response.is_blank]
    for response in answered:
        for key, text in {name_key(t): t for t in _labelled_as(response, particulars)}.items():
            found[spelt.setdefault(key, text)].append(response)
    most = max(2, len({response.key for response in answered}) / 2)
    return {text: own for text, own in found.items() if len({one.key for one in own}) <= most}


def forget_guessed_names(responses: Sequence[Response], particulars: Particulars) -> None:
    """In a file of one row, any text may have been taken for the name, such as a job.

    Where two files share such a text, it names nobody, and the files stand for the experts.
    """
    on_sheet = Counter(response.sheet for response in responses)
    _forget_placeholders(responses, on_sheet)
    by_heading = defaultdict(list)
    for response in (own for own in responses if on_sheet[own.sheet] == 1 and own.first.expert):
        for heading, value in particulars.beside(response).items():
            if text_of(value) == response.first.expert and not [*expert_columns({0: heading})]:
                by_heading[heading].append(response)
    for alike in by_heading.values():
        answers = [(own.first.expert, group) for own in alike for group in own.by_group()]
        if len(set(answers)) < len(answers) and not _ADDRESS.fullmatch(answers[0][0] or ""):
            for response in alike:
                response.records = [record._replace(expert=None) for record in response.records]


def _forget_placeholders(responses: Sequence[Response], on_sheet: Counter[Sheet]) -> None:
    """Several who answer one group as `Anonymous` are called by their places, as if nameless."""
    by_name = defaultdict(list)
    for response in responses:
        if response.first.expert and is_placeholder(response.first.expert):
            by_name[name_key(response.first.expert)].append(response)
    for alike in by_name.values():
        groups = [group for response in alike for group in response.by_group()]
        for own in alike if len(set(groups)) < len(groups) else ():
            name = f"{own.sheet.name} {own.place}" if on_sheet[own.sheet] > 1 else None
            own.records = [record._replace(expert=name, turn=0) for record in own.records]


def _are_two_people(one: str, other: str) -> bool:
    """`Ana Ruiz` may be `Ana`, `Ruiz, A.`, `Anna Ruiz` or even `Nita`, but not `Luis Ruiz`."""
    short, long = sorted((words_of(one), words_of(other)), key=len)
    if re.findall(r"\d+", one) != re.findall(r"\d+", other) and len(short) == len(long):
        return True
    if len(short) < 2 <= len(long):
        return False
    rest = [word for word in long if word not in short]
    return not all(
        any(word.startswith(own) or own.startswith(word) for own in rest)
        or get_close_matches(word, rest, cutoff=_ALIKE)
        for word in short
        if word not in long
    )


class Repeats:
    """Finds them once. Equal answers are then counted once, and different ones are a problem."""

    def __init__(self, responses: Sequence[Response], particulars: Particulars) -> None:
        self._responses, self._particulars = responses, particulars
        self._originals = originals(list(dict.fromkeys(own.sheet for own in responses)))
        # The later and the earlier response, and what makes them one person's.
        self.conflicts: list[tuple[Response, Response, str]] = []

    def count_once(self, findings: Findings) -> list[Response]:
        order = {sheet: i for i, sheet in enumerate(self._originals)}
        for reason, alike in self._identified(findings):
            seen: dict[str, list[tuple[Response, list[Record]]]] = defaultdict(list)
            for response in sorted(alike, key=lambda own: order[own.sheet]):
                if response.is_copy:
                    continue
                for group, records in response.by_group().items():
                    if not self._is_copy(response, records, seen[group], reason, findings):
                        seen[group].append((response, records))
        return [response for response in self._responses if not response.is_copy]

    def _is_copy(
        self,
        response: Response,
        records: list[Record],
        before: list[tuple[Response, list[Record]]],
        reason: str,
        findings: Findings,
    ) -> bool:
        # One name in two spellings on one sheet is the assembly's to merge, or to tell apart.
        own = response.sheet, response.key, response.first.turn
        before = [(b, theirs) for b, theirs in before if (b.sheet, b.key, b.first.turn) != own]
        for earlier, theirs in before:
            if content_of(theirs) == content_of(records) and not in_two_segments(response, earlier):
                if self._have_other_addresses(response, earlier):
                    self.conflicts.append((response, earlier, _OtherAddress(reason)))
                    return False
                repeated(response, earlier, findings)
                response.set_aside(records)
                return True
        for earlier, _ in before:
            # Copying a sheet is how people make the next expert's.
            if response.first.expert or response.sheet.file != earlier.sheet.file:
                self.conflicts.append((response, earlier, reason))
        return False

    def _have_other_addresses(self, one: Response, other: Response) -> bool:
        ours, theirs = self._addresses(one), self._addresses(other)
        return bool(ours - theirs and theirs - ours)

    def _addresses(self, response: Response) -> set[str]:
        return set(map(name_key, addresses(response, self._particulars)))

    def _identified(self, findings: Findings) -> Iterator[tuple[str, list[Response]]]:
        """The sets of responses that are one person's, each with the reason."""
        by_key: dict[Hashable, list[Response]] = defaultdict(list)
        reasons: dict[Hashable, str] = {}
        for response in self._responses:
            name = response.first.expert
            key: Hashable = self._originals[response.sheet] if name is None else response.key
            by_key[key].append(response)
            reasons.setdefault(
                key, f"'{name}' is repeated" if name else "this is named like a copy"
            )
        yield from ((reasons[key], alike) for key, alike in by_key.items() if len(alike) > 1)
        shared = list(self._by_address())
        sizes = [len({own.key for own in alike}) for _, alike in shared]
        # Interviewers' addresses, which go round the panel.
        if max(sizes, default=0) > 2 and 2 * sum(sizes) > len({r.key for r in self._responses}):
            message = (
                f"most responses share {quoted(address for address, _ in shared)} with others, and "
                "were taken for different people's. If somebody answered twice, exclude one."
            )
            findings.notice("shared_address", None, message)
            return
        for address, alike in shared:
            names = dict.fromkeys(own.name or "" for own in alike if not self._has_no_name(own))
            if not any(_are_two_people(*pair) for pair in combinations(names, 2)):
                yield f"this is a second response from '{address}'", alike
                continue
            everyone = quoted(dict.fromkeys(own.name for own in alike), 30)
            message = (
                f"{everyone} share '{address}', but were taken for different people, as their "
                "names differ. If one person answered twice, exclude one response."
            )
            findings.notice("shared_address", None, message)

    def _by_address(self) -> Iterator[tuple[str, list[Response]]]:
        """Those that share one, under different names or none, and answer the same group."""
        by_address = defaultdict(list)
        on_sheet: dict[Sheet, set[str]] = defaultdict(set)
        for response in self._responses:
            on_sheet[response.sheet].add(response.key)
            for address in () if response.is_copy else sorted(self._addresses(response)):
                by_address[address].append(response)
        # Where each has a sheet of their own, most rows are most of those sheets.
        alone = {key for keys in on_sheet.values() if len(keys) == 1 for key in keys}
        for address, alike in by_address.items():
            if (sharing := len({own.key for own in alike if not own.is_blank})) < 2:
                continue
            tables = (on_sheet[sheet] for sheet in {own.sheet for own in alike})
            people = set().union(*(keys if len(keys) > 1 else alone for keys in tables))
            answers = {(own.key, group) for own in alike for group in own.by_group()}
            is_twice = len({group for _, group in answers}) < len(answers)
            # An address that most rows share is that of whoever collected the answers.
            if is_twice and sharing <= max(2, len(people) / 2):
                yield address, [own for own in alike if not own.is_blank]

    def _has_no_name(self, response: Response) -> bool:
        """A number that the survey tool gave to the response says nothing about the person."""
        name = response.first.expert or ""
        cells = self._particulars.beside(response).items()
        return (
            response.is_anonymous
            or name.isdigit()
            or (bool(name) and is_placeholder(name))
            or any(is_one_of(heading, "serial") and value == name for heading, value in cells)
        )


def in_two_segments(one: Response, other: Response) -> bool:
    """In the online form, that is an answer like any other."""
    segments = {name_key(own.first.segment) for own in (one, other) if own.first.segment}
    return len(segments) > 1 and any(own.first.submission for own in (one, other))


def repeated(later: Response, earlier: Response, findings: Findings) -> None:
    is_named = later.first.expert and not later.is_anonymous
    whose = f"the answers of '{later.name}'" if is_named else "these answers"
    message = f"{whose} are also in {earlier.location}, so counted once."
    findings.notice_once("copy_skipped", later.location, message)


def conflict(earlier: Response, reason: str) -> str:
    if isinstance(reason, _OtherAddress):
        what = f"with the answers at {earlier.location} but another address"
    else:
        what = f"but its answers differ from those at {earlier.location}"
    return (
        f"{reason}, {what}. Only one can count. If they are two experts, give each its own full "
        "name."
    )
