"""Every output of an invented study is searched for what must not be in it."""

import base64
import json
import re
import zipfile
from datetime import date
from pathlib import Path

import pytest

import bwmtree
from tests.samples import HEADER, save

ANSWERS = {
    "Zofia Quill": ([1, 2, 6], [6, 3, 1]),
    "yusuf@example.org": ([1, 6, 6], [6, 6, 1]),  # too inconsistent, so it is named in repairs
    "Xiu Ying": ([3, 1, 6], [2, 6, 1]),
    "Wanda Pilot": ([1, 1, 1], [1, 1, 1]),
}
SECRETS = [
    "zofia",
    "quill",
    "yusuf",
    "xiu",
    "wanda",
    "vesna",
    "returned",
    "home of me",
    "panel-file",
]
PRIVACY = Path(__file__).parents[2] / "data/privacy"  # invented
FLAGS = ["--exclude", "Wanda Pilot", "--where", "Team=Zofia's"]


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "home of me" / "returned"
    folder.mkdir(parents=True)
    rows = [
        [name, "Zofia's", "Nurse" if i else "Doctor", "Goal", *row]
        for i, (name, vectors) in enumerate(ANSWERS.items())
        for row in zip("ABC", *vectors, strict=True)
    ]
    ratings = [
        [name.upper(), alternative, 3 + i + k, 9 - i, 5 + k, f"said {name}"]
        for i, name in enumerate([*list(ANSWERS)[:3], "Vesna Rater"])
        for k, alternative in enumerate("XY")
    ]
    weights = [["expert", "weight"], *([name, 1 + len(name) % 2] for name in ANSWERS)]
    save(
        folder / "panel-file.xlsx",
        [["expert", "Team", "segment", *HEADER], *rows],
        Alternatives=[["expert", "alternative", *"ABC", "Remark"], *ratings],
        Experts=[*weights, ["Vesna Rater", 1]],
    )
    (folder / "letter to Vesna.pdf").write_text("unrelated")
    return folder


def text_in(path):
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            times = [str(member.date_time[0]) for member in archive.infolist()]
            parts = (archive.read(name) for name in archive.namelist() if "media" not in name)
            return " ".join([*times, *(part.decode("utf-8", "replace") for part in parts)])
    text = path.read_text("utf-8", "replace")
    figures = re.findall(r'svg\+xml;base64,([^"]+)', text)
    text = " ".join([text, *(base64.b64decode(figure).decode() for figure in figures)])
    return re.sub(r'base64,[^"]+', "", text)


def secrets_in(text):
    return [word for word in SECRETS if re.search(rf"\b{word}\b", text.lower())]


def test_no_output_names_an_expert_a_file_or_a_time(cli, folder):
    kinds = ["xlsx", "docx", "html", "md", "tex", "json", "csv", "svg"]
    outputs = [word for kind in kinds for word in ("--out", f"out/r.{kind}")]
    code, out, err = cli("analyze", folder, *FLAGS, "--draws", 5, "--anonymous", *outputs)
    notices, _, key = err.partition("The key")
    assert code == 0 and secrets_in(out + notices) == []
    assert "E2 = yusuf@example.org" in key
    files = {path.name: text_in(path) for path in Path("out").iterdir()}
    assert {name: found for name, text in files.items() if (found := secrets_in(text))} == {}
    assert not re.search(rf"\b{date.today().year}(-|\b )", files["r.xlsx"])
    assert "E2, Goal" in files["r.md"] and "1 response was excluded" in files["r.md"]
    assert secrets_in(cli("solve", folder, *FLAGS, "--json")[1])


def test_the_anonymous_workbook_solves_to_the_same_numbers(cli, folder):
    plain = json.loads(cli("analyze", folder, *FLAGS, "--draws", 5, "--json")[1])
    assert cli("solve", folder, *FLAGS, "--anonymous", "--out", "r.xlsx")[0] == 0
    again = json.loads(cli("analyze", "r.xlsx", "--draws", 5, "--json")[1])
    for row in plain["by_segment"]:
        row["segment"] = {"Doctor": "S1", "Nurse": "Nurse"}[row["segment"]]  # there is one doctor
    for key in ("ranking", "alternatives", "confidence", "by_segment", "monte_carlo"):
        assert again[key] == plain[key]


