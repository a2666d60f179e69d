import os
import shutil
import stat
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest

import bwmtree
from bwmtree.io._reading.sheets.files import MemoryFile
from tests.samples import HEADER, LAYOUTS, edit, save

LONG = LAYOUTS / "long.csv"
FROZEN = Path(__file__).parents[1] / "frozen"
SAVING = Path(__file__).parents[1] / "data/saving"  # invented
KEPT = Path("bwmtree-kept")
ANSWERS = [HEADER, ["G", "A", 1, 2], ["G", "B", 2, 1]]


@pytest.fixture
def files(cli):
    """Copies the invented files to where `cli` runs."""
    shutil.copytree(SAVING, ".", dirs_exist_ok=True)
    shutil.copyfile(FROZEN / "format1-results.xlsx", "released_results.xlsx")
    Path("o.txt").write_text("X\nY\n")


def on_disk(folder=Path()):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def type_into(path):
    if path.suffix == ".xlsx":
        edit(path, lambda sheet: sheet.append(["Chen", "Cost", 1, 8]))
    else:
        path.write_bytes(path.read_bytes() + b"Chen,Cost,1,8\r\n")
    return path.read_bytes()


@pytest.mark.parametrize("name", ["r.csv", "r.svg"])
def test_a_file_that_was_not_named_is_kept_too(cli, name):
    mine = Path(name).with_stem("r-hierarchy")
    mine.write_bytes(b"my own")
    code, _, err = cli("solve", LONG, "--out", name)
    assert code == 0 and f"kept as {KEPT / mine}" in err
    assert on_disk(KEPT) == {KEPT / mine: b"my own"}


def test_every_table_is_known_again_and_outdated_ones_go(cli):
    cli(
        "analyze", FROZEN / "format1-results.xlsx", "--max-cr", 0.05, "--draws", 5, "--out", "r.csv"
    )
    assert Path("r-repairs.csv").exists() and Path("r-wins.csv").exists()
    Path("r-crossings.csv").write_text("my own notes")
    _, _, err = cli("solve", LONG, "--out", "r.csv")
    written = {line.removeprefix("Wrote ") for line in err.splitlines() if line.startswith("Wrote")}
    assert {path.name for path in Path().iterdir()} == written | {"r-crossings.csv", KEPT.name}


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("solve study.csv", "lost_results_with_new_expert.xlsx"),
        ("solve study.csv", "released_results.xlsx"),
        ("solve study.csv", "lost_corrected_map.xlsx"),
        ("map untitled_matrices.csv", "lost_corrected_map.xlsx"),
        ("map study.csv", "released_map.csv"),
        ("template o.txt", "released_blank.xlsx"),
        ("template o.txt", "released_results.xlsx"),
        ("solve study.csv", "lost_colleague.csv"),
        ("solve study.csv", "lost_words.csv"),
        ("solve study.csv", "released_input.xlsx"),
    ],
)
def test_a_file_that_would_change_is_kept_first(cli, files, command, name):
    before = Path(name).read_bytes()
    code, _, err = cli(*command.split(), "--out", name)
    assert code == 0 and f"kept as {KEPT / name}" in err and Path(name).read_bytes() != before
    assert "kept as" not in cli(*command.split(), "--out", name)[2]
    assert on_disk(KEPT) == {KEPT / name: before}


@pytest.mark.parametrize("name", ["lost_colleague.csv", "released_input.xlsx"])
def test_python_warns_of_a_kept_file(files, name):
    before = Path(name).read_bytes()
    with pytest.warns(UserWarning, match=f"kept as bwmtree-kept.{name}") as caught:
        assert bwmtree.write(bwmtree.read(LONG), name) == [Path(name)]
    assert on_disk(KEPT) == {KEPT / name: before} and caught[0].filename == __file__


@pytest.mark.parametrize("name", ["r.xlsx", "r.csv", "r.json", "r.tex"])
def test_each_earlier_version_is_kept_once(cli, name):
    path, versions = Path(name), []
    for model in ("linear", "nonlinear") * 2:
        assert cli("solve", LONG, "--model", model, "--out", path)[0] == 0
        versions.append(path.read_bytes())
    kept = on_disk(KEPT)
    assert [kept[KEPT / name], kept[KEPT / path.with_stem("r-2")]] == versions[:2]
    assert KEPT / path.with_stem("r-3") not in kept


def test_a_rerun_in_another_process_writes_the_same_bytes(files):
    kinds = ("xlsx", "docx", "html", "md", "tex", "json", "csv", "png", "svg", "pdf")
    commands = [
        ["solve", "study.csv", *(f"--out=out/r.{kind}" for kind in kinds)],
        ["analyze", "released_results.xlsx", "--draws=5", "--out=out/analysis.xlsx"],
        ["template", "o.txt", "--out=out/questionnaire.xlsx"],
        ["template", "o.txt", "--xlsform", "--out=out/form.xlsx"],
        ["map", "study.csv", "--out=out/map.xlsx"],
    ]
    script = f"from bwmtree.cli._main import main\nfor own in {commands}: assert main(own) == 0"
    runs = []
    for seed in "12":
        time.sleep(2 * len(runs))  # a zip archive tells the time to two seconds
        added = {"PYTHONHASHSEED": seed, "PYTHONPATH": str(Path(bwmtree.__file__).parents[1])}
        subprocess.run([sys.executable, "-c", script], env=os.environ | added, check=True)
        runs.append(on_disk(Path("out")))
    assert [path for path, data in runs[1].items() if runs[0].get(path) != data] == []
    for name in ("out/r.xlsx", "out/r.docx"):
        with zipfile.ZipFile(name) as archive:
            assert archive.comment == b""


