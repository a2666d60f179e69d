"""The judgments table: a row for each expert, parent and criterion."""

from collections import defaultdict

from bwmtree._errors import Findings
from bwmtree._text import as_number, name_key, quoted
from bwmtree.io._reading.exact.blanks import fill_experts, fill_parents
from bwmtree.io._reading.exact.other_tables import own_rows, without_other_tables
from bwmtree.io._reading.exact.totals import totals_rows
from bwmtree.io._reading.records import Record, given_weight, name_at, step_of
from bwmtree.io._reading.sheets.cells import NOTED, Row, Sheet, text_of
from bwmtree.io._reading.words.lexicon import (
    SUMMARIES,
    expert_columns,
    header_key,
    is_one_of,
    meaning,
)
from bwmtree.solvers._judgments import BEST_TO_OTHERS, VECTORS

_ROLES = {"b": "best", "w": "worst", "": None, "other": None, "none": None, "neither": None}
_NUMBERS = (*VECTORS, "weight")
_NO_COLUMN = -1
Columns = defaultdict[str, int]


def read(sheet: Sheet, findings: Findings, *, outline: bool = False) -> list[Record] | None:
    """With `outline`, a parent and a criterion column are enough."""
    for number, row in sheet.top_rows():
        found = _meanings(row)
        # Weights beside ranks are somebody's results, not an answer.
        weights = "weight" in found and "rank" not in map(header_key, row.values())
        answers = found.keys() >= set(VECTORS) or (weights and not found.keys() & VECTORS)
        if (
            "criterion" in found
            and (answers or outline)
            and not _holds_objects(sheet, number, found)
        ):
            records = _Table(sheet, number, found, findings).records()
            # Two words are too little to hold a sheet to, if no row bears them out.
            return (
                records
                if records or not (weights and findings.problems) or found.keys() & VECTORS
                else None
            )
    return None


def _holds_objects(sheet: Sheet, header: int, found: dict[str, list[int]]) -> bool:
    """Where a cell holds a whole vector as JSON, a row is an expert, and `name` is theirs."""
    row = sheet.rows.get(header + 1, {})
    return any(str(row.get(c, "")).startswith('{"') for v in VECTORS for c in found.get(v, ()))


def missing_columns(sheet: Sheet, strictly: bool) -> str | None:
    """Where a header is nearly this table's, what it lacks; `strictly`, only if it has a vector."""
    for number, row in sheet.top_rows():
        found = _meanings(row)
        if (
            len(found) > 1
            and not any(map(as_number, row.values()))
            and found.keys() & (VECTORS if strictly else {*VECTORS, "criterion"})
        ):
            if not (missing := [name for name in ("criterion", *VECTORS) if name not in found]):
                return None
            return (
                f"{sheet.location((number, min(row)))}: the header has no column "
                f"{quoted(missing)}. Add it, or give the column that holds it this name."
            )
    return None


def _meanings(row: Row) -> dict[str, list[int]]:
    found: dict[str, list[int]] = defaultdict(list)
    for column, value in row.items():
        if (name := meaning(value)) and name not in ("best", "worst"):
            found[name].append(column)
    if "subcriterion" in found:
        if "criterion" in found:
            found["parent"] += found["criterion"]
        found["criterion"] = found.pop("subcriterion")
    if "criterion" not in found and (
        names := [c for c, v in row.items() if header_key(v) == "name"]
    ):
        found["criterion"] = names
    return dict(found)


