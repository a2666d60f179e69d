"""Rows, columns or sheets that sum the experts up, and so are no expert themselves.

They are known by their values, in any language and layout. A name such as `Mean` only adds to that
evidence, and whoever could be a person counts.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import groupby, takewhile
from operator import attrgetter
from statistics import fmean, multimode

from bwmtree._errors import Findings
from bwmtree._summaries import (
    CHANCE_ANYWHERE,
    CHANCE_IF_LAST,
    EXTREMES,
    FEWEST_FOR_EXTREME,
    FIRST_NAMES,
    MODE,
    SPREADS,
    USUAL,
    Summary,
    decimals,
    rounding,
)
from bwmtree._text import as_number, name_key
from bwmtree.io._reading.evidence import middle_of
from bwmtree.io._reading.records import DASHES, Record, as_judgment, typed_number
from bwmtree.io._reading.sheets.cells import Value
from bwmtree.io._reading.study.summary_criteria import without_summary_criteria
from bwmtree.io._reading.words.lexicon import CORNERS, SUMMARIES, is_one_of, mentions

Cell = tuple[str | None, str, int]  # parent, criterion, and which of x, y and weight
_OTHERS = MODE | EXTREMES | SPREADS
_MOST_TO_SEARCH = 40  # experts among whom a summary in whole steps is looked for at any place
_WHOLE_STEPS = {form(step) for step in range(1, 10) for form in (float, str)} | DASHES
_Fit = Callable[[float, list[float]], bool]
_IN_WHOLE_STEPS: dict[str, _Fit] = {
    "rounded mean": lambda own, given: abs(fmean(given) - own) <= rounding(0),
    "rounded geometric mean": lambda own, given: (
        abs(USUAL["geometric mean"](given) - own) <= rounding(0)
    ),
    "least": lambda own, given: own == min(given),
    "greatest": lambda own, given: own == max(given),
    "mode": lambda own, given: given.count(own) > 1 and own in multimode(given),
}


class _Expert:
    def __init__(self, records: list[Record]) -> None:
        self.records, self.first = records, records[0]
        self.name = self.first.owner or ""

    @property
    def location(self) -> str:
        return self.first.sheet.location(self.first.at if self.first.expert else None)

    @cached_property
    def values(self) -> dict[Cell, float]:
        """As typed: a word list that reverses the scale reverses only a mean's whole numbers."""
        return {
            (r.parent and name_key(r.parent), name_key(r.criterion), i): number
            for r in self.records
            for i, value in enumerate((r.x, r.y, r.weight))
            if (number := _number(typed_number(value))) is not None
        }

    @cached_property
    def groups(self) -> set[str | None]:
        return {parent for parent, _, _ in self.values}

    @cached_property
    def named_kinds(self) -> dict[str, Summary]:
        """The summaries that its label names."""
        key = name_key(self.label or "")[:3]
        if is_one_of(self.label, "spread"):
            return {k: EXTREMES[k] for k in [FIRST_NAMES[key]]} if key in FIRST_NAMES else SPREADS
        is_total = is_one_of(self.label, "total")
        kinds = USUAL | MODE if self.label else {}
        return {kind: how for kind, how in kinds.items() if (kind == "total") == is_total}

    @property
    def has_first_name(self) -> bool:
        return name_key(self.label or "") in FIRST_NAMES

    @cached_property
    def label(self) -> str | None:
        """Its name or, in a row without one, the row's first cell, if that is a summary's."""
        texts: list[Value] = [self.name.rpartition(": ")[2]]
        if self.first.is_called_by_place:
            texts = self.first.line[:1]
        words = (str(text) for text in texts if isinstance(text, str))
        return next((t for t in words if is_one_of(t, *SUMMARIES) or mentions(t, "average")), None)

    @cached_property
    def is_in_whole_steps(self) -> bool:
        typed = {*map(attrgetter("x"), self.records), *map(attrgetter("y"), self.records)}
        return _WHOLE_STEPS.issuperset(map(_number, typed - _WHOLE_STEPS))

    @cached_property
    def has_ends(self) -> bool:
        """Whether its first group has a best and a worst."""
        return self.has_ends_in(self.first.parent)

    def has_ends_in(self, parent: str | None) -> bool:
        group = [r for r in self.records if r.parent == parent]
        if any(r.gaps for r in group) and not any(r.role for r in group):
            return False  # the online form asks for both outright
        vectors = [r.x for r in group], [r.y for r in group]
        is_end = [[v in DASHES or (as_judgment(v) or 2) < 1.1 for v in own] for own in vectors]
        return all(map(any, is_end)) or any(r.role or r.weight is not None for r in group)


@lru_cache(maxsize=1 << 12)
def _number(value: Value | None) -> float | None:
    if (number := as_number(value) if value is not None else None) is not None:
        return number
    judgment = as_judgment(value)
    return judgment and middle_of(judgment)


