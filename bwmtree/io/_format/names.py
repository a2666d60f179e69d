"""The format's version, the names of its sheets, and how its text is kept from being run."""

import os
import re
from pathlib import Path

FORMATS = (1, 2, 3, 4)  # all are read, and the last is written
JUDGMENTS, SETTINGS, EXPERTS, ALTERNATIVES = "Judgments", "Settings", "Experts", "Alternatives"
DECISIONS, DECISION_COLUMNS = "Decisions", ("key", "value")
LEFT_OUT = "left_out_"  # begins the rows of Settings that count the responses not in the workbook
MAP, WORDS = "Map", "Words"
DRAFT_KEY = "About this map"  # the sheet that marks a workbook as a drafted map
# Spreadsheets run a CSV field that starts like this, so it is written behind an apostrophe.
FORMULA_LIKE = re.compile(r"'*[=+\-@\t\r]")

PathLike = str | os.PathLike[str]


def as_path(path: PathLike) -> Path:
    """With ~ for the home folder, which Windows shells leave as it is."""
    return Path(os.path.expanduser(path))  # noqa: PTH111 - Path.expanduser raises on ~$lock.xlsx


DEMO_FILE = "buildings.csv"
DEMO_CREDIT = (
    "The study is Gupta, Anand and Gupta's (2017). Its judgments were recovered from the "
    "results published by Ratandhara and Kumar (arXiv 2508.06048)."
)
