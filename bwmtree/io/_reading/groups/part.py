"""Answers on one group of criteria, or a table of them with its own parents."""

from dataclasses import dataclass, field
from functools import cached_property

from bwmtree.io._reading.records import Record


@dataclass(eq=False)
class Part:
    records: list[Record]
    titles: list[str] = field(default_factory=list)  # the nearest first
    is_placed: bool = False  # a column gives its parents, so nothing is to be found or asked

    @cached_property
    def criteria(self) -> list[str]:
        return list(dict.fromkeys(record.criterion for record in self.records))

    @property
    def parent(self) -> str | None:
        return self.records[0].parent

    @property
    def location(self) -> str:
        return self.records[0].sheet.location(self.records[0].at)

    def put_under(self, parent: str | None) -> None:
        if parent != self.parent:
            self.records = [record._replace(parent=parent) for record in self.records]
