"""The rows of an XLSForm's sheets `survey` and `choices`, in one language."""

from collections.abc import Iterator
from typing import NamedTuple

from bwmtree._settings import Settings
from bwmtree.io._format.online_form import NAME, SEGMENT, GroupFields
from bwmtree.io._questionnaire.questions import AskedGroup, Questions
from bwmtree.io._questionnaire.wording import Wording
from bwmtree.io._questionnaire.xlsform_logic import (
    ACCEPTABLE,
    NO_VERDICT,
    UNACCEPTABLE,
    GroupLogic,
    ref,
)
from bwmtree.io._questionnaire.xlsform_text import directed, echoable, filled, first_hint, literal
from bwmtree.solvers._scales import Scale

_STEPS = "steps"
_COLOURS = {ACCEPTABLE: "#1B6E2D", UNACCEPTABLE: "#B00020", NO_VERDICT: "#8A5A00"}


class Row(NamedTuple):
    """Its fields are the sheet's columns."""

    type: str
    name: str = ""
    label: str = ""
    hint: str = ""
    required: str = ""
    relevant: str = ""
    choice_filter: str = ""
    constraint: str = ""
    constraint_message: str = ""
    calculation: str = ""
    trigger: str = ""  # without a calculation, a change in that question empties this one
    appearance: str = ""

    @property
    def is_question(self) -> bool:
        return self.type == "text" or self.choices is not None

    @property
    def choices(self) -> str | None:
        """The name of its list."""
        kind, _, name = self.type.partition(" ")
        return name if kind == "select_one" else None


def choice_lists(questions: Questions) -> dict[str, dict[str, str]]:
    """The labels, by list and value."""
    lists = {_STEPS: {str(k): literal(text) for k, text in enumerate(questions.choices, 1)}}
    if segment := questions.segment:
        lists[SEGMENT] = {f"s{k}": literal(text) for k, text in enumerate(segment.choices, 1)}
    for fields, group in _asked(questions):
        names = (echoable(criterion.shown) for criterion in group.criteria)
        lists[_criteria_list(fields)] = {f"c{k}": name for k, name in enumerate(names, 1)}
    return lists


def survey_rows(
    questions: Questions, wording: Wording, scale: Scale, settings: Settings
) -> list[Row]:
    rows = _page("about", "", _opening(questions, wording))
    for fields, group in _asked(questions):
        logic = GroupLogic(fields, len(group.criteria), scale, settings)
        asked = [*_choosing(fields, group, logic), *_comparing(fields, group, logic)]
        if len(group.criteria) > 2 and not scale.is_fuzzy:
            asked += _verdict(fields, group, logic)
        rows += _page(f"g{fields.number}", literal(group.title), asked)
    return [
        row._replace(
            label=row.label if row.calculation else directed(row.label, wording),
            hint=directed(row.hint, wording),
            constraint_message=directed(row.constraint_message, wording),
        )
        for row in rows
    ]


def calculations(expressions: dict[str, str]) -> list[Row]:
    """Nobody sees their labels. Without one, Kobo's form builder heads them all `calculation`."""
    return [Row("calculate", name, name, calculation=text) for name, text in expressions.items()]


def _asked(questions: Questions) -> Iterator[tuple[GroupFields, AskedGroup]]:
    """A group of one has a number, but nothing to ask."""
    for number, group in enumerate(questions.groups, 1):
        if len(group.criteria) > 1:
            yield GroupFields(number), group


def _criteria_list(fields: GroupFields) -> str:
    return f"g{fields.number}_criteria"


def _page(name: str, title: str, rows: list[Row]) -> list[Row]:
    return [Row("begin_group", name, title, appearance="field-list"), *rows, Row("end_group")]


def _opening(questions: Questions, wording: Wording) -> list[Row]:
    texts = wording.texts
    how = dict.fromkeys(group.texts["online_how"] for _, group in _asked(questions))
    paragraphs = [*questions.introduction, texts["online_how"]]
    paragraphs += [text for text in how if text != texts["online_how"]]
    optional = first_hint(texts["online_optional"], wording)
    rows = [
        Row("note", GroupFields(0).calculated("introduction"), literal("\n\n".join(paragraphs))),
        Row("text", NAME, literal(texts["online_name"]), optional),
    ]
    if segment := questions.segment:
        rows.append(Row(f"select_one {SEGMENT}", SEGMENT, literal(segment.text)))
    return rows


def _choosing(fields: GroupFields, group: AskedGroup, logic: GroupLogic) -> Iterator[Row]:
    """Only the best may be left out, and the whole group with it."""
    kind, is_pair = f"select_one {_criteria_list(fields)}", len(group.criteria) == 2
    lines = [group.description] if group.description else []
    lines += [f"• {own.shown}: {own.description}" for own in group.criteria if own.description]

    def asking(key: str) -> str:
        return filled(group.texts[key], group=literal(group.title))

    label = asking("online_better" if is_pair else "online_best")
    yield Row(kind, fields.best, label, literal("\n".join(lines)))
    if not is_pair:
        best = ref(fields.best)
        yield Row(
            kind,
            fields.worst,
            asking("online_worst"),
            required="yes",
            relevant=logic.has_best,
            choice_filter=f"name != {best}",
            constraint=f". != {best}",
            trigger=best,
        )
    yield from calculations(logic.names())


def _comparing(fields: GroupFields, group: AskedGroup, logic: GroupLogic) -> Iterator[Row]:
    """A judgment is emptied with the choice that it names, and a new best empties the worst."""
    best, worst = (ref(fields.calculated(name)) for name in ("best_name", "worst_name"))
    greatest, is_pair = ref(fields.best_over_worst), len(group.criteria) == 2

    def judgment(name: str, first: str, second: str, relevant: str, chosen: str) -> Row:
        return Row(
            f"select_one {_STEPS}",
            name,
            filled(group.texts["online_compare"], first=first, second=second),
            required="yes",
            relevant=relevant,
            trigger=ref(chosen),
            appearance="minimal",
        )

    def capped(row: Row) -> Row:
        return row._replace(
            choice_filter=f"name <= {greatest}",
            constraint=f". <= {greatest}",
            constraint_message=literal(group.texts["online_too_high"]),
        )

    last_chosen = fields.best if is_pair else fields.worst
    # Web Forms misses a change while a question is hidden, so this one stays while the worst is
    # empty. Otherwise it would survive a new best that is followed by the same worst.
    first = judgment(fields.best_over_worst, best, worst, logic.has_best, last_chosen)
    if is_pair:
        yield first
        return
    yield first._replace(hint=literal(group.texts["online_greatest"]))
    names = {c: echoable(own.shown) for c, own in enumerate(group.criteria, 1)}
    for c, name in names.items():
        yield capped(judgment(fields.best_over(c), best, name, logic.is_asked(c), fields.best))
    for c, name in names.items():
        yield capped(judgment(fields.over_worst(c), name, worst, logic.is_asked(c), fields.worst))


def _verdict(fields: GroupFields, group: AskedGroup, logic: GroupLogic) -> Iterator[Row]:
    yield from calculations(logic.assessment())
    for verdict, colour in _COLOURS.items():
        text = filled(group.texts[f"online_{verdict}"], criteria=ref(fields.calculated("at_fault")))
        yield Row(
            "note",
            fields.calculated(verdict),
            f'<span style="color:{colour}">{" ".join(text.splitlines())}</span>',
            relevant=f"{ref(fields.calculated('verdict'))} = '{verdict}'",
        )