@pytest.mark.parametrize("step", ["write_bytes", "replace"])
def test_several_files_change_together_or_not_at_all(cli, monkeypatch, step):
    cli("solve", LONG, "--max-cr", 0.01, "--out", "r.csv")
    Path("r-hierarchy.csv").unlink()
    before, calls, real = on_disk(), [], getattr(Path, step)

    def failing_at_the_fourth(*arguments):
        calls.append(arguments)
        if len(calls) == 4:
            raise OSError(28, "No space left on device")
        return real(*arguments)

    monkeypatch.setattr(Path, step, failing_at_the_fourth)
    code, _, err = cli("solve", LONG, "--model", "linear", "--out", "r.csv")
    assert code == 2 and "No space left" in err
    assert {path: data for path, data in on_disk().items() if path.parent != KEPT} == before


def test_an_outdated_table_that_was_edited_is_kept(cli):
    cli("solve", LONG, "--max-cr", 0.01, "--out", "r.csv")
    edited = type_into(Path("r-repairs.csv"))
    cli("solve", save(Path("s.csv"), ANSWERS), "--out", "r.csv")
    assert on_disk(KEPT)[KEPT / "r-repairs.csv"] == edited and not Path("r-repairs.csv").exists()


def test_a_returned_questionnaire_is_refused_before_anything_is_written(cli, files):
    names = ["returned.xlsx", "renamed.xlsx"]
    for name in names:
        shutil.copyfile(FROZEN / "format1-questionnaire-E1.xlsx", name)
    edit(Path("renamed.xlsx"), lambda sheet: setattr(sheet, "title", "Mine"))
    before = on_disk()
    for name in names:
        for command in ("solve study.csv --out first.md", "map study.csv", "template o.txt"):
            code, _, err = cli(*command.split(), "--out", name)
            assert code == 2 and f"{name}: this questionnaire may hold answers" in err
    assert on_disk() == before


def test_so_is_one_that_was_returned_as_csv(cli, libreoffice):
    (path,) = libreoffice("csv", FROZEN / "format1-questionnaire-E1.xlsx")
    assert "may hold answers" in cli("solve", LONG, "--out", path)[2]


@pytest.mark.parametrize(
    "command",
    [
        "map untitled_matrices.csv --words lost_words.csv --out lost_words.csv",
        "map untitled_matrices.csv --map released_map.csv --out released_map.csv",
        "map released_results.xlsx --out sub/../released_results.xlsx",
        "solve untitled_matrices.csv --map released_map.csv --out link.csv",
        "solve released_results.xlsx --out released_results.xlsx",
        "solve sub --out sub/s.csv",
        "template released_input.xlsx --out released_input.xlsx",
    ],
)
def test_no_command_replaces_its_own_input(cli, files, command):
    Path("sub").mkdir()
    save(Path("sub/s.csv"), ANSWERS)
    os.link("released_map.csv", "link.csv")
    before = on_disk()
    code, _, err = cli(*command.split())
    assert code == 2 and "is an input" in err and on_disk() == before


def test_the_demo_writes_nothing_if_one_file_is_refused(cli):
    shutil.copyfile(FROZEN / "format1-questionnaire-E1.xlsx", "results.xlsx")
    assert cli("demo", "--out", ".")[0] == 2 and list(on_disk()) == [Path("results.xlsx")]


def test_a_kept_file_is_an_expert_only_when_named_alone(cli):
    kept = "in" / KEPT / "old.csv"
    kept.parent.mkdir(parents=True)
    Path("in/new").mkdir()
    save(kept, ANSWERS)
    save(Path("in/new/E1.csv"), [HEADER, ["G", "A", 1, 3], ["G", "B", 3, 1]])
    uploads = [MemoryFile(path.as_posix(), data, True) for path, data in on_disk().items()]
    # The second and third are what a shell makes of patterns.
    for sources in ("in/*/*.csv", [*Path("in").glob("*")], [*Path("in").glob("*/*")], uploads):
        result = bwmtree.read(sources).solve()
        assert result.ranking.weight.tolist() == pytest.approx([3 / 4, 1 / 4])
        assert any("kept from an earlier run" in notice.message for notice in result.notices)
    assert bwmtree.read(kept).solve().ranking.weight.tolist() == pytest.approx([2 / 3, 1 / 3])


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_permissions_are_kept_and_respected(cli):
    path = Path("r.json")
    path.touch(0o600)
    assert cli("solve", LONG, "--out", path)[0] == 0 and stat.S_IMODE(path.stat().st_mode) == 0o600
    path.chmod(0o400)
    assert "read-only" in cli("solve", LONG, "--out", path)[2]


@pytest.mark.parametrize("name", ["paper.pdf", "notes.html", "photo.png", "drawing.svg", "a.docx"])
def test_someones_own_document_or_picture_is_kept(cli, name):
    Path(name).write_bytes(b"A year of work")
    for _ in range(2):
        assert cli("solve", LAYOUTS / "long.csv", "--out", name)[0] == 0
    assert [path.read_bytes() for path in Path("bwmtree-kept").iterdir()] == [b"A year of work"]