def without_summaries(records: list[Record], findings: Findings) -> list[Record]:
    records = without_summary_criteria(records, findings)
    experts = [_Expert(own) for own in _by_expert(records) if not all(r.is_blank for r in own)]
    _doubt_names(experts, findings)
    usual = [e for e in experts if not e.label and e.is_in_whole_steps and e.has_ends]
    people = (
        usual
        if len(usual) > 1
        else [e for e in experts if not e.label and (e.has_ends or e.first.weight)]
    )
    suspects = [e for e in experts if e.label or not e.is_in_whole_steps or not e.has_ends]
    if len(suspects) > len(usual) + 5:  # a panel that answers in fractions or in words
        suspects = [e for e in suspects if e.label or e in (experts[0], *experts[-3:])]
    searched = experts if len(experts) <= _MOST_TO_SEARCH else [experts[0], experts[-1]]
    # Of those who answer alike, one notice says enough.
    unlike = {frozenset(expert.values.items()): expert for expert in searched}
    left_out: list[_Expert] = []
    labelled = [expert for expert in experts if expert.label]
    for expert in dict.fromkeys([*suspects, *unlike.values()]):
        others = [other for other in people if other is not expert and other not in left_out]
        pools = _neighbours(expert, experts, others, has_company=bool(left_out))
        namesakes = [e for e in labelled if e.has_first_name and e not in (expert, *left_out)]
        pools += [[*others, namesake] for namesake in namesakes]
        if _is_summary(expert, others, pools, len(labelled) > 1, findings):
            left_out.append(expert)
    _doubt_whole_steps([e for e in usual if e not in left_out], set(unlike.values()), findings)
    dropped = {id(record) for expert in left_out for record in expert.records}
    return [record for record in records if id(record) not in dropped] if dropped else records


def _by_expert(records: list[Record]) -> list[list[Record]]:
    """A name that comes again for the same group, as `Mean` may under each table, is another's."""
    parts: dict[object, list[Record]] = defaultdict(list)
    for whose, own in groupby(records, attrgetter("sheet", "expert", "turn")):
        parts[whose].extend(own)
    found: dict[tuple[str, int], list[Record]] = defaultdict(list)
    times: Counter[object] = Counter()
    for part in parts.values():
        name = name_key(part[0].owner or "")
        first = name, part[0].parent, part[0].criterion
        found[name, times[first]] += part
        times[first] += 1
    return list(found.values())


def _neighbours(
    expert: _Expert, everyone: list[_Expert], people: list[_Expert], *, has_company: bool
) -> list[list[_Expert]]:
    """Those whom a subtotal would sum up: its sheet's people, and those just above or below it."""
    at, counting = everyone.index(expert), set(people)
    beside = [other for other in people if other.first.sheet is expert.first.sheet]
    above, below = (
        list(takewhile(counting.__contains__, side))
        for side in (everyone[:at][::-1], everyone[at + 1 :])
    )
    if expert.is_in_whole_steps and not expert.label:
        return [beside, above] if has_company and not below else [beside]
    return [beside, above, below]


def _doubt_names(experts: list[_Expert], findings: Findings) -> None:
    corners = [next((e for e in experts if is_one_of(e.name, kind)), None) for kind in CORNERS]
    low, middle, high = corners
    if low and middle and high and low.values.keys() == high.values.keys() == middle.values.keys():
        is_rising = all(
            value <= middle.values[c] <= high.values[c] for c, value in low.values.items()
        )
        if is_rising and low.values != high.values:
            findings.problem(
                low.first.sheet.location(low.first.at),
                f"'{low.name}', '{middle.name}' and '{high.name}' look like the corners of fuzzy "
                "judgments, and not like three experts. Put each in one cell, as (1; 2; 3).",
            )
    for expert in (e for e in experts if is_one_of(e.name.rpartition(": ")[2], "example")):
        message = f"'{expert.name}' may be a worked example, but was taken for an expert."
        findings.notice("may_be_summary", expert.first.sheet.location(), message)