@pytest.mark.parametrize("is_solved", [False, True])
def test_in_python_the_codes_follow_the_panel(folder, tmp_path, is_solved):
    study = bwmtree.read(folder, segment="expert")
    content = study.solve() if is_solved else study
    (path,) = bwmtree.write(content, tmp_path / "r.xlsx", anonymous=True)
    assert secrets_in(text_in(path)) == []
    panels = (own.solve().panel for own in (study, bwmtree.read(path)))
    weights = [dict(zip(panel.expert, panel.weight, strict=True)) for panel in panels]
    assert weights[1] == {f"E{k}": own for k, own in enumerate(weights[0].values(), 1)}


@pytest.mark.parametrize("kind", ["xlsx", "html", "md", "tex"])
def test_with_names_reports_name_files_but_no_folders(cli, folder, kind):
    for room in ("north", "south"):
        (folder / room).mkdir()
        save(folder / room / "answers.csv", [HEADER, ["Goal", "A", 1, 3], ["Goal", "B", 3, 1]])
    for sources in ([folder], [folder / "north", folder / "south"]):
        assert cli("solve", *sources, "--no-anonymous", "--out", f"r.{kind}")[0] == 0
        text = text_in(Path(f"r.{kind}")).replace("\\allowbreak{}", "")
        assert "home of me" not in text and re.search(r"panel-?.*file|answers\.", text)


def test_segments_that_single_people_out_get_codes_too(cli, tmp_path):
    people = {"P1": "Zofia Quill", "P2": "Xiu Ying", "P3": "Wanda Pilot"}
    rows = [[*who, "Goal", *row] for who in people.items() for row in (["A", 1, 3], ["B", 3, 1])]
    path = save(tmp_path / "s.csv", [["expert", "Who", *HEADER], *rows])
    code, out, _ = cli("solve", path, "--segment", "Who", "--anonymous", "--out", "r.docx")
    assert code == 0 and "S3" in out and secrets_in(out + text_in(Path("r.docx"))) == []


