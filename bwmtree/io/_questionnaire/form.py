"""The questionnaire as the expert sees it."""

from typing import Any

from bwmtree._table import Table
from bwmtree._text import text_width
from bwmtree.io._format import questionnaire_layout as layout
from bwmtree.io._format.addresses import column_letters
from bwmtree.io._format.lengths import cut
from bwmtree.io._format.names import SETTINGS
from bwmtree.io._format.questionnaire_layout import REMARK, TEXT, WEIGHT, Block, X, Y
from bwmtree.io._questionnaire.form_sheets import FormSheets
from bwmtree.io._questionnaire.formulas import FIRST_FREE_ROW, GroupFormulas, constants
from bwmtree.io._questionnaire.questions import (
    AskedCriterion,
    AskedGroup,
    carried_settings,
    questions_of,
)
from bwmtree.io._questionnaire.wording import Wording
from bwmtree.io._reading.sources.outline import Outline
from bwmtree.io._writing.formats.table_sheets import NAVY
from bwmtree.solvers._scales import Scale

_INPUT: dict[str, Any] = {
    "bg_color": "#FFF2CC",
    "border": 1,
    "border_color": "#BFA24A",
    "locked": False,
}
_RULED: dict[str, Any] = {"bottom": 1, "bottom_color": "#D9D9D9"}
_DESCRIBED: dict[str, Any] = {"bg_color": "#F2F5FA"}
_LONGEST_ERROR = 255  # in Excel's box

# {say_x} is the cell that holds the wording with the key x.
_STATUS = (
    "IF({chosen}=0,{say_start},IF({same}=1,{say_same},IF({swapped}=1,{say_swapped},"
    'IF({ready}=0,SUBSTITUTE({say_unanswered},"{{count}}",{unanswered}),%s))))'
)
_VERDICT = (
    "IF({verdict}=1,{say_acceptable},IF(AND({verdict}=0,{m}=1,{M}>=3),{say_reversed},"
    "IF({verdict}=0,{say_unacceptable},{say_no_verdict})))"
)
_REMARK = (
    "IF(MIN({x_step},{y_step})<0,{say_not_a_choice},IF({at_fault}=1,"
    "IF({verdict}=0,IF({p}>{M},{say_too_high},{say_too_low}),{say_fits_least}),"
    'IF({is_best}=1,{say_is_best},IF({is_worst}=1,{say_is_worst},""))))'
)
_QUESTION = (
    'IF(SUM({all_is_%(end)s})=1,SUBSTITUTE({say_%(key)s},"{{criterion}}",{%(end)s}),'
    "{say_%(key)s_unnamed})"
)
# Each figure, with what is said where it is no number.
_FIGURES = {"epsilon": "none", "ratio": "infinite", "input_ratio": "infinite", "threshold": "none"}


def questionnaire(outline: Outline, expert: str | None, scale: Scale, wording: Wording) -> bytes:
    return _Form(outline, scale, wording).build(expert)