def _is_summary(
    expert: _Expert,
    others: list[_Expert],
    pools: list[list[_Expert]],
    has_company: bool,
    findings: Findings,
) -> bool:
    """`has_company`: another is named like a summary too."""
    if not others:
        return False
    name, is_person = expert.label or expert.name, _could_be_a_person(expert, others)
    kind = next(
        filter(None, (_sums_up(expert, pool, is_person) for pool in (others, *pools))), None
    )
    has_twin = kind and any(other.values == expert.values for other in others)
    if (
        kind
        and not has_twin
        and not all(map(expert.has_ends_in, {r.parent for r in expert.records}))
    ):
        is_person = False
    is_named = kind in expert.named_kinds
    if expert.has_first_name:
        is_named &= has_company or len(others) >= FEWEST_FOR_EXTREME
    if is_named or (not is_person and (kind or (expert.label and not expert.has_first_name))):
        what = (
            f"the {kind} of the experts' answers" if kind else "a summary, and no possible answer"
        )
        message = f"'{name}' is {what}, so not counted as an expert."
        findings.notice("total_row", expert.location, message)
        return True
    why = None
    if kind or expert.label:
        why = f"gave the {kind} of the others' answers" if kind else "is named like a summary"
        why += ", but a person could have answered so, and"
    elif not is_person and expert.has_ends and all(other.is_in_whole_steps for other in others):
        why = "has decimals, as a mean has, where others gave whole steps. It"
    if why:
        _doubt(expert, why, findings)
    return False


def _doubt(expert: _Expert, why: str, findings: Findings) -> None:
    advice = f"If it is a summary, add '{expert.name}' to the option exclude."
    message = f"'{expert.label or expert.name}' {why} was taken for an expert. {advice}"
    if not any(n.location == expert.location and advice in n.message for n in findings.notices):
        findings.notice("may_be_summary", expert.location, message)


def _doubt_whole_steps(people: list[_Expert], searched: set[_Expert], findings: Findings) -> None:
    """In a panel that agrees, people often give the rounded mean. So it must be unlikely too."""
    is_at_end = True  # with only summaries after it
    for at, expert in reversed([*enumerate(people)] if len(people) > 2 else []):
        pools = [people[:at] + people[at + 1 :]] if is_at_end or expert in searched else []
        if is_at_end:  # those just above it may be summaries too
            pools += [people[:end] for end in range(max(at - len(_IN_WHOLE_STEPS), 2), at + 1)]
        limit = CHANCE_IF_LAST if is_at_end else CHANCE_ANYWHERE
        kinds = (
            kind
            for pool in reversed(pools)
            for kind, fits in _IN_WHOLE_STEPS.items()
            if _chance(expert, pool, fits) <= limit
            and not (kind in EXTREMES and any(other.values == expert.values for other in pool))
        )
        if kind := next(kinds, None):
            why = f"gave the {kind} of the others' answers, as a person could, and"
            _doubt(expert, why, findings)
        is_at_end &= kind is not None


def _chance(expert: _Expert, pool: list[_Expert], fits: _Fit) -> float:
    """That another of the pool would give just these values; 1 unless they all fit."""
    chance = 1.0
    for cell, value in expert.values.items():
        given = [other.values[cell] for other in pool if cell in other.values]
        if not (given and fits(value, given)):
            return 1.0
        chance *= (given.count(value) + 1) / (len(given) + 1)
    return chance


def _could_be_a_person(expert: _Expert, others: Sequence[_Expert]) -> bool:
    """Whether it has a best and a worst, and values of the kind that the others give."""
    if expert.first.weight is not None:
        return True
    if expert.is_in_whole_steps or not expert.has_ends:
        return expert.has_ends
    given = {value for other in others for value in other.values.values()}
    odd = {v for v in expert.values.values() if v not in given and (v % 1 or not 1 <= v <= 9)}
    has_halves = any(value % 1 for value in given)
    return not odd or (has_halves and all(2 * value % 1 == 0 for value in odd))


def _sums_up(expert: _Expert, pool: Sequence[_Expert], is_person: bool) -> str | None:
    """Which summary of the pool its values are, to the digits that they show."""
    if len(pool) < 2 or len(expert.values) < 2:
        return None
    digits = max(map(decimals, expert.values.values()))
    # A name lowers the bar only for the summary that it names, so that one is tried first.
    kinds = expert.named_kinds | (USUAL if is_person else USUAL | _OTHERS)

    def fits(kind: str, cell: Cell, value: float) -> bool:
        summary = kinds[kind]
        slack = rounding(digits) if digits or kind in expert.named_kinds else 1e-9
        given = [other.values[cell] for other in pool if cell in other.values]
        # A spreadsheet passes over a skipped self-comparison, and a person may count it as 1.
        asked = sum(cell[0] in other.groups for other in pool)
        both = (given, given + [1.0] * (asked - len(given)))
        return any(
            abs((summary(own) if own[1:] else own[0]) - value) <= slack for own in both if own
        )

    repeated = [other for other in pool if expert.values.items() <= other.values.items()]
    if repeated:
        # A median can repeat an expert. So can half an answer, and so do all who agree.
        is_named = name_key(expert.label or "") in ("median", "mode")
        is_whole = any(other.values == expert.values for other in repeated)
        may_be_median = is_whole and is_person and not expert.label and len(pool) > 2
        if len(repeated) == len(pool) or not (is_named or may_be_median):
            return None
    cells = expert.values.items()
    return next((kind for kind in kinds if all(fits(kind, *cell) for cell in cells)), None)
