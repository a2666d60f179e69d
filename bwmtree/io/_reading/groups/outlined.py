"""With the researcher's outline, names settle where a group ends and what it stands under."""

import difflib
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache

from bwmtree._errors import Findings
from bwmtree._text import did_you_mean, name_key, quoted, signs_of
from bwmtree.io._reading.groups.part import Part
from bwmtree.io._reading.records import Record
from bwmtree.io._reading.words.lexicon import is_one_of
from bwmtree.io._reading.words.mentions import names_in

_CODE_AND_NAME = re.compile(r"(\S*\d\S*?|[A-Z]{1,4})(?:\s*[:.)–—-])?\s+(.+)|(.+) \((\S+)\)")
_MISSPELT = 0.84  # how alike two spellings of one name are


class Tree:
    def __init__(
        self, goal: str, groups: Mapping[str, Sequence[str]], labels: Mapping[str, str]
    ) -> None:
        self.goal, self.groups, self.labels = goal, groups, labels
        self._parents = defaultdict(list)
        for parent, criteria in groups.items():
            for name in criteria:
                self._parents[name].append(parent)
        forms = defaultdict(set)
        for name in self._parents:
            for form in (*_forms(name), *_forms(labels.get(name, name))):
                forms[form].add(name)
        self._forms = {form: own.pop() for form, own in forms.items() if len(own) == 1}
        self._forms |= {name: name for name in self._parents}
        self._by_signs = {signs_of(form): name for form, name in self._forms.items()}
        self._by_words: dict[str, set[str]] = defaultdict(set)
        for form, name in self._forms.items():
            self._by_words[_without_filler(form)].add(name)
        self.match = cache(self._match)

    def _match(self, typed: str) -> str | None:
        """The criterion that a name means: by its code or its label, or nearly as it is spelt."""
        if typed in self._forms:
            return self._forms[typed]
        keys = [signs_of(form) for form in _forms(typed)]
        if exact := [self._by_signs[key] for key in keys if key in self._by_signs]:
            return exact[0]
        if len(same := self._by_words.get(_without_filler(typed), ())) == 1:
            return next(iter(same))
        numbers = re.findall(r"\d+", keys[0])
        alike = (key for key in self._by_signs if re.findall(r"\d+", key) == numbers)
        near = difflib.get_close_matches(keys[0], alike, 2, _MISSPELT)
        return self._by_signs[near[0]] if len({self._by_signs[k] for k in near}) == 1 else None

    def mentioned(self, heading: str) -> tuple[str, str] | None:
        """The criterion that a question asks about, and the words that name it there."""
        found = {self._forms[form]: form for form in names_in(heading, tuple(self._forms))}
        above = {parent for name in found for parent in self._parents[name]}
        own = [item for item in found.items() if item[0] not in above]
        return max(own, key=lambda item: name_key(heading).rfind(name_key(item[1])), default=None)

    def place(self, part: Part, findings: Findings) -> None:
        """Gives its records the outline's names and parents."""
        for typed in part.criteria:
            if self.match(typed) is None:
                first = next(record for record in part.records if record.criterion == typed)
                findings.problem(
                    first.sheet.location(first.at),
                    f"'{typed}' is not in the outline.{did_you_mean(typed, self._parents)} Spell "
                    "it alike in both, or add it to the outline.",
                )
        names = [self.match(record.criterion) or record.criterion for record in part.records]
        part.records = [
            record._replace(
                criterion=name,
                parent=self._parent(record, names[max(i - 2, 0) : i + 3], name),
                label=record.label or self.labels.get(name),
            )
            for i, (record, name) in enumerate(zip(part.records, names, strict=True))
        ]
        part.is_placed = True

    def _parent(self, record: Record, neighbours: list[str], name: str) -> str | None:
        """A criterion with several parents is under the one stated, or else with its neighbours."""
        parents = self._parents.get(name, [])
        if len(parents) < 2:
            return next(iter(parents), None)
        if record.parent and (stated := self.match(record.parent)) in parents:
            return stated
        votes = Counter(p for other in neighbours for p in self._parents.get(other, ()))
        return max(parents, key=votes.__getitem__)

    def check_all_judged(self, records: Sequence[Record], findings: Findings) -> None:
        found = {(record.parent, record.criterion) for record in records}
        for parent, criteria in self.groups.items():
            if missing := [name for name in criteria if (parent, name) not in found]:
                findings.problem(
                    None,
                    f"the outline has {quoted(missing)} under '{parent}', but no judgments on "
                    "that were found. Spell it alike in both, or take it out of the outline.",
                )


def _without_filler(name: str) -> str:
    """`Economic barriers` may be typed as `Economic`."""
    *words, last = name.split() or [""]
    return signs_of(
        " ".join(words) if words and len(last) > 3 and is_one_of(last, "filler") else name
    )


def _forms(name: str) -> list[str]:
    """`C1 Cost` and `Cost (C1)` may also be typed as `C1` or as `Cost`."""
    parts = _CODE_AND_NAME.fullmatch(name.strip())
    return [name, *filter(None, parts.groups() if parts else ())]
