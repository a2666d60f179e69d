"""Questionnaire files for a hierarchy: one, or one for each expert."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from bwmtree._errors import Findings, InputError, Notice
from bwmtree._progress import tracked
from bwmtree._text import as_name, name_key, quoted, tidy
from bwmtree.hierarchy._hierarchy import Hierarchy
from bwmtree.io._format.names import PathLike, as_path
from bwmtree.io._questionnaire.form import questionnaire
from bwmtree.io._questionnaire.questions import own_texts
from bwmtree.io._questionnaire.wording import Wording, mismatches, read_wording, table_to_translate
from bwmtree.io._reading.sheets.files import Source
from bwmtree.io._reading.sources.outline import Outline, outline_of, read_outline
from bwmtree.io._saving import Saved, check_target, save, with_warnings
from bwmtree.io._writing.files import Output
from bwmtree.solvers._scales import SAATY, Scale, ScaleLike, as_scale

_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*\[\]]')
_LONGEST_NAME = 50
_MOST_NUMBERED_EXPERTS = 10_000


def write_questionnaire(
    outline: Hierarchy | PathLike,
    path: PathLike,
    *,
    experts: Iterable[str] | None = None,
    scale: ScaleLike = None,
    max_cr: float | None = None,
    repeated_names: str | None = None,
    encoding: str | None = None,
    thresholds: str | None = None,
    wording: PathLike | Iterable[PathLike] | None = None,
    xlsform: bool = False,
) -> list[Path]:
    """Writes a live Excel questionnaire, and returns the files written.

    The outline is an indented text file, a table of parent and criterion, or a Hierarchy. With
    `experts`, each gets a file, named like `path` with their name added. `wording` is a table of
    translations; if there is no such file, only that table is written, for you to fill in.
    Alternatives that the outline lists under "Alternatives" are compared under each leaf.

    With `xlsform`, it writes an online form for KoboToolbox or ODK Central instead. Several tables
    of wording then give one form in several languages.

    Raises:
        InputError: for a faulty outline, or where a returned questionnaire would be replaced.
    """
    options = {"max_cr": max_cr, "repeated_names": repeated_names, "thresholds": thresholds}
    tables = [wording] if isinstance(wording, str | os.PathLike) else list(wording or ())
    return with_warnings(
        write_template(outline, path, experts, scale, encoding, tables, options, xlsform)
    )


def write_template(
    outline: Hierarchy | PathLike,
    path: PathLike,
    experts: Iterable[str] | None,
    scale: ScaleLike,
    encoding: str | None,
    wording: Sequence[PathLike],
    options: Mapping[str, object],
    is_online: bool = False,
) -> Saved:
    steps = as_scale(scale) or SAATY
    targets = targets_for(as_path(path), [experts] if isinstance(experts, str) else experts)
    if isinstance(outline, Hierarchy):
        asked = outline_of(outline._study, options)
    else:
        asked = read_outline(as_path(outline), encoding, options)
    if is_online and list(targets.values()) != [None]:
        raise InputError("an online form is one for all experts, who share its link. Name none.")
    findings, tables = Findings(), list(map(as_path, wording))
    if missing := [table for table in tables if not table.exists()]:
        return _start_translations(missing, asked, steps)
    languages = read_languages(tables, asked, steps, encoding, is_online, findings)
    files, inputs = [], (*asked.study.sources, *tables)
    for target, expert in tracked(targets.items(), "Writing questionnaires", len(targets)):
        check_target(target, inputs)
        if is_online:
            from bwmtree.io._questionnaire.xlsform import xlsform_workbook

            files.append(Output(target, xlsform_workbook(asked, steps, languages, findings)))
        else:
            files.append(Output(target, questionnaire(asked, expert, steps, languages[0])))
    saved = save(files, inputs)
    return saved._replace(notices=[*asked.study.notices, *findings.notices, *saved.notices])


def read_languages(
    tables: Sequence[Source],
    outline: Outline,
    scale: Scale,
    encoding: str | None,
    is_online: bool,
    findings: Findings,
) -> list[Wording]:
    """One at least. A workbook has only one."""
    if tables[1:] and not is_online:
        message = "an Excel questionnaire has one language, so only this last table was used."
        findings.notice("one_language", str(tables[-1]), message)
        tables = tables[-1:]
    languages, has_alternatives = [], outline.study.settings.judged_alternatives
    for table in tables:
        with findings.catching(str(table)):
            languages.append(
                read_wording(table, scale, encoding, findings, has_alternatives, is_online)
            )
            for message in mismatches(languages[-1], own_texts(outline, scale)):
                findings.notice("not_translated", str(table), message)
    if len({name_key(own.language) for own in languages}) < len(languages):
        findings.problem(
            None,
            f"the tables' languages are {quoted(own.language for own in languages)}. Give each "
            "another name in its row 'language'.",
        )
    findings.raise_problems()
    return languages or [Wording()]


def blank_translation(outline: Outline, scale: Scale, suffix: str) -> bytes:
    has_alternatives = outline.study.settings.judged_alternatives
    return table_to_translate(scale, suffix, has_alternatives, own_texts(outline, scale))


def _start_translations(tables: Sequence[Path], outline: Outline, scale: Scale) -> Saved:
    message = (
        "there was no such file, so it was written in place of the questionnaire. Fill in its "
        "column 'translation', and run the same command again."
    )
    files, findings = [], Findings()
    for table in tables:
        with findings.catching(str(table)):
            files.append(Output(table, blank_translation(outline, scale, table.suffix.lower())))
    findings.raise_problems()
    notices = [Notice("wording_started", message, str(table)) for table in tables]
    return save(files, ())._replace(notices=notices)


def expert_names(given: list[str]) -> list[str]:
    """One argument may be how many there are, a list such as E1,E2, or a name such as Smith, J."""
    text, *more = given
    if more:
        return given
    if text.isdecimal() and text[0] != "0":
        if len(text) > 9 or int(text) > _MOST_NUMBERED_EXPERTS:
            raise InputError(
                f"{text} experts would need as many files, and {_MOST_NUMBERED_EXPERTS:,} is the"
                f" limit. If it is one expert's number, give a name such as E{text}."
            )
        return [f"E{number + 1}" for number in range(int(text))]
    _, *rest = names = text.split(",")
    is_surname_first = len(rest) == 1 and rest[0][:1] == " " and not re.search(r"\d", text)
    has_initials_or_title = any(
        name.strip().endswith(".") or name.strip() == "PhD" for name in rest
    )
    return given if is_surname_first or has_initials_or_title else names


def targets_for(path: Path, experts: Iterable[str] | None) -> dict[Path, str | None]:
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path}: a questionnaire is a workbook. End its name in .xlsx.")
    names = [tidy(as_name(expert, "an expert's name")) for expert in experts or ()]
    if len(set(map(name_key, names))) < len(names):
        raise InputError(f"an expert is named twice in {quoted(names, 30)}. Make the names differ.")
    targets: dict[Path, str | None] = {}
    taken = set()
    for name in names:
        stem = f"{path.stem}-{_NOT_IN_FILE_NAMES.sub('_', name)[:_LONGEST_NAME]}"
        while name_key(stem) in taken:
            stem += "_"
        taken.add(name_key(stem))
        targets[path.with_name(stem + path.suffix)] = name
    return targets or {path: None}
