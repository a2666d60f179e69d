"""Whether an export's labels are those of the form that its rows answered.

Kobo keeps an answer under its place in the form, but heads it with the newest version's label. If
Speed and Service change places in the form, the old answers on Speed are headed Service. Exported
with only the newest version's fields, the choices get that version's labels too.
XML names are the same in every version.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from bwmtree._decisions import Decisions
from bwmtree._errors import Findings, InputError
from bwmtree._text import as_number, name_key, quoted
from bwmtree.io._format import online_form as form
from bwmtree.io._format.online_form import CarriedStudy
from bwmtree.io._reading.exact.export_answers import AS_XML, is_a_name, values_named
from bwmtree.io._reading.exact.export_columns import Columns
from bwmtree.io._reading.records import DASHES
from bwmtree.io._reading.sheets.cells import Sheet, text_of
from bwmtree.io._reading.submission import form_difference

_NAMES_A_CHOICE = re.compile(r"\$\{g\d+_calc_(?:best|worst)_name\}")
_COMPARISON = re.compile(r"g(\d+)_(?:(best_over_worst)|(best_over_c\d+)|(c\d+_over_worst))")


def other_headings(sign: str) -> InputError:
    return InputError(
        f"the headings are not those of the form that was answered: {sign}. Kobo takes them from "
        f"the form's newest version, so answers may stand under the wrong criterion. {AS_XML}"
    )


class Versions:
    """`studies` has, by row, the version that each response under this header answered."""

    def __init__(
        self,
        sheet: Sheet,
        header: int,
        columns: Columns,
        studies: Mapping[int, CarriedStudy],
        decisions: Decisions,
        findings: Findings,
    ) -> None:
        self._sheet, self._header, self._columns, self._studies = sheet, header, columns, studies
        self._distinct = list({id(study): study for study in studies.values()}.values())
        self._decisions, self._findings = decisions, findings

    def settle_headings(self) -> bool:
        """False while a question is open."""
        if unknown := self._unknown_comparisons():
            heading = text_of(self._sheet.rows[self._header][unknown[0]])
            raise other_headings(f"it did not ask '{_NAMES_A_CHOICE.sub('…', heading)}'")
        if not self._columns.has_labels:
            return True
        first, *others = self._distinct
        for other in others:
            if difference := form_difference(first, other, in_order=True):
                raise other_headings(f"the rows answer two versions ({difference})")
        return self._settle_order()

    def _unknown_comparisons(self) -> list[int]:
        """A question of the researcher's own may name the best too, but has other answers."""
        columns, rows = self._columns, [self._sheet.rows[number] for number in self._studies]
        steps = {
            name_key(text)
            for study in self._distinct
            for field, choices in study.choices.items()
            if field.endswith("_best_over_worst")
            for texts in choices.values()
            for text in texts
        }
        compared: dict[int, list[int]] = defaultdict(list)  # each group's columns
        for field, own in columns.of.items():
            if own and (kind := _kind(field)):
                compared[kind[0]] += own
        unknown, known = [], columns.of_form
        for column, heading in self._sheet.rows[self._header].items():
            if column not in known and _NAMES_A_CHOICE.search(text_of(heading)):
                cells = {name_key(text_of(row[column])) for row in rows if column in row}
                is_among = any(min(own) < column < max(own) for own in compared.values())
                if cells & steps or (is_among and not cells):
                    unknown.append(column)
        return unknown

    def _settle_order(self) -> bool:
        columns = self._columns
        asked = [field for field in columns.asked if columns.of.get(field)]
        found = sorted(asked, key=lambda field: columns.of[field][0])
        kinds = [kind for field in found if (kind := _kind(field))]
        # Every version has its kinds of comparison in one order, so only a person mixes them.
        if found == asked or kinds != sorted(kinds):
            return True
        moved = next(one for one, other in zip(found, asked, strict=True) if one != other)
        at = self._header, columns.of[moved][0]
        heading = _NAMES_A_CHOICE.sub("…", text_of(self._sheet.rows[self._header][at[1]]))
        said = self._decisions.ask(
            self._findings,
            "changed_form",
            self._sheet.location(at),
            f"'{heading}' stands earlier than in the form that was answered. If criteria changed "
            "places in the form, Kobo has put the answers under each other's headings. "
            f"{AS_XML} Or say: was the form's order changed after these responses?",
            f"form of {self._export} reordered",
            {
                "yes": "Yes, and I moved no columns: read the answers by their places",
                "no": "No, I moved the columns myself: read the answers by their headings",
            },
        )
        if said == "yes":
            if columns.lacking:
                raise other_headings("its order was changed, and columns are missing too")
            places = [columns.of[field] for field in found]
            columns.of.update(zip(asked, places, strict=True))
        return said is not None

    @property
    def _export(self) -> str:
        """Its name in a decision, which must hold wherever the file is kept."""
        return re.split(r"[/\\]", self._sheet.file)[-1]

    def _newest(self) -> list[CarriedStudy]:
        """The last to appear, or the last answered, as the form may have been changed back."""
        ids = self._columns.of_service.get("_id", -1)  # they count up, however the rows are sorted
        numbers = sorted(self._studies, key=lambda n: as_number(self._sheet.rows[n].get(ids)) or 0)
        *_, latest = {id(self._studies[n]): self._studies[n] for n in numbers}.values()
        return [latest, self._studies[numbers[-1]]]

    def segments(self) -> Mapping[int, str] | None:
        """By row, those that were not chosen as they are written. None while a question is open."""
        rows, labelled = self._sheet.rows, self._columns.labelled
        written = {
            number: (column, text_of(rows[number][column]))
            for number, study in self._studies.items()
            for column in self._columns.of.get(form.SEGMENT, ())
            if column in labelled
            and form.SEGMENT in study.choices
            and rows[number].get(column) not in DASHES
            and is_a_name(rows[number][column])
        }

        def chosen(number: int, labels: CarriedStudy) -> str | None:
            """What this row chose, if the export has that version's labels."""
            offered = self._studies[number].choices[form.SEGMENT]
            values = values_named(written[number][1], [labels.choices.get(form.SEGMENT, {})], True)
            return offered[values[0]][0] if values and values[0] in offered else None

        own = {number: chosen(number, self._studies[number]) for number in written}
        readings = ({n: chosen(n, study) for n in written} for study in self._newest())
        rival = next((one for one in readings if all(one.values()) and one != own), {})
        doubted = [n for n in written if own[n] is None or rival.get(n, own[n]) != own[n]]
        if not doubted:
            return {}
        number = doubted[0]
        column, text = written[number]
        answers = {"yes": f"Yes, '{text}': read all groups as they are written"}
        if rival:
            other = f"No, '{rival[number]}': I exported only the newest version's fields"
            answers = {"no": other} | answers
        offered = quoted(_names(self._studies[number]))
        said = self._decisions.ask(
            self._findings,
            "changed_form",
            self._sheet.location((number, column)),
            f"This response was offered {offered}. If those choices were changed later, Kobo may "
            f"have written the one that now has its place. {AS_XML} Or say: is '{text}' right?",
            f"segments of {self._export} as written",
            answers,
        )
        if said is None:
            return None
        return {n: name for n, name in rival.items() if name and said == "no"}


def _kind(field: str) -> tuple[int, int | None] | None:
    """Of a comparison: its group, and which of the three kinds it is."""
    found = _COMPARISON.fullmatch(field)
    return (int(found[1]), found.lastindex) if found else None


def _names(study: CarriedStudy) -> Sequence[str]:
    return [texts[0] for texts in study.choices[form.SEGMENT].values()]
