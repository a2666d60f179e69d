"""Exports of a real form workbook with invented answers, as the two services write them.

`kobo` follows kobotoolbox/formpack (`reporting/export.py`, `schema/fields.py`): a column for each
field, notes included, under its raw label or else its name; choices as labels or values; every
field of a CSV quoted, between semicolons. Its last columns are those of kpi's export tests, with
`__version__` and `meta/rootUuid` of later releases. `central` follows getodk/central-backend
(`lib/data/briefcase.js` and its tests): names joined by hyphens, values, the newest response first.
"""

import csv
import re
import uuid
from dataclasses import dataclass, field
from pathlib import Path

import openpyxl


@dataclass
class Sent:
    """`answers` has, by the form's number of a group, the two vectors in steps."""

    serial: int
    answers: dict[int, tuple[list[int], list[int]]]
    others: dict[str, str] = field(default_factory=dict)
    language: int = 0
    is_rejected: bool = False
    edits: int = 0

    def uuid(self, edits: int) -> str:
        return str(uuid.uuid5(uuid.NAMESPACE_OID, f"{self.serial} {edits}"))


@dataclass
class Field:
    path: list[tuple[str, list[str]]]  # the name and labels of its groups, and then its own
    choices: dict[str, list[str]]
    constant: str = ""
    shown: dict[str, list[str]] | None = None  # the choices as answered, if exported otherwise

    @property
    def name(self) -> str:
        return self.path[-1][0]


def fields_of(form: Path) -> list[Field]:
    book = openpyxl.load_workbook(form, read_only=True)

    def rows(name):
        header, *body = book[name].values
        for values in body:
            row = dict(zip(header, values, strict=False))
            yield row, [row.get(key) for key in header if key.startswith("label")]

    lists, groups, fields = {}, [], []
    for row, labels in rows("choices"):
        lists.setdefault(row["list_name"], {})[row["name"]] = labels
    for row, labels in rows("survey"):
        kind, _, choices = row["type"].partition(" ")
        if kind == "begin_group":
            groups.append((row["name"], labels))
        elif kind == "end_group":
            groups.pop()
        else:
            constant = re.fullmatch(r"'(\w+)'", row.get("calculation") or "")
            path = [*groups, (row["name"], labels)]
            fields.append(Field(path, lists.get(choices, {}), constant[1] if constant else ""))
    book.close()
    return fields


def redeployed(old: list[Field], new: list[Field], all_versions=True) -> list[Field]:
    """The columns for responses to `old`, after `new` was deployed over it."""
    earlier, fields = {own.name: own for own in old}, []
    for own in new:
        before = earlier.pop(own.name, Field(own.path, own.choices))
        choices = (before if all_versions else own).choices
        fields.append(Field(own.path, choices, before.constant, before.choices))
    return fields + list(earlier.values()) * all_versions


def _values(fields: list[Field], sent: Sent) -> dict[str, str]:
    values = {own.name: own.constant for own in fields} | sent.others
    names = {own.name: own.shown or own.choices for own in fields}
    for number, (x, y) in sent.answers.items():
        g, best = f"g{number}_", x.index(1)
        worst = next(i for i, step in enumerate(y) if step == 1 and i != best)
        values |= {f"{g}best": f"c{best + 1}", f"{g}worst": f"c{worst + 1}"}
        values |= {f"{g}best_over_worst": str(x[worst]), f"{g}calc_verdict": "acceptable"}
        for role, i in (("best", best), ("worst", worst)):
            values[f"{g}calc_{role}_name"] = names[f"{g}best"][f"c{i + 1}"][sent.language]
        for i in set(range(len(x))) - {best, worst}:
            values |= {f"{g}best_over_c{i + 1}": str(x[i]), f"{g}c{i + 1}_over_worst": str(y[i])}
    return values


def kobo(fields, responses, language=None, separator=None) -> list[list]:
    """`language` is None for XML values and headers, and `separator` for no groups in headers."""

    def heading(own):
        texts = [(language is not None and labels[language]) or name for name, labels in own.path]
        return texts[-1] if separator is None else separator.join(texts)

    def cell(own, value):
        return (
            own.choices[value][language] if language is not None and value in own.choices else value
        )

    added = "_id _uuid _submission_time _validation_status _notes _status _submitted_by __version__"
    rows = [[*map(heading, fields), *added.split(), "_tags", "meta/rootUuid", "_index"]]
    rejected = "validation_status_not_approved" if language is None else "Not Approved"
    for index, sent in enumerate(responses, 1):
        values = _values(fields, sent)
        row = [cell(own, values[own.name]) for own in fields]
        row += [5000 + sent.serial, sent.uuid(sent.edits), "2026-03-02T10:15:00"]
        row += [rejected * sent.is_rejected, "", "submitted_via_web", "", "vAbc", ""]
        rows.append([*row, f"uuid:{sent.uuid(0)}", index])
    return rows


def central(fields, responses, has_groups=True) -> list[list]:
    paths = [*([name for name, _ in own.path] for own in fields), ["meta", "instanceID"]]
    added = "KEY SubmitterID SubmitterName AttachmentsPresent AttachmentsExpected Status "
    added += "ReviewState DeviceID Edits FormVersion"
    headings = ("-".join(path) if has_groups else path[-1] for path in paths)
    rows = [["SubmissionDate", *headings, *added.split()]]
    for sent in reversed(responses):
        values = _values(fields, sent)
        state = "rejected" if sent.is_rejected else "edited" * bool(sent.edits)
        row = ["2026-03-02T10:15:00.000Z", *(values[own.name] for own in fields)]
        row += [f"uuid:{sent.uuid(sent.edits)}", f"uuid:{sent.uuid(0)}", 57, "Panel link"]
        rows.append([*row, 0, 0, "", state, "", sent.edits, "v1"])
    return rows


def save(rows: list[list], path: Path) -> Path:
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        book.active.title = "Goal"
        for row in rows:
            book.active.append([None if value == "" else value for value in row])
        book.save(path)
        return path
    style = {"delimiter": ";", "quoting": csv.QUOTE_ALL} if "_uuid" in rows[0] else {}
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, **style).writerows(rows)
    return path
