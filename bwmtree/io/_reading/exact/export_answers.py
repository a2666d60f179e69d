"""One row of the online form's export, as the service wrote it or the researcher corrected it."""

import re
from collections.abc import Mapping, Sequence

from bwmtree._errors import Findings
from bwmtree._text import as_number, did_you_mean, name_key, quoted, signs_of, tidy
from bwmtree.io._format import online_form as form
from bwmtree.io._format.addresses import Address, cell_name
from bwmtree.io._format.online_form import CarriedGroup, CarriedStudy, GroupFields
from bwmtree.io._reading.exact.export_columns import Columns, questions_of
from bwmtree.io._reading.exact.offered import Choices, is_bare
from bwmtree.io._reading.records import DASHES, Record, as_judgment
from bwmtree.io._reading.sheets.cells import Recoded, Sheet, Unreadable, Value, as_typed, text_of

AS_XML = "Export again with 'XML values and headers', and with the fields of all versions."
_Options = Mapping[str, Sequence[str]]  # by value, the texts that name it


class Offered:
    """What a form offered, in all its languages. The first study is that of the row."""

    def __init__(self, studies: Sequence[CarriedStudy]) -> None:
        self.groups, self._studies = studies[0].groups, studies
        self._steps: dict[str, float] = {}
        self._languages: list[Choices] = []
        for study in studies:
            lists = (own for field, own in study.choices.items() if field.endswith("_over_worst"))
            steps = next(lists, {})
            for texts in zip(*steps.values(), strict=False):
                own = dict(zip(texts, map(float, steps), strict=True))
                self._languages.append(Choices(own))
                self._steps = own | self._steps
        self.are_reworded = all(own.are_reworded for own in self._languages)

    def options(self, field: str) -> list[_Options]:
        return [study.choices[field] for study in self._studies if field in study.choices]

    def step_of(self, answer: str) -> float | Unreadable | None:
        """None where the wording has nothing to say about it."""
        if answer in self._steps:
            return self._steps[answer]
        found = [own for choices in self._languages if (own := choices.step_of(answer))]
        steps = {own for own in found if isinstance(own, float)}
        if len(steps) > 1:
            what = f"'{answer}', which is another step in each of the form's languages"
            return Unreadable(what, "Type the number of the step that was meant.")
        if steps:
            return steps.pop()
        # Beside a number, another language's words may contradict it, whatever English says.
        is_ours = not self.are_reworded and is_bare(answer) and as_judgment(answer)
        return None if is_ours else next(iter(found), None)


def values_named(cell: Value, options: Sequence[_Options], is_labelled: bool) -> list[str]:
    """A criterion may be called `c2`, so the kind of column says which reading comes first."""
    text = tidy(text_of(cell))
    if not is_labelled and text in options[0]:
        return [text]
    for key in (tidy, name_key, signs_of, as_number):  # a spreadsheet makes 7 of 007
        wanted = key(text)
        for own in options if wanted is not None else ():
            if found := [value for value in own if wanted in map(key, own[value])]:
                return found
    return [text.lower()] if text.lower() in options[0] else []


def is_a_name(segment: Value) -> bool:
    """Rather than an error or a code, such as s2."""
    return not (isinstance(segment, Unreadable) or re.fullmatch(r"s\d+", str(segment)))


