"""The optional sheets: Settings, Experts and Decisions."""

from collections.abc import Collection, Iterator
from dataclasses import fields
from itertools import chain
from typing import Any, NamedTuple

from bwmtree._errors import Findings, InputError
from bwmtree._quantities import on_one_footing
from bwmtree._settings import Settings, check_setting, omitted_before_format_4
from bwmtree._text import as_number, choose, did_you_mean, name_key, quoted, tidy, words_of
from bwmtree.hierarchy._solving import as_expert_weight
from bwmtree.hierarchy._study import StudyBuilder
from bwmtree.io._format.addresses import column_letters
from bwmtree.io._format.names import DECISION_COLUMNS, FORMATS, LEFT_OUT
from bwmtree.io._reading.records import name_at
from bwmtree.io._reading.sheets.cells import Sheet, Value, require_readable, text_of
from bwmtree.io._reading.words.lexicon import column_meaning, expert_columns, header_key
from bwmtree.solvers._scales import as_scale

_SETTING_NAMES = ("format", "scale", *(f.name for f in fields(Settings)), "exact_names")


def check_format(sheet: Sheet) -> None:
    """Comes before all else: a newer file would only give misleading messages."""
    for number, row in sheet.rows.items():
        column = min(row)
        if (
            header_key(row[column]) == "format"
            and (as_number(row.get(column + 1)) or 0) > FORMATS[-1]
        ):
            raise InputError(
                f"cell {column_letters(column + 1)}{number} of {sheet.name} "
                f"gives format {text_of(row[column + 1])}, which is newer than this version of "
                f"bwmtree reads ({FORMATS[-1]}). Upgrade bwmtree."
            )


def setting_rows(sheet: Sheet) -> Iterator[tuple[str, Value, str]]:
    """Each name that has a value, with the value and its location."""
    headers = (n for n, row in sheet.top_rows() if "value" in map(header_key, row.values()))
    for number, row in sheet.rows_below(next(headers, 0)):
        column = min(row)
        if column + 1 in row:
            key = "_".join(words_of(text_of(row[column]))).replace("normaliz", "normalis")
            yield key, row[column + 1], sheet.location((number, column + 1))


def read_settings(
    sheets: list[Sheet], overridden: Collection[str], findings: Findings
) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    places: dict[str, str] = {}
    is_older = False
    for key, value, location in chain.from_iterable(map(setting_rows, sheets)):
        if key in overridden or key.startswith(LEFT_OUT):
            continue
        with findings.catching(location):
            name = choose(key, _SETTING_NAMES, "setting")
            require_readable(value)
            parsed = _setting(name, value)
            if settings.setdefault(name, parsed) != parsed:
                raise InputError(
                    f"{name} is set otherwise at {places[name]}. Make them agree, or override "
                    "both with the option of that name."
                )
            places.setdefault(name, location)
            is_older |= name == "format" and as_number(value) in (1, 2, 3)
    settings.pop("format", None)
    return omitted_before_format_4(settings) | settings if is_older else settings


def _setting(name: str, value: object) -> object:
    if name == "format":
        if as_number(value) not in FORMATS:
            raise InputError(f"'{value}' is not a format version. Give {FORMATS[-1]}.")
        return None  # files of several formats may be read together
    return as_scale(value) if name == "scale" else check_setting(name, value)


def read_decisions(sheet: Sheet) -> dict[str, str] | None:
    """None for a sheet that merely has that name."""
    header, *rows = [list(map(text_of, row.values())) for row in sheet.rows.values()] or [[]]
    if tuple(map(name_key, header[:2])) != DECISION_COLUMNS:
        return None
    return {row[0]: row[1] for row in rows if len(row) > 1}


class ExpertsHeader(NamedTuple):
    number: int
    names: int
    weights: int | None
    segments: int | None


def read_experts(
    sheets: list[Sheet], study: StudyBuilder, answered: Collection[str], findings: Findings
) -> None:
    """Their segments and weights. If there are weights, each who answered or rated needs one."""
    experts = dict.fromkeys(study.judges_and_raters)
    known = {name_key(name): name for name in experts}
    spelt = {name_key(segment): segment for segment in study.segments.values()}
    weighted = set()
    place = None
    for sheet in sheets:
        header = experts_header(sheet)
        if header is None:
            findings.notice(
                "unused_sheet", sheet.location(), "no columns 'expert' and 'weight', so not read."
            )
            continue
        number, names, weights, segments = header
        place = place if weights is None else sheet.location()
        for n, row in sheet.rows_below(number):
            typed = name_at(sheet, (n, names), findings)
            if typed is None:
                continue
            name = typed if typed in experts else known.get(name_key(typed))
            if name is None and name_key(typed) in answered:
                continue  # left out, which has its own notice
            if name is None:
                hint = did_you_mean(typed, experts)
                findings.notice(
                    "unused_weight",
                    sheet.location((n, names)),
                    f"no answers from '{typed}', so this row is not used.{hint}",
                )
                continue
            if segments is not None and (segment := name_at(sheet, (n, segments), findings)):
                study.segments[name] = spelt.setdefault(name_key(segment), tidy(segment))
            if weights is None:
                continue
            weighted.add(name)
            with findings.catching(sheet.location((n, weights))):
                require_readable(row.get(weights))
                weight = as_expert_weight(row.get(weights), sheet.decimal_mark)
                if study.expert_weights.setdefault(name, weight) != weight:
                    raise InputError(f"'{name}' has two different weights. Keep one.")
    with findings.catching(place):
        on_one_footing(list(study.expert_weights.values()))
    if place and (missing := [name for name in experts if name not in weighted]):
        findings.problem(
            place, f"no weight is given for {quoted(missing)}. Add a row, spelt as in the answers."
        )


def experts_header(sheet: Sheet) -> ExpertsHeader | None:
    for number, row in sheet.top_rows():
        names, segments = next(expert_columns(row), None), column_meaning(row, "segment")
        keys = {header_key(value).removeprefix("expert"): c for c, value in reversed(row.items())}
        weights = keys.get("weight", keys.get("weights"))
        if names is not None and (weights, segments) != (None, None):
            return ExpertsHeader(number, names, weights, segments)
    return None
