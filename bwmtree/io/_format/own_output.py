"""How bwmtree's own output is known, so that it is never read as answers nor taken for them."""

import codecs
import re
import zlib
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from bwmtree.io._format.names import JUDGMENTS
from bwmtree.io._format.questionnaire_layout import SIGNATURE

KEPT = "bwmtree-kept"  # the subfolder for files that were replaced

_SCENARIOS = 'criterion,.* weight"?,.* rank"?'
# Each table's title, and the header of its CSV file.
TABLES = {
    "Ranking": "rank,criterion,label,weight,lower,upper",
    "Panel": "expert,source,segment,weight,groups_answered,groups_used",
    "Hierarchy": "category,category_weight,criterion,label,local,global,rank,.*,greatest_cr",
    "Intervals": "parent,criterion,local,local_lower,.*,global_upper",
    "Fuzzy weights": "parent,criterion,low,middle,high",
    "By method": "alternative,weighted sum score,.* rank",
    "Consistency": "parent,expert,best,worst,epsilon,.*,(ordinal_ratio|unacceptable_answers|r_hat)",
    "By expert": "parent,expert,criterion,local,global",
    "Repairs": "parent,expert,at_fault,criterion,.*,location,message",
    "Scores": "rank,alternative,score,lower,upper",
    "Wins": "above,below,lead,least_lead,certain",
    "Confidence": "criterion,weight,lower,upper",
    "Category confidence": "criterion,weight,lower,upper",
    "Local confidence": "parent,criterion,weight,lower,upper",
    "Pair confidence": "above,below,confidence",
    "Score confidence": "alternative,score,lower,upper",
    "Win confidence": "above,below,confidence",
    "Experts' spread": "criterion,experts,least,.*,greatest",
    "By segment": "segment,criterion,weight,lower,upper,rank",
    "Segment differences": "criterion,higher_in,lower_in,confidence(,corrected_confidence)?",
    "Rank bounds": "criterion,rank,best_rank,worst_rank",
    "Unsettled pairs": "above,below,above_rank,below_rank,least_lead",
    "Sweep weights": r"criterion(,[\d.]+ weight)+",
    "Sweep ranks": r"criterion(,[\d.]+ rank)+",
    "Crossings": "local_weight,rising,falling",
    "Rank frequencies": r"criterion(,rank_\d+)+",
    "By model": _SCENARIOS,
    "By scale": _SCENARIOS,
    "By aggregation": _SCENARIOS,
    "Stability": "analysis,case,first,.*greatest_move",
    "Scores by case": 'analysis,case,.* score"?',
    "Sweep scores": 'local_weight,.* score"?',
    "Alternative rank frequencies": r"alternative(,rank_\d+)+",
    "Without each expert": f"{_SCENARIOS}|criterion,rank,.*,greatest_weight",
    "Notices": "code,message,location",
}
ABOUT = "About"
FIGURES = (
    "ranking",
    "hierarchy",
    "consistency",
    "rank-frequencies",
    "sweep",
    "sweep-scores",
    "confidence",
    "credal-ranking",
    "credal-alternatives",
    "experts",
    "segments",
)
_MOST_BYTES = 1 << 20
_UNREADABLE = (BadZipFile, KeyError, RuntimeError, zlib.error)
_SAVED_AS_TEXT = re.compile(rf'^\W*{SIGNATURE}"?[,;\t]', re.MULTILINE)


def slug(title: str) -> str:
    return title.lower().replace(" ", "-").replace("'", "")


def figure_mark(name: str) -> str:
    """Stands in a figure's file as its creator."""
    return f"bwmtree figure: {name}."


def is_results(sheets: Collection[str]) -> bool:
    return all(name in sheets for name in ("Ranking", "Hierarchy", JUDGMENTS))


def is_returned_questionnaire(path: Path) -> bool:
    """Whether it is a questionnaire that another program has saved, and so may hold answers."""
    if path.suffix.lower() == ".csv":
        with path.open(encoding="utf-8", errors="replace") as file:
            return bool(_SAVED_AS_TEXT.search(file.read(_MOST_BYTES)))
    with suppress(*_UNREADABLE), ZipFile(path) as archive:
        index = archive.read("xl/workbook.xml")
        # XlsxWriter's mark, which every program that saves the file again replaces.
        if b'lastEdited="4"' not in index or b"fullCalcOnLoad" not in index:
            return any(f">{SIGNATURE}<".encode() in archive.read(own) for own in archive.namelist())
    return False


def own_parts(path: Path) -> set[str]:
    """The slugs of the tables or figures that a file could be, as bwmtree writes them."""
    with suppress(OSError), path.open("rb") as file:
        if path.suffix.lower() != ".csv":
            data = file.read()
            return {name for name in FIGURES if figure_mark(name).encode() in data}
        return csv_parts(file.read(_MOST_BYTES))
    return set()


def csv_parts(data: bytes) -> set[str]:
    if not data.startswith(codecs.BOM_UTF8):
        return set()
    header = data[:_MOST_BYTES].partition(b"\n")[0].decode("utf-8-sig", "replace").rstrip("\r")
    return {slug(title) for title, own in TABLES.items() if re.fullmatch(own, header)}
