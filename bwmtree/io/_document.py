"""Everything there is to write about a result, with or without its analysis."""

from dataclasses import dataclass

from bwmtree.hierarchy._analysis import Analysis, AnalysisTables
from bwmtree.hierarchy._result import Result
from bwmtree.hierarchy._tables import Tables
from bwmtree.io import _prose
from bwmtree.io._analysis_sections import analysis_sections
from bwmtree.io._result_sections import result_sections
from bwmtree.io._sections import Section


@dataclass(frozen=True)
class Document:
    result: Result
    analysis: Analysis | None = None

    @property
    def tables(self) -> Tables:
        return self.result._tables

    @property
    def analyses(self) -> AnalysisTables | None:
        return self.analysis._analyses if self.analysis else None

    @property
    def title(self) -> str:
        return self.tables.outcome.study.goal

    def findings(self) -> list[str]:
        return _prose.findings(self.tables, self.analyses)

    def methods(self) -> str:
        return _prose.methods(self.tables, self.analyses)

    def sections(self) -> list[Section]:
        *result, notices = result_sections(self.tables)
        return [*result, *(analysis_sections(self.analyses) if self.analyses else ()), notices]

    def filled_sections(self) -> list[Section]:
        """For a page: no empty table and no empty column."""
        return [section.trimmed() for section in self.sections() if section.table.rows]
