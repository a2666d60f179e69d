"""Large studies, each run as a whole process from a workbook."""

import tempfile
from pathlib import Path

from benchmarks.measure import Work, process_peak_bytes, python, seconds
from benchmarks.rows import Rows, longer, memory
from benchmarks.workloads import survey_workbook


def _bwmtree(*arguments: object) -> Work:
    return python("-m", "bwmtree", *arguments)


def survey() -> Rows:
    load = "import openpyxl, sys; openpyxl.load_workbook(sys.argv[1])"
    with tempfile.TemporaryDirectory() as folder:
        large, small = (survey_workbook(Path(folder, f"{n}.xlsx"), n) for n in (200, 20))
        ours, fewer, theirs = seconds(
            *(python("-m", "bwmtree", "solve", path, "--json") for path in (large, small)),
            python("-c", load, large),
        )
        size = process_peak_bytes("-m", "bwmtree", "solve", large, "--json")
    work = "500 leaves × 200 experts, .xlsx to `--json`, whole process"
    yield longer(work, "openpyxl's `load_workbook`", ours, theirs, 2)
    yield longer("The same", "20 experts", ours, fewer, 12)
    if size:
        yield memory("Its memory", size, 1000)


def growth() -> Rows:
    with tempfile.TemporaryDirectory() as folder:

        def analyze(experts: int, leaves: int) -> Work:
            study = survey_workbook(Path(folder, f"{experts}-{leaves}.xlsx"), experts, leaves)
            return _bwmtree("analyze", study, "--draws", 10)

        times = seconds(analyze(4000, 30), analyze(400, 30), rounds=3)
        yield longer("`analyze --draws 10`, 30 leaves × 4,000 experts", "400 experts", *times, 12)
        times = seconds(analyze(5, 2000), analyze(5, 500), rounds=3)
        yield longer("The same, 2,000 leaves × 5 experts", "500 leaves", *times, 16)


def outputs() -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        workbook, report = Path(folder, "r.xlsx"), Path(folder, "r.html")
        study = survey_workbook(Path(folder, "300.xlsx"), 200, 300)
        times = seconds(
            _bwmtree("solve", study, "--out", workbook),
            _bwmtree("solve", study, "--json"),
            rounds=3,
        )
        yield longer("300 leaves × 200 experts, `solve --out r.xlsx`", "`--json`", *times, 4)
        if size := process_peak_bytes("-m", "bwmtree", "solve", study, "--out", report):
            yield memory("The memory for that study's HTML report", size, 400)
        study = survey_workbook(Path(folder, "500.xlsx"), 200)
        times = seconds(
            _bwmtree("analyze", study, "--out", report),
            _bwmtree("solve", study, "--json"),
            rounds=3,
        )
        yield longer(
            "500 leaves × 200 experts, `analyze` with a report", "`solve --json`", *times, 8
        )


def word() -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        study = survey_workbook(Path(folder, "140.xlsx"), 140, 40)
        paper, report = (
            _bwmtree("analyze", study, "--out", Path(folder, name)) for name in ("r.docx", "r.html")
        )
        times = seconds(paper, report, rounds=3)
    yield longer("40 leaves × 140 experts, `analyze --out r.docx`", "the HTML report", *times, 3)
