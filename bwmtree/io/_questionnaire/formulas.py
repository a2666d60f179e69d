"""The nonlinear closed form in cell formulas that Excel 2016 and LibreOffice both run.

Until a group is ready its judgments all count as 1, so no formula meets an error on the way.
Names and wording are only ever referred to, never written into a formula.
"""

from collections.abc import Iterator, Sequence

from bwmtree._settings import Settings
from bwmtree.io._format import questionnaire_layout as layout
from bwmtree.io._format.addresses import column_letters
from bwmtree.io._format.questionnaire_layout import CALCULATION, SHEET, Block
from bwmtree.io._questionnaire.wording import ENGLISH, Wording, key_for_alternatives
from bwmtree.solvers._consistency import ROUNDING
from bwmtree.solvers._scales import STEPS, Scale
from bwmtree.solvers._thresholds import thresholds_for

# The calculation sheet starts with a row a step: its choice, number and value, and then for each
# size of group its two thresholds and their source.
_CHOICE_CELLS, _STEP_CELLS, _VALUE_CELLS = (f"${c}$1:${c}${len(STEPS)}" for c in "ABC")
_FIRST_THRESHOLD = 3
_WORDING_ROW = len(STEPS) + 1
FIRST_FREE_ROW = _WORDING_ROW + 1
_SAID = {
    f"say_{key}": f"{CALCULATION}!${column_letters(column)}${_WORDING_ROW}"
    for column, key in enumerate(ENGLISH)
}
_SAID_OF_ALTERNATIVES = {f"say_{key}": _SAID[f"say_{key_for_alternatives(key)}"] for key in ENGLISH}
_TINY = f"{ROUNDING:.0E}"


def _half_root(a: str) -> str:
    return f"({a}-{{p}})/({{s}}+1+SQRT(({{s}}+1)^2+4*({a}-{{p}})))"


def _step(cell: str) -> str:
    """0 while empty, and -1 for what is no step."""
    # MATCH would take ~, * and ? in a translation for wildcards, and fail on a long text.
    is_choice = f"EXACT(LOWER(TRIM({_CHOICE_CELLS})),LOWER(TRIM({cell})))"
    chosen = f"MATCH(SUMPRODUCT({is_choice}*{_STEP_CELLS}),{_STEP_CELLS},0)"
    return (
        f'IF(IFERROR(TRIM({cell})="",FALSE),0,IFERROR({chosen},'
        f"IFERROR(MATCH(VALUE(TRIM({cell})),{_STEP_CELLS},0),-1)))"
    )


def _is_chosen(cell: str) -> str:
    return f"IFERROR(IF(EXACT(LOWER(TRIM({cell})),LOWER(TRIM({{text}}))),1,0),0)"


# {name} is this row's cell, or the group's; {all_name} is the group's range.
_PER_CRITERION = {
    "is_best": _is_chosen("{best}"),
    "is_worst": _is_chosen("{worst}"),
    "typed_x": _step("{x_cell}"),
    "typed_y": _step("{y_cell}"),
    "x_step": "IF({is_best}=1,1,{typed_x})",
    "y_step": "IF({is_worst}=1,1,{typed_y})",
    "x": f"IF({{ready}}=1,INDEX({_VALUE_CELLS},{{x_step}}),1)",
    "y": f"IF({{ready}}=1,INDEX({_VALUE_CELLS},{{y_step}}),1)",
    "p": "{x}*{y}",
    "s": "{x}+{y}",
    "term": f"MAX(2*{_half_root('{M}')},-2*{_half_root('{m}')},"
    "SUMPRODUCT(MAX(({all_p}-{p})/({all_s}+{s}))))",
    "ceiling": "({x}+{epsilon})*({y}+{epsilon})",
    "r": "IF({is_worst}=1,1,IF(AND({x}=1,{y}={y_b}),{t},IF(AND({y}=1,{x}={x_w}),1,"
    "({y}-{x}+SQRT(({x}-{y})^2+4*{t}))/2)))",
    "miss": "ABS({p}-{M})",
    "at_fault": "IF(OR({ready}=0,{verdict}=1),0,IF({miss}>{allowed_miss},1,0))",
}
_PER_GROUP = {
    "chosen": "IF(AND(SUM({all_is_best})=1,SUM({all_is_worst})=1),1,0)",
    "same": "SUMPRODUCT({all_is_best},{all_is_worst})",
    "swapped": "IF(AND(SUMPRODUCT({all_is_best},{all_typed_x})>1,"
    "SUMPRODUCT({all_is_best},{all_typed_y})=1,SUMPRODUCT({all_is_worst},{all_typed_y})>1,"
    "SUMPRODUCT({all_is_worst},{all_typed_x})=1),1,0)",
    "unanswered": 'COUNTIF({all_x_step},"<1")+COUNTIF({all_y_step},"<1")',
    "ready": "IF(AND({chosen}=1,{same}=0,{swapped}=0,{unanswered}=0),1,0)",
    "y_b": "MAX(1,SUMPRODUCT({all_is_best},{all_y}))",
    "x_w": "MAX(1,SUMPRODUCT({all_is_worst},{all_x}))",
    "m": "MIN({y_b},{x_w})",
    "M": "MAX({y_b},{x_w})",
    "epsilon": "MAX(({M}-{m})/2,{all_term})",
    "t": "MIN({m}+{epsilon},{all_ceiling})",
    "index": "MAX((2*{M}+1-SQRT(8*{M}+1))/2,IF(ROWS({all_p})>3,({M}-1)/2,0))",
    "ratio": 'IF({M}>1,{epsilon}/{index},IF(MAX({all_miss})=0,0,"infinite"))',
    "input_ratio": "IF({M}>1,MAX({all_miss})/({M}^2-{M}),{ratio})",
}
# These depend on the scale, the group's size and max_cr.
_RULES = ("threshold", "verdict", "allowed_miss", "output_threshold", "threshold_source")
# A fuzzy questionnaire only checks that a group is complete.
_COMPLETENESS = {"is_best", "is_worst", "typed_x", "typed_y", "x_step", "y_step"} | {
    "chosen",
    "same",
    "swapped",
    "unanswered",
    "ready",
}
_GROUP_NAMES = (*_PER_GROUP, *_RULES)