class _Table:
    def __init__(
        self, sheet: Sheet, number: int, found: dict[str, list[int]], findings: Findings
    ) -> None:
        self.sheet, self.findings = sheet, findings
        self.number, self.header = number, sheet.rows[number]
        self.columns: Columns = defaultdict(lambda: _NO_COLUMN)
        for name, columns in found.items():
            exact = [c for c in columns if header_key(self.header[c]) == header_key(name)]
            if len(exact or columns) > 1 and name not in ("label", "segment"):
                findings.problem(
                    sheet.location((number, columns[1])),
                    f"the columns {quoted(self.header[c] for c in columns)} could each be the "
                    f"{name}. Call the right one '{name}', and give the others other names.",
                )
            self.columns[name] = (exact or columns)[0]
        taken = {column for name, column in self.columns.items() if name != "segment"}
        self.spare = [column for column in self.header if column not in taken]

    def records(self) -> list[Record]:
        sheet, findings, columns = self.sheet, self.findings, self.columns
        sheet.spread_merged(self.number, set(columns.values()) - {columns["criterion"]})
        rows = self._data_rows()
        self._release_role_column(rows)
        self._find_unfamiliar_columns([row for _, row in rows])
        self._release_weights([row for _, row in rows])
        numbers = [number for number, _ in rows]

        def names(name: str) -> list[str | None]:
            column = columns[name]
            if column == _NO_COLUMN:
                return [None] * len(rows)
            return [
                v
                if (v := row.get(column)) is None or type(v) is str
                else name_at(sheet, (n, column), findings)
                for n, row in rows
            ]

        parents = names("parent")
        experts = fill_experts(names("expert"), parents)
        roles = [
            role and self._role(role, n) for role, n in zip(names("role"), numbers, strict=True)
        ]
        c, x, y, w = (columns[name] for name in ("criterion", *_NUMBERS))
        # A table of given weights has no judgment columns to point at.
        x_shown, y_shown = (column if column != _NO_COLUMN else w for column in (x, y))
        records = [
            Record(
                sheet,
                expert,
                parent,
                name or "",
                (n, c),
                row.get(x),
                (n, x_shown),
                row.get(y),
                (n, y_shown),
                None,
                segment,
                role or None,
                label,
                given_weight(row.get(w)),
                (n, w) if w != _NO_COLUMN else None,
                scale,
            )
            for (n, row), expert, parent, name, role, label, scale, segment in zip(
                rows,
                experts,
                parents,
                names("criterion"),
                roles,
                names("label"),
                names("group_scale"),
                names("segment"),
                strict=True,
            )
        ]
        sheet.use([self.number, *numbers], set(columns.values()) - {x, y, w}, "name")
        for vector in _NUMBERS:
            sheet.use(numbers, (columns[vector],), vector)
            sheet.use((self.number,), (columns[vector],), "name")
        parents = [record.parent for record in records]
        if None in parents and any(parents):
            return fill_parents(records, columns["parent"], findings)
        return records

    def _data_rows(self) -> list[tuple[int, Row]]:
        """The rows of criteria, with the names from heading rows carried into them."""
        sheet, columns = self.sheet, self.columns
        c, beyond = columns["criterion"], max(self.header) + 1
        rows: list[tuple[int, Row]] = []
        headings: Row = {}
        body = list(own_rows(sheet, self.number, [columns[name] for name in VECTORS]))
        body = without_other_tables(body, columns)
        sums = totals_rows([(number, row) for number, row in body if c in row], columns)
        for number, row in body:
            if c in row and meaning(row.get(columns[BEST_TO_OTHERS])) == BEST_TO_OTHERS:
                sheet.use((number,), row.keys(), "name")
                continue  # the header again, as when tables are pasted under each other
            if (
                number in sums
                if c in row
                else is_one_of(row[min(row)], *SUMMARIES)
                and any(columns[name] in row for name in _NUMBERS)
            ):
                self.findings.notice(
                    "total_row", sheet.location((number, min(row))), "a totals row, not read."
                )
                sheet.use((number,), row.keys(), NOTED)
            elif c in row:
                rows.append((number, headings | row if headings else row))
                headings = {}
            elif any(columns[name] in row for name in _NUMBERS):
                self.findings.problem(
                    sheet.location((number, c)),
                    "this row has answers but no criterion. Type its name, or delete the row.",
                )
            else:
                headings |= {k: row[k] for k in (columns["expert"], columns["parent"]) if k in row}
                sheet.use((number,), tuple(headings), "name")
            if beyond in row and sheet.separator == "," and as_number(row[beyond]) is not None:
                self.findings.problem(
                    sheet.location((number, beyond)),
                    "this row has more fields than the header, as a decimal comma or a comma in a "
                    "name would cause. Put quotation marks around that field, or name the column.",
                )
        return self._without_footnotes(rows)

    def _without_footnotes(self, rows: list[tuple[int, Row]]) -> list[tuple[int, Row]]:
        """Drops lone texts that stand apart under the table, in its first column."""
        end = len(rows)
        while end > 1 and rows[end - 1][1].keys() == {min(self.header)}:
            end -= 1
        if end == len(rows) or rows[end][0] - 1 in self.sheet.rows or len(rows[end - 1][1]) < 3:
            return rows
        location = self.sheet.location((rows[end][0], min(self.header)))
        self.findings.notice(
            "footnote", location, "taken as a note under the table, not as criteria."
        )
        self.sheet.use([number for number, _ in rows[end:]], (min(self.header),), NOTED)
        return rows[:end]

    def _release_role_column(self, rows: list[tuple[int, Row]]) -> None:
        """A column `role` that is the same throughout each answer gives the expert's job."""
        columns = self.columns
        filled = [row for _, row in rows if columns["role"] in row]
        typed = {(row.get(columns["expert"]), row[columns["role"]]) for row in filled}
        roles = {_ROLES.get(header_key(role), meaning(role)) for _, role in typed}
        if filled[1:] and roles.isdisjoint(("best", "worst")) and len(dict(typed)) == len(typed):
            self.spare.append(columns.pop("role"))

    def _role(self, text: str, number: int) -> str | None:
        role = _ROLES.get(header_key(text), meaning(text) or text)
        if role in (None, "best", "worst"):
            return role
        self.findings.problem(
            self.sheet.location((number, self.columns["role"])),
            f"'{text}' is not a role. Give best or worst or leave it empty; if the column holds "
            "something else, rename it.",
        )
        return None

    def _release_weights(self, rows: list[Row]) -> None:
        """Beside every judgment, weights are what was worked out from them before."""
        x, y, w = (self.columns[name] for name in _NUMBERS)
        if all(w in row and (x in row or y in row) for row in rows):
            self.columns.pop("weight")

    def _find_unfamiliar_columns(self, rows: list[Row]) -> None:
        """Under any heading, parents are criteria, and experts are what tells repeats apart."""
        columns = self.columns
        if not self.spare:
            return
        criteria = _filled_down(rows, columns["criterion"])
        texts = {column: _filled_down(rows, column) for column in self.spare}
        if columns["parent"] == _NO_COLUMN:
            found = (c for c, own in texts.items() if _are_parents(own, criteria))
            self._take("parent", next(found, None), "names criteria")
        asked = list(zip(_filled_down(rows, columns["parent"]), criteria, strict=True))
        if columns["expert"] == _NO_COLUMN and len(set(asked)) < len(asked):
            found = (
                column
                for column in (*expert_columns(self.header), *self.spare)
                if column in self.spare
                and not is_one_of(self.header[column], "round")
                and len(set(zip(texts[column], asked, strict=True))) == len(rows)
                and 2 * len(set(texts[column])) <= len(rows)
            )
            self._take("expert", next(found, None), "tells the answers apart")

    def _take(self, role: str, column: int | None, reason: str) -> None:
        if column is not None:
            self.columns[role] = column
            self.spare.remove(column)
            if column == self.columns["segment"]:
                del self.columns["segment"]
            heading = text_of(self.header[column])
            message = f"the column '{heading}' was taken as the {role}, since it {reason}."
            self.findings.notice("layout", self.sheet.location((self.number, column)), message)