class ExportRow:
    def __init__(
        self, sheet: Sheet, number: int, columns: Columns, offered: Offered, findings: Findings
    ) -> None:
        self._sheet, self._number, self._row = sheet, number, sheet.rows[number]
        self._columns, self._offered, self._findings = columns, offered, findings
        self._faults: list[str] = []
        self._gaps: list[str] = []

    def at(self, field: str) -> Address:
        """A field without a column points at another answer, never at what describes a person."""
        own = self._columns.of.get(field) or [min(self._columns.of_answers, default=0)]
        return self._number, next((column for column in own if column in self._row), own[0])

    def cell(self, field: str) -> Value | None:
        own = [c for c in self._columns.of.get(field, ()) if self._row.get(c) not in DASHES]
        if len(own) > 1 and len({text_of(self._row[column]) for column in own}) > 1:
            cells = quoted(cell_name((self._number, column)) for column in own)
            self._fault(field, f"the cells {cells} answer one question differently. Keep one.")
        return self._row[own[0]] if own else None

    def _fault(self, field: str, message: str) -> None:
        self._faults.append(f"{self._sheet.location(self.at(field))}: {message}")

    def _missing(self, field: str, what: str) -> None:
        if self._columns.of.get(field):
            self._gaps.append(f"{self._sheet.location(self.at(field))}: {what} is missing")
        else:
            self._faults.append(
                f"{self._sheet.location()}: there is no column for {what} ({field}). It was "
                f"deleted, or its heading was changed. {AS_XML}"
            )

    def _is_labelled(self, field: str) -> bool:
        return self.at(field)[1] in self._columns.labelled

    def segment(self) -> str | None:
        """By the outline's own name. One that the form did not offer counts as typed."""
        cell, options = self.cell(form.SEGMENT), self._offered.options(form.SEGMENT)
        if cell is None or not options:
            return None
        for own in options:  # a value, such as s1, may be another segment in each version
            if values := values_named(cell, [own], self._is_labelled(form.SEGMENT)):
                break
        if len(values) == 1:
            return own[values[0]][0]
        if values or not is_a_name(cell):
            names = quoted(texts[0] for texts in options[0].values())
            self._fault(form.SEGMENT, f"'{cell}' is not one of the choices. Choose from {names}.")
        return text_of(cell)

    def records(self, person: Record) -> list[Record]:
        """`person` has all that the row's records have in common."""
        records = []
        for number, group in enumerate(self._offered.groups, 1):
            fields = GroupFields(number)
            at = self.at(fields.best)
            own = [
                person._replace(
                    parent=group.parent, criterion=name, label=label, at=at, x_at=at, y_at=at
                )
                for name, label in zip(group.criteria, group.labels, strict=True)
            ]
            if len(own) > 1:
                self._fill(own, fields, group)
            if self._faults or self._gaps:
                faults = tuple(dict.fromkeys(self._faults))
                own[0] = own[0]._replace(faults=faults, gaps=tuple(self._gaps))
                self._faults, self._gaps = [], []
            records += own
        return records

    def _fill(self, records: list[Record], fields: GroupFields, group: CarriedGroup) -> None:
        size = len(records)
        best = self._chosen(fields.best, fields, group)
        worst = self._chosen(fields.worst, fields, group)
        if size == 2 and best is not None:
            worst = 1 - best
        self._check_echo("best", best, fields, group)
        self._check_echo("worst", worst, fields, group)
        if all(self.cell(field) is None for field in questions_of(fields, size)):
            return
        if best is not None and best == worst:
            name = group.criteria[best]
            self._fault(fields.worst, f"'{name}' is both the best and the worst. Change one.")
        elif best is not None and worst is not None:
            self._judge(records, fields, best, worst)
            return
        for field, role in ((fields.best, "best"), (fields.worst, "worst"))[: size - 1]:
            if self.cell(field) is None:
                self._missing(field, f"the {role} under '{group.parent}'")

    def _positions(
        self, cell: Value, fields: GroupFields, group: CarriedGroup, is_labelled: bool
    ) -> list[int]:
        values = [f"c{number}" for number in range(1, len(group.criteria) + 1)]
        names = {value: [name] for value, name in zip(values, group.criteria, strict=True)}
        labels = {v: [label] for v, label in zip(values, group.labels, strict=True) if label}
        shown = self._offered.options(fields.best)
        options = [*shown, names, labels] if is_labelled else [names, *shown, labels]
        return list(map(values.index, values_named(cell, options, is_labelled)))

    def _chosen(self, field: str, fields: GroupFields, group: CarriedGroup) -> int | None:
        if (cell := self.cell(field)) is None:
            return None
        found = self._positions(cell, fields, group, self._is_labelled(field))
        if len(found) == 1:
            return found[0]
        text, names = text_of(cell), group.criteria
        if found:
            choices = " or ".join(f"c{i + 1} for '{names[i]}'" for i in found)
            self._fault(field, f"'{text}' could be several criteria. Type {choices}.")
        else:
            self._fault(
                field,
                f"'{text}' is not a criterion under '{group.parent}'.{did_you_mean(text, names)} "
                f"Choose from {quoted(names, 30)}.",
            )
        return None

    def _check_echo(
        self, role: str, chosen: int | None, fields: GroupFields, group: CarriedGroup
    ) -> None:
        """The form repeats the choice for its own sentences. Either may have been edited."""
        echo = fields.calculated(f"{role}_name")
        cell = self.cell(echo)
        if cell is None or chosen is None:
            return
        echoed = self._positions(cell, fields, group, True)
        if chosen in echoed:
            return
        source = fields.worst if role == "worst" and len(group.criteria) > 2 else fields.best
        cause = (
            f"this copy of the {role} says '{text_of(cell)}', but by cell "
            f"{cell_name(self.at(source))} it is '{group.criteria[chosen]}'."
        )
        if not echoed:
            location = self._sheet.location(self.at(echo))
            self._findings.notice("unused_cells", location, f"{cause} The copy was not read.")
        else:
            advice = "Put the right choice in that cell, and clear this one."
            if self._is_labelled(source):
                advice += f" If you changed neither, the form's order was changed. {AS_XML}"
            self._fault(echo, f"{cause} {advice}")

    def _step(self, field: str) -> Value | None:
        value = self.cell(field)
        if value is not None and as_number(as_typed(value)) is not None:
            return as_typed(value)  # the form's own step, whatever a word list makes of numbers
        if not isinstance(value, str) or isinstance(value, Recoded) or value.isdigit():
            return value
        own = self._offered.step_of(value)
        if own is None and self._offered.are_reworded and is_bare(value) and as_judgment(value):
            message = f"'{value}' is not in this form's wording, so has its usual meaning."
            self._findings.notice("word_not_offered", self._sheet.location(self.at(field)), message)
        return own or value

    def _judge(self, records: list[Record], fields: GroupFields, best: int, worst: int) -> None:
        names = [record.criterion for record in records]
        for field, end in (
            (fields.best_over(best + 1), best),
            (fields.over_worst(worst + 1), worst),
        ):
            if (step := self._step(field)) is not None and as_judgment(step) != 1:
                self._fault(
                    field,
                    f"this would compare '{names[end]}' with itself, as it is the "
                    f"{'best' if end == best else 'worst'}. If that choice was changed, correct "
                    "the group's judgments to match. Clear this cell.",
                )
        extreme = self._best_over_worst(fields, best, worst, names)

        def judgment(first: int, second: int, field: str) -> tuple[Value | None, Address]:
            if first == second:
                return 1.0, self.at(fields.best if first == best else fields.worst)
            if (first, second) == (best, worst):
                return extreme
            if (step := self._step(field)) is None:
                self._missing(field, f"'{names[first]}' over '{names[second]}'")
            return step, self.at(field)

        for i, record in enumerate(records):
            x, x_at = judgment(best, i, fields.best_over(i + 1))
            y, y_at = judgment(i, worst, fields.over_worst(i + 1))
            role = {best: "best", worst: "worst"}.get(i)
            records[i] = record._replace(at=x_at, x=x, x_at=x_at, y=y, y_at=y_at, role=role)

    def _best_over_worst(
        self, fields: GroupFields, best: int, worst: int, names: Sequence[str]
    ) -> tuple[Value | None, Address]:
        """It is asked once, but each vector has a cell where it could be typed as well."""
        what = f"'{names[best]}' over '{names[worst]}'"
        places = fields.best_over_worst, fields.best_over(worst + 1), fields.over_worst(best + 1)
        given = [(field, step) for field in places if (step := self._step(field)) is not None]
        if not given:
            self._missing(fields.best_over_worst, what)
            return None, self.at(fields.best_over_worst)
        (first, step), *others = given
        for field, other in others:
            if (as_judgment(other) or other) != (as_judgment(step) or step):
                self._fault(
                    field,
                    f"{what} is given otherwise in cell {cell_name(self.at(first))}. Put the right "
                    "judgment in that cell, and clear this one.",
                )
        return step, self.at(first)
