"""How much each kind of file tells of the experts: all, their names alone, or only codes."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from copy import copy
from dataclasses import replace
from itertools import count
from pathlib import PurePath
from typing import NamedTuple

from bwmtree._errors import Notice
from bwmtree._text import counted, name_key, words_of
from bwmtree.analysis._tables import AnalysisTables
from bwmtree.hierarchy._result import Result
from bwmtree.hierarchy._structure import node_names
from bwmtree.hierarchy._study import Study
from bwmtree.hierarchy._tables import ResultTables
from bwmtree.io._writing.document import Document
from bwmtree.solvers._panel import Answers

Key = dict[str, str]  # what each code stands for

_FOR_PUBLISHING = (".docx", ".tex")
_FOR_PROGRAMS = (".json", ".csv")
_ADDRESS = re.compile(r"\w@\w")
_ROLE = (
    "dm|ex|id|exp|sme|expert[aeo]?|especialista|esperto|ekspert|uzman|эксперт|专家"
    "|decision[ _-]?maker|respondent|participant|panell?ist|interviewee|stakeholder|rater|judge"
    "|evaluator|assessor|academic|academia|industry|practitioner|manager"
)
# Not any word before a number, since "Ana 2" and "JS1" tell who it is.
_CODE = re.compile(
    rf"(?:(?:[a-z]|{_ROLE})?[ _.#-]*(\d{{1,3}})|(?:{_ROLE})[ _-][a-z])(?:\.(?:xlsx?|ods|csv))?",
    re.IGNORECASE,
)


class Edition(NamedTuple):
    """Names are replaced in the study itself, and all text is then made anew.

    So nothing depends on finding a name in a sentence.
    """

    document: Document
    key: Key


Editor = Callable[[Document], Edition]


def editor_for(suffix: str, anonymous: bool | None) -> Editor:
    """If `anonymous` is None, the kind of file decides."""
    suffix = suffix.lower()
    if anonymous or (anonymous is None and suffix in _FOR_PUBLISHING):
        return with_codes
    if suffix in _FOR_PROGRAMS:
        return as_read
    return for_work if suffix == ".xlsx" else for_readers


def as_read(document: Document) -> Edition:
    return Edition(document, {})


def for_work(document: Document) -> Edition:
    study = document.tables.solved.study
    names = _without_folders(study)
    return Edition(_with_study(document, _renamed(study, names), names) if names else document, {})


def for_readers(document: Document) -> Edition:
    """With names, but with no e-mail address and nothing of those who were excluded."""
    study = document.tables.solved.study
    short = _without_folders(study)
    codes = {old: new for old, new in _codes(study).items() if _has_address(short.get(old, old))}
    cleared = _discreet_study(study)
    if not (short or codes) and cleared == study:  # which spares repeating the analyses
        return Edition(document, {})
    edited = _with_study(document, _renamed(cleared, short | codes), short | codes)
    return Edition(edited, _key(study, codes, cleared.segments))


def with_codes(document: Document) -> Edition:
    if document.is_anonymous:
        return Edition(document, {})
    study = document.tables.solved.study
    edited = _with_study(document, anonymous_study(study), _codes(study))
    return Edition(replace(edited, is_anonymous=True), key_to(study))


def key_to(study: Study) -> Key:
    """That of its anonymous edition."""
    return _key(study, _codes(study), _segments(study))


def anonymous_study(study: Study) -> Study:
    alternatives = study.alternatives
    notices = [*study.notices, *(alternatives.notices if alternatives else ())]
    if alternatives:  # other columns may hold remarks, addresses or times
        names = [name for children in node_names(study).values() for name in children]
        scored = set(map(name_key, [*names, *study.labels.values()]))
        columns = tuple(own for own in alternatives.columns if name_key(own.name) in scored)
        alternatives = alternatives._replace(columns=columns, location="Alternatives", notices=())
    segments, withheld = _segments(study), _withheld(notices)
    if segments != study.segments:
        message = "segments that could give single experts away are called S1, S2 and so on."
        withheld.append(Notice("segments_coded", message))
    cleared = replace(
        study,
        alternatives=alternatives,
        origins={},
        notices=tuple(withheld),
        segments=segments,
        left_out=study.left_out._replace(condition=""),
        decisions={},  # they quote the files, and so could name anybody
    )
    return _renamed(cleared, _codes(study))


def _discreet_study(study: Study) -> Study:
    left_out, alternatives = study.left_out, study.alternatives
    notices = [*study.notices, *(alternatives.notices if alternatives else ())]
    # Any notice may name one of them: by a file's name, as a lookalike or as a copy.
    are_some_gone = any((left_out.excluded, left_out.unmatched, left_out.marked)) or any(
        notice.code == "excluded" for notice in notices
    )

    def shown(own: Collection[Notice]) -> tuple[Notice, ...]:
        telling = [notice for notice in own if are_some_gone or _has_address(str(notice))]
        hidden = set(telling)
        return (*(notice for notice in own if notice not in hidden), *_withheld(telling))

    if alternatives:
        location = "Alternatives" if _has_address(alternatives.location) else alternatives.location
        alternatives = alternatives._replace(location=location, notices=shown(alternatives.notices))
    return replace(
        study,
        alternatives=alternatives,
        origins={
            answer: origin
            for answer, origin in study.origins.items()
            if not _has_address(f"{origin.file} {origin.location()}")
        },
        notices=shown(study.notices),
        segments=_segments(study) if _has_address(*study.segments.values()) else study.segments,
        left_out=left_out._replace(condition="") if _has_address(left_out.condition) else left_out,
    )


def _has_address(*texts: str | None) -> bool:
    return any(_ADDRESS.search(text) for text in texts if text)


def _without_folders(study: Study) -> dict[str, str]:
    """Files of one name give experts paths for names. Only what tells them apart stays."""
    files = {PurePath(origin.file).as_posix() for origin in study.origins.values()}
    short = {file: _telling_part(file, files) for file in files}
    names = {
        name: short[file] + name.removeprefix(file)
        for name in study.experts
        if "/" in name
        for file in files
        if name.startswith(file)
    }
    is_distinct = len({names.get(name, name) for name in study.experts}) == len(study.experts)
    return names if is_distinct else {}


def _telling_part(file: str, files: Collection[str]) -> str:
    """Its name, after the nearest folder that its namesakes do not have at that height."""
    *folders, name = file.split("/")
    namesakes = [
        own.split("/")[-2::-1] for own in files if own != file and PurePath(own).name == name
    ]
    for height, folder in enumerate(reversed(folders) if namesakes else ()):
        if all(own[height : height + 1] != [folder] for own in namesakes):
            return f"{folder}/{name}"
    return "/".join([*folders[-2:], name]) if namesakes else name


def _codes(study: Study) -> dict[str, str]:
    """For those who have none yet. A gap may be an excluded expert's, so it is not filled."""
    found = {name: _CODE.fullmatch(name.strip()) for name in study.judges_and_raters}
    last = max((int(code[1] or 0) for code in found.values() if code), default=0)
    named = (name for name, code in found.items() if not code)
    return {name: f"E{number}" for number, name in enumerate(named, last + 1)}