class _Form:
    def __init__(self, outline: Outline, scale: Scale, wording: Wording) -> None:
        self.outline, self.study, self.scale = outline, outline.study, scale
        self.questions = questions_of(outline, scale, wording)
        self.choices = self.questions.choices
        self.texts = wording.texts  # while a group is written, that group's
        self.sizes = sorted({len(children) for children, _ in self.study.groups.values()})
        self.sheets = FormSheets(wording.is_right_to_left)
        self.sheets.calculate(constants(scale, self.sizes, self.study.settings, wording))

    def build(self, expert: str | None) -> bytes:
        row = max(self._introduce(expert) + 2, FIRST_FREE_ROW)
        for group in self.questions.groups:
            row = self._group(row, group) + 2
        settings = carried_settings(self.study, self.scale)
        self.sheets.workbook.add_table(SETTINGS, settings).hide()
        self._carry(settings, row)
        return self.sheets.finish()

    def _carry(self, settings: Table, first: int) -> None:
        """The settings and choices in hidden columns, in case this sheet is saved alone."""
        rows = [(layout.SETTING, name, str(v)) for name, v in settings.rows if v is not None]
        rows += [(layout.CHOICE, text, str(step)) for step, text in enumerate(self.choices, 1)]
        for row, texts in enumerate(rows, first):
            self.sheets.hidden(row, *texts)

    def _introduce(self, expert: str | None) -> int:
        """Writes all above the groups, and returns its last row."""
        sheets, texts = self.sheets, self.texts
        sheets.hidden(1, layout.SIGNATURE)
        title = self.questions.title
        sheets.text(1, TEXT, title, REMARK, bold=True, font_size=16, font_color=NAVY)
        row = 3
        for paragraph in self.questions.introduction:
            sheets.text(row, TEXT, paragraph, REMARK, **_DESCRIBED)
            row += 1
        if self.questions.introduction:
            row += 1
        how_to_fill = texts["how_to_fill"].replace("{last}", str(len(self.choices)))
        for paragraph in (how_to_fill, *self.questions.explanations, texts["how_to_finish"]):
            sheets.text(row, TEXT, paragraph, REMARK)
            row += 1
        row += 1
        sheets.hidden(row, layout.EXPERT)
        sheets.text(row, TEXT, texts["your_name"], bold=True)
        sheets.text(row, X, expert, Y, num_format="@", **_INPUT)
        sheets.form.set_selection(row - 1, X, row - 1, X)
        return self._ask_segment(row)

    def _ask_segment(self, row: int) -> int:
        """Its choices stand in hidden rows, each beside its name in the outline."""
        sheets, question, own = self.sheets, self.questions.segment, self.outline.segment_question
        if not (question and own):
            return row
        sheets.hidden(row + 1, layout.SEGMENT)
        sheets.text(row + 1, TEXT, question.text, bold=True)
        sheets.text(row + 1, X, None, Y, num_format="@", **_INPUT)
        for last, (shown, name) in enumerate(
            zip(question.choices, own.choices, strict=True), row + 2
        ):
            sheets.hidden(last, layout.SEGMENT_CHOICE, shown, name)
            sheets.form.set_row(last - 1, None, None, {"hidden": True})
        column = column_letters(layout.NAME)
        rule = {"validate": "list", "source": f"=${column}${row + 2}:${column}${last}"}
        sheets.form.data_validation(row, X, row, X, rule)
        return last

    def _group(self, row: int, group: AskedGroup) -> int:
        """Writes a group from this row on, and returns its last row."""
        sheets, children = self.sheets, group.criteria
        self.texts = group.texts
        sheets.hidden(row, layout.GROUP, group.parent)
        style: dict[str, Any] = {"bold": True, "font_size": 12, "font_color": "white"}
        sheets.text(row, TEXT, group.title, REMARK, bg_color=NAVY, **style)
        block = Block(self._describe(row, group), len(children))
        if len(children) == 1:
            self._criterion(block.above + 1, children[0])
            sheets.text(block.above + 1, X, self.texts["only_criterion"], Y, italic=True)
            return block.above + 1
        formulas = GroupFormulas(
            block, self.scale, self.sizes, self.study.settings.max_cr, group.of_alternatives
        )
        sheets.calculate(formulas.cells())
        for row, criterion in zip(block.criteria, children, strict=True):
            self._criterion(row, criterion)
        longest = max((criterion.shown for criterion in children), key=text_width)
        self._ends(block, longest)
        self._questions(block, formulas, longest)
        self._judgments(block, formulas)
        return self._results(block, formulas)

    def _describe(self, row: int, group: AskedGroup) -> int:
        """Before the questions, since the expert needs them to choose. Returns the last row."""
        if group.description:
            row += 1
            self.sheets.text(row, TEXT, group.description, REMARK, italic=True, **_DESCRIBED)
        for *_, shown, description in group.criteria:
            if description:
                row += 1
                self.sheets.text(row, TEXT, shown, indent=1, **_DESCRIBED, **_RULED)
                self.sheets.text(row, X, description, REMARK, **_DESCRIBED, **_RULED)
        return row

    def _criterion(self, row: int, criterion: AskedCriterion) -> None:
        self.sheets.hidden(row, layout.CRITERION, criterion.name, criterion.label)
        self.sheets.text(row, TEXT, criterion.shown, indent=1, **_RULED)

    def _ends(self, block: Block, longest: str) -> None:
        sheets, column = self.sheets, column_letters(TEXT)
        rule = {
            "validate": "list",
            "source": f"=${column}${block.criteria[0]}:${column}${block.criteria[-1]}",
            "error_message": cut(self.texts["not_a_choice"], _LONGEST_ERROR),
        }
        for row, kind in ((block.best, layout.BEST), (block.worst, layout.WORST)):
            sheets.hidden(row, kind)
            sheets.text(row, TEXT, self.texts[f"which_{kind}"], bold=True)
            # As text, a chosen name such as 007 or =1+1 stays what it is.
            sheets.text(row, X, None, Y, num_format="@", **_INPUT)
            sheets.fit(row, longest, X, Y)
            sheets.form.data_validation(row - 1, X, row - 1, X, rule)

    def _questions(self, block: Block, formulas: GroupFormulas, longest: str) -> None:
        sheets, texts, row = self.sheets, self.texts, block.questions
        style: dict[str, Any] = {"bold": True, "bg_color": "#D9E1F2"}
        sheets.text(row, TEXT, texts["criterion"], **style)
        weight = None if self.scale.is_fuzzy else texts["weight"]
        sheets.text(row, WEIGHT, weight, align="right", **style)
        sheets.text(row, REMARK, None, **style)
        for column, key, end in ((X, "best_over", "best"), (Y, "over_worst", "worst")):
            formula = formulas.shown(_QUESTION % {"key": key, "end": end})
            sheets.formula(row, column, formula, texts[f"{key}_unnamed"], **style)
            for text in (texts[f"{key}_unnamed"], texts[key].replace("{criterion}", longest)):
                sheets.fit(row, text, column, bold=True)

    def _judgments(self, block: Block, formulas: GroupFormulas) -> None:
        sheets, rows = self.sheets, block.criteria
        remarks = ("not_a_choice", "too_high", "too_low", "fits_least", "is_best", "is_worst")
        for row in rows:
            for column in (X, Y):
                sheets.text(row, column, None, **_INPUT)
                sheets.fit(row, max(self.choices, key=text_width), column)
            if not self.scale.is_fuzzy:
                weight = formulas.shown('IF({ready}=1,{r}/SUM({all_r}),"")', row)
                sheets.formula(row, WEIGHT, weight, num_format="0.0000", align="right", **_RULED)
            sheets.formula(
                row, REMARK, formulas.shown(_REMARK, row), italic=True, indent=1, **_RULED
            )
            sheets.fit(row, max(map(self.texts.__getitem__, remarks), key=text_width), REMARK)
        # No error box: it would turn away a typed 5. The remark flags what is no step.
        rule = {
            "validate": "list",
            "source": f"={layout.CALCULATION}!$A$1:$A${len(self.choices)}",
            "show_error": False,
        }
        sheets.form.data_validation(rows[0] - 1, X, rows[-1] - 1, Y, rule)
        for column, own, step in ((X, "{is_best}", "{x_step}"), (Y, "{is_worst}", "{y_step}")):
            faulty = f"OR({step}<0,{{at_fault}}*({{verdict}}=0)=1)"
            look = f'IF({own}=1,"grey",IF({faulty},"red",""))'
            sheets.colour(rows, column, column, (formulas.shown(look, row) for row in rows))

    def _results(self, block: Block, formulas: GroupFormulas) -> int:
        sheets, texts, row = self.sheets, self.texts, block.verdict
        sheets.text(row, TEXT, texts["verdict"], bold=True)
        sheets.text(row, X, None, REMARK)
        status = _STATUS % ("{say_complete}" if self.scale.is_fuzzy else _VERDICT)
        sheets.formula(row, X, formulas.shown(status), texts["start"])
        if self.scale.is_fuzzy:
            return row
        sheets.fit(row, texts["unacceptable"], X, REMARK)
        look = 'IF({ready}=0,"",IF({verdict}=1,"green",IF({verdict}=0,"red","")))'
        sheets.colour(range(row, row + 1), X, REMARK, [formulas.shown(look)])
        quiet: dict[str, Any] = {"font_color": "#595959", "font_size": 9}
        for row, (name, otherwise) in enumerate(_FIGURES.items(), block.verdict + 1):
            sheets.text(row, TEXT, texts[name], indent=1, **quiet)
            figure = f'IF({{ready}}=1,IF(ISNUMBER({{{name}}}),{{{name}}},{{say_{otherwise}}}),"")'
            sheets.formula(row, X, formulas.shown(figure), num_format="0.0000", **quiet)
        source = 'IF(AND({ready}=1,{threshold_source}="computed"),{say_computed},"")'
        sheets.formula(row, Y, formulas.shown(source), **quiet)
        return row