def _filled_down(rows: list[Row], column: int) -> list[str]:
    filled = [""]
    for row in rows:
        filled.append(name_key(text_of(row.get(column, ""))) or filled[-1])
    return filled[1:]


def _are_parents(texts: list[str], criteria: list[str]) -> bool:
    """All but one, which is the goal. A column of each expert's best names its own group's."""
    links = set(zip(texts, criteria, strict=True))
    parents = set(texts)
    has_one_goal = len(parents - set(criteria)) == 1 < len(parents)
    return has_one_goal and all(parent != name for parent, name in links)


def may_be_several(sheet: Sheet, records: list[Record]) -> bool:
    """Whether titles may say what its columns do not: tables abreast, or under each other."""
    if not any(record.is_judged for record in records):
        return bool(records)
    column = records[0].x_at[1]
    headers = [row for row in sheet.rows.values() if meaning(row.get(column)) == BEST_TO_OTHERS]
    if headers and sum(meaning(value) == BEST_TO_OTHERS for value in headers[0].values()) > 1:
        return True
    if (
        headers
        and column + 1 not in headers[0]
        and step_of(sheet.rows[records[-1].at[0]].get(column + 1))
    ):
        return True  # the heading is merged over several experts' columns
    has_parents, has_experts = any(r.parent for r in records), any(r.expert for r in records)
    if has_parents and (has_experts or len(headers) < 2):
        return False
    is_repeated = len({(r.expert, r.parent, r.criterion) for r in records}) < len(records)
    has_titles = not has_parents and any(record.is_blank for record in records)
    return has_titles or (len(headers) > 1 and (is_repeated or not (has_parents or has_experts)))