@pytest.mark.parametrize(
    ("people", "segments", "shown"),
    [
        ("Zofia Quill,Xiu Ying,Wanda Pilot,Vesna Rater", ("Quill's team", "Others"), "S1 S2"),
        ("Zofia Quill,Xiu Quill,Wanda Quill,Vesna Rater", ("Quill lab", "Others"), "S1 S2"),
        ("a@x.org,b@x.org,c@x.org,d@x.org,e@x.org", ("S1", "Site", "Ana Ruiz, CEO"), "S1 Site S2"),
        ("Expert 1,Expert 2,Expert 3,Expert 4", ("Expert group 1", "Site 2"), None),
    ],
)
def test_a_segment_that_is_named_after_an_expert_gets_a_code(tmp_path, people, segments, shown):
    study, people = bwmtree.Hierarchy("Goal"), people.split(",")
    for name in people:
        study.add("Goal", bwmtree.PCS([1, 3], [3, 1], ["A", "B"]), name)
    result = study.solve(segments={name: segments[k // 2] for k, name in enumerate(people)})
    (path,) = bwmtree.write(result, tmp_path / "r.xlsx", anonymous=True)
    found = bwmtree.read(path).solve().panel.segment.unique().tolist()
    assert found == (shown.split() if shown else list(segments))


def test_files_of_one_name_keep_only_the_folder_that_tells_them_apart(cli, tmp_path):
    paths = [Path("north/returned/a.csv"), tmp_path / "home of me/deep/south/returned/a.csv"]
    for path in paths:
        path.parent.mkdir(parents=True)
        save(path, [HEADER, ["Goal", "A", 1, 3], ["Goal", "B", 3, 1]])
    assert cli("solve", *paths, "--out", "r.md")[0] == 0
    text = Path("r.md").read_text("utf-8")
    assert "| north/a.csv |" in text and "| south/a.csv |" in text and secrets_in(text) == []


def outputs(*kinds):
    return [word for kind in kinds for word in ("--out", f"r.{kind}")]


def test_only_word_and_latex_have_codes_by_default(cli, folder):
    code, out, err = cli("solve", folder, *outputs("docx", "tex", "xlsx", "md", "json"))
    assert code == 0 and "Zofia Quill" in out and "E1 = Zofia Quill" in err and "S1 = Doctor" in err
    named = [path.suffix for path in sorted(Path().glob("r.*")) if secrets_in(text_in(path))]
    assert named == [".json", ".md", ".xlsx"] and "yusuf@example.org" in text_in(Path("r.xlsx"))
    assert "The key" not in cli("solve", folder, *outputs("xlsx", "json"))[2]


@pytest.mark.parametrize("kind", ["docx", "tex"])
def test_in_python_too_and_names_can_be_asked_for(folder, tmp_path, capsys, kind):
    result = bwmtree.read(folder).solve()
    (coded,) = bwmtree.write(result, tmp_path / f"coded.{kind}")
    assert secrets_in(text_in(coded)) == [] and "E3 = Xiu Ying" in capsys.readouterr().err
    (named,) = bwmtree.write(result, tmp_path / f"named.{kind}", anonymous=False)
    assert "Xiu Ying" in text_in(named) and "yusuf" not in text_in(named)
    assert capsys.readouterr().err.splitlines()[1:] == ["  E2 = yusuf@example.org"]


@pytest.mark.parametrize("flags", [[], ["--no-anonymous", "--segment", "Email Address"]])
def test_no_report_has_an_address_and_the_excluded_are_only_counted(cli, flags):
    excluding = ["--exclude", "withdrew.consent@example.org"]
    kinds = outputs("docx", "html", "md", "tex")
    code, _, err = cli("solve", PRIVACY / "emails.csv", *excluding, *flags, *kinds)
    assert code == 0 and "E3 = cy.moss@example.org" in err
    for text in map(text_in, map(Path, kinds[1::2])):
        assert not re.search(r"example\.|withdrew|ruiz", text) and "1 response was excluded" in text


@pytest.mark.parametrize("flags", [["--exclude", "Wanda Pilot"], ["--where", "Team=In"]])
def test_a_report_with_names_has_none_of_somebody_left_out(cli, flags):
    Path("in").mkdir()
    for name, team, step in (("Zofia", "In", 2), ("Xiu", "In", 3), ("Wanda Pilot", "Out", 4)):
        rows = [[name, team, "Goal", *row] for row in (["A", 1, step], ["B", step, 1])]
        save(Path(f"in/{name}.csv"), [["expert", "Team", *HEADER], *rows])
    Path("in/Wanda withdraws.pdf").write_text("a letter")
    assert cli("solve", "in", *flags, *outputs("md", "xlsx"))[0] == 0
    assert secrets_in(text_in(Path("r.md"))) == ["zofia", "xiu"]
    assert "Wanda" in text_in(Path("r.xlsx"))


def test_an_address_in_a_file_name_is_in_no_report_or_figure(cli):
    Path("in").mkdir()
    for name, (x, y) in list(ANSWERS.items())[:3]:
        rows = [["Goal", *row] for row in zip("ABC", x, y, strict=True)]
        save(Path(f"in/{name}.csv"), [HEADER, *rows])
    Path("in/from yusuf@example.org.pdf").write_text("a letter")
    Path("in/agenda.pdf").write_text("unrelated")
    assert cli("solve", "in", *outputs("md", "svg"))[0] == 0
    text = " ".join(map(text_in, Path().glob("r*.*")))
    assert "yusuf" not in text and "Xiu Ying.csv" in text


def test_excluding_one_code_renumbers_no_other(cli):
    flags = ["--exclude", "E2", "--anonymous", "--json"]
    _, out, err = cli("solve", PRIVACY / "codes.csv", *flags)
    assert [row["expert"] for row in json.loads(out)["panel"]] == ["E1", "E3", "E4"]
    assert "The key" not in err


@pytest.mark.parametrize(
    ("people", "shown"),
    [
        ("E3,DM2,Expert 4,7,Academic 1,r-05", "E3,DM2,Expert 4,7,Academic 1,r-05"),
        ("Expert A,Expert C,J K", "Expert A,Expert C,E1"),
        ("Ana,E1,E3,Bo", "E4,E1,E3,E5"),
        ("Ana 2,JS1,s1234567,e1@x.org,E1 Ana", "E1,E2,E3,E4,E5"),
    ],
)
def test_codes_stay_and_names_get_unused_ones(tmp_path, people, shown):
    study = bwmtree.Hierarchy("Goal")
    for step, name in enumerate(people.split(","), 2):
        study.add("Goal", bwmtree.PCS([1, step], [step, 1], ["A", "B"]), name)
    (path,) = bwmtree.write(study.solve(), tmp_path / "r.json", anonymous=True)
    assert [row["expert"] for row in json.loads(path.read_bytes())["panel"]] == shown.split(",")