def _key(study: Study, codes: Mapping[str, str], segments: Mapping[str, str]) -> Key:
    return {code: name for name, code in codes.items()} | {
        segments[expert]: old for expert, old in study.segments.items() if segments[expert] != old
    }


def _withheld(notices: Iterable[Notice]) -> list[Notice]:
    """What was said on reading quotes the files, and so could name anybody."""
    return [
        Notice(
            code,
            f"reading the files gave {counted(times, 'notice')} of the kind "
            f"'{code.replace('_', ' ')}'. The text could name someone, so it is only in a "
            "workbook that is not anonymous.",
        )
        for code, times in Counter(notice.code for notice in notices).items()
    ]


def _segments(study: Study) -> dict[str, str]:
    """They stay, unless they single people out, as names, addresses and times do."""
    sizes, telling = Counter(study.segments.values()), _telling_words(study.judges_and_raters)
    alone = [segment for segment, size in sizes.items() if size == 1]
    has_names = any("@" in own or not telling.isdisjoint(words_of(own)) for own in sizes)
    if has_names or 2 * len(alone) > len(study.segments):
        coded = list(sizes)
    else:  # whatever one person alone typed may name them, or somebody who was left out
        coded = [segment for segment in alone if not re.fullmatch(r"S\d+", segment)]
    staying = {name_key(segment) for segment in sizes.keys() - coded}
    free = (code for number in count(1) if name_key(code := f"S{number}") not in staying)
    codes = dict(zip(coded, free, strict=False))
    return {expert: codes.get(segment, segment) for expert, segment in study.segments.items()}


def _telling_words(people: Collection[str]) -> set[str]:
    """A number gives nobody away, nor does a word before most people's, as in Expert 1."""
    names = [words for name in people if (words := words_of(name))]
    numbered = (own for own in names if own[-1].isdigit() or len(own[-1]) == 1)
    common = Counter(word for own in numbered for word in {*own})
    return {
        word
        for own in names
        for word in own
        if not word.isdigit() and (common[word] < 2 or 2 * common[word] <= len(people))
    }


def _renamed(study: Study, names: Mapping[str, str]) -> Study:
    by_key = {name_key(old): new for old, new in names.items()}

    def new(name: str) -> str:
        return names.get(name) or by_key.get(name_key(name), name)

    def answers(own: Answers) -> Answers:
        return {expert and new(expert): answer for expert, answer in own.items()}

    alternatives = study.alternatives and study.alternatives._replace(
        experts=tuple(expert and new(expert) for expert in study.alternatives.experts)
    )
    return replace(
        study,
        groups={name: (children, answers(own)) for name, (children, own) in study.groups.items()},
        experts=tuple(map(new, study.experts)),
        expert_weights={new(name): weight for name, weight in study.expert_weights.items()},
        segments={new(name): segment for name, segment in study.segments.items()},
        origins={(parent, e and new(e)): own for (parent, e), own in study.origins.items()},
        alternatives=alternatives,
    )


def _with_study(document: Document, study: Study, names: Mapping[str, str]) -> Document:
    """Nothing is solved again, so even the Bayesian model's figures stay as they are."""
    solved = document.tables.solved
    panels = [
        replace(panel, answers={e and names.get(e, e): own for e, own in panel.answers.items()})
        for panel in solved.panels
    ]
    result = Result(ResultTables(replace(solved, study=study, panels=panels)))
    if (analysis := copy(document.analysis)) is not None:
        old = analysis._analyses
        analysis._result = result
        analysis._analyses = AnalysisTables(result._tables, old.seed, old.draws, old.sweep)
    return Document(result, analysis)
