import io
import unicodedata
import zipfile

import pytest

from bwmtree._errors import Findings
from bwmtree.app._uploads import with_uploads
from bwmtree.app._workspace import Reading
from bwmtree.io._reading.sheets.files import MemoryFile
from tests.samples import LAYOUTS


def packed(names, archive="z.zip"):
    """zipfile writes no names in bytes that are not marked as UTF-8, so they are swapped in."""
    stand_ins = {chr(65 + number) * len(name): name for number, name in enumerate(names)}
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as zipped:
        for stand_in in stand_ins:
            zipped.writestr(stand_in, "")
    data = stream.getvalue()
    for stand_in, name in stand_ins.items():
        data = data.replace(stand_in.encode(), name)
    return MemoryFile(archive, data)


def unpacked(*uploads):
    findings = Findings()
    files = with_uploads([], uploads, findings)
    assert not findings.problems
    return {file.name for file in files}, [notice.code for notice in findings.notices]


def test_names_in_no_stated_encoding_get_a_notice():
    assert unpacked(packed(["Jürgen.xlsx".encode("cp437")])) == (
        {"z/Jürgen.xlsx"},
        ["encoding_assumed"],
    )


def test_names_are_composed_and_the_archives_folder_stands_once():
    names = ["opiniões/", "opiniões/João.csv", "__MACOSX/opiniões/._João.csv", "opiniões.zip"]
    *members, archive = (unicodedata.normalize("NFD", name) for name in names)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as zipped:
        for name in members:
            zipped.writestr(name, "")
    upload = MemoryFile(archive, stream.getvalue())
    assert unpacked(upload) == ({"opiniões/João.csv"}, [])
    assert Reading(tuple(with_uploads([], [upload], Findings()))).arguments() == ["opiniões"]


def test_an_archive_that_is_dropped_again_replaces_all_its_files():
    first = [packed([b"Ann.csv", b"Pilot.csv"]), packed([b"Bo.csv"], "other.zip")]
    findings = Findings()
    files = with_uploads(with_uploads([], first, Findings()), [packed([b"Ann.csv"])], findings)
    assert {file.name for file in files} == {"z/Ann.csv", "other/Bo.csv"}
    assert ["z/Pilot.csv" in notice.message for notice in findings.notices] == [True]


def test_two_archives_of_one_folder_stay_apart():
    uploads = (packed([b"answers/a.csv"], f"{name}.zip") for name in ("answers", "later"))
    assert unpacked(*uploads)[0] == {"answers/a.csv", "later/answers/a.csv"}


@pytest.mark.parametrize("inside", ["answers", "answers/round 1"])
@pytest.mark.parametrize("into", [".", "answers"], ids=["Finder", "Explorer"])
def test_the_command_works_after_unpacking(cli, tmp_path, monkeypatch, inside, into):
    monkeypatch.chdir(tmp_path)
    with zipfile.ZipFile("answers.zip", "w") as archive:
        archive.write(LAYOUTS / "long.csv", f"{inside}/long.csv")
        archive.writestr("__MACOSX/answers/._long.csv", "")
    with zipfile.ZipFile("answers.zip") as archive:
        archive.extractall(into)
    upload = MemoryFile("answers.zip", (tmp_path / "answers.zip").read_bytes())
    arguments = Reading(tuple(with_uploads([], [upload], Findings()))).arguments()
    assert arguments == [inside]
    code, _, err = cli("solve", *arguments)
    assert code == 0, err
