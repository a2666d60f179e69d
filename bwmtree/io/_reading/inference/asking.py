"""What the files of one study share while they are read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from bwmtree._decisions import Decisions
from bwmtree._errors import Choice, Findings
from bwmtree.io._reading.groups.outlined import Tree
from bwmtree.io._reading.inference.runs import Vector


@dataclass
class Asking:
    decisions: Decisions = field(default_factory=Decisions)
    tree: Tree | None = None
    # By two labels that the researcher was asked about: the one of best-to-others, if known yet.
    labels: dict[frozenset[str], str | None] = field(default_factory=dict)

    def ask(
        self,
        findings: Findings,
        code: str,
        at: Vector,
        text: str,
        key: str,
        answers: Mapping[str, str],
        others: Sequence[Choice] = (),
    ) -> str | None:
        location = at.run.view.sheet.location(at.start)
        return self.decisions.ask(findings, code, location, text, key, answers, others)