class Formula(str):
    """Other text stays text, even if it starts with =."""


Cell = tuple[int, int, str | float]  # row from 1, column from 0, content


def constants(
    scale: Scale, sizes: Sequence[int], settings: Settings, wording: Wording
) -> Iterator[Cell]:
    for column, key in enumerate(ENGLISH):
        yield _WORDING_ROW, column, wording.texts[key]
    for step, (choice, value) in enumerate(
        zip(wording.choices(scale, settings.judged_alternatives), scale.values, strict=True), 1
    ):
        row: list[str | float | None] = [choice, step, float(value)]
        if not scale.is_fuzzy:
            for size in sizes:
                row += thresholds_for(scale, value, size, settings.thresholds)
        for column, content in enumerate(row):
            yield step, column, "none" if content is None else content


class GroupFormulas:
    """One group's calculation. Its rows match the questionnaire's, with the group's on `best`."""

    def __init__(
        self,
        block: Block,
        scale: Scale,
        sizes: Sequence[int],
        max_cr: float | None,
        of_alternatives: bool,
    ) -> None:
        self._said = _SAID_OF_ALTERNATIVES if of_alternatives else _SAID
        self._block, self._is_fuzzy = block, scale.is_fuzzy
        self._rules = _rules(sizes.index(block.size), max_cr)

    def cells(self) -> Iterator[Cell]:
        block = self._block
        for formulas, heading, rows in (
            (_PER_GROUP | self._rules, block.above, [block.best]),
            (_PER_CRITERION, block.questions, block.criteria),
        ):
            for column, (name, formula) in enumerate(formulas.items()):
                if name in _COMPLETENESS or not self._is_fuzzy:
                    yield heading, column, name
                    for row in rows:
                        yield row, column, self._fill(formula, row, "", f"{SHEET}!")

    def shown(self, formula: str, row: int = 0) -> str:
        """A formula for the questionnaire sheet, in the same notation."""
        return self._fill(formula, row, f"{CALCULATION}!", "")

    def _fill(self, formula: str, row: int, calculation: str, form: str) -> Formula:
        block = self._block
        first, last = block.criteria[0], block.criteria[-1]
        cells = self._said | {
            "text": f"{form}${column_letters(layout.TEXT)}{row}",
            "best": _answer(form, block.best, layout.X),
            "worst": _answer(form, block.worst, layout.X),
            "x_cell": _answer(form, row, layout.X),
            "y_cell": _answer(form, row, layout.Y),
        }
        for column, name in enumerate(_GROUP_NAMES):
            cells[name] = f"{calculation}${column_letters(column)}${block.best}"
        for column, name in enumerate(_PER_CRITERION):
            letters = column_letters(column)
            cells[name] = f"{calculation}${letters}{row}"
            cells[f"all_{name}"] = f"{calculation}${letters}${first}:${letters}${last}"
        return Formula("=" + formula.format_map(cells))


def _answer(form: str, row: int, column: int) -> str:
    """Found from the locked cell beside it: a plain reference would follow a cut and paste."""
    return f"OFFSET({form}${column_letters(layout.TEXT)}${row},0,{column - layout.TEXT})"


def _rules(nth_size: int, max_cr: float | None) -> dict[str, str]:
    """The verdict is 1 for acceptable, 0 for unacceptable and -1 for none."""
    first = _FIRST_THRESHOLD + 3 * nth_size
    threshold, output_threshold, source = (
        f"INDEX(${column}$1:${column}${len(STEPS)},MATCH({{M}},{_VALUE_CELLS},0))"
        for column in map(column_letters, range(first, first + 3))
    )
    furthest_off = f"MAX({{all_miss}})-{_TINY}"
    if max_cr is None:
        fits = f"{{input_ratio}}<={{threshold}}+{_TINY}"
        one_a_bw = f"IF({{m}}={{M}},1,IF({{ratio}}<={{output_threshold}}+{_TINY},1,0))"
        verdict = (
            f"IF(ISNUMBER({{threshold}}),IF({fits},{one_a_bw},0),"
            f"IF(MAX({{all_miss}})<={_TINY},1,IF({{M}}>1,-1,0)))"
        )
        within = f"IF({fits},{furthest_off},({{threshold}}+{_TINY})*({{M}}^2-{{M}}))"
        allowed = f"IF(ISNUMBER({{threshold}}),{within},{furthest_off})"
    else:
        verdict = f"IF(ISNUMBER({{ratio}}),IF({{ratio}}<={max_cr:.15G}+{_TINY},1,0),0)"
        allowed = furthest_off
    return dict(zip(_RULES, (threshold, verdict, allowed, output_threshold, source), strict=True))
