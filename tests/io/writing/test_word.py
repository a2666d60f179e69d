import re
import subprocess
from pathlib import Path
from zipfile import ZipFile

import docx
import numpy as np
import pandas as pd
import pytest
import yaml

import bwmtree
from bwmtree.io._writing.prose.references import REFERENCES
from bwmtree.io._writing.sections import of_answers
from tests.conftest import program
from tests.samples import AWKWARD, assert_supplier_study, awkward_study, long_rows, save

# A machine may have no font for the figures' Chinese letters.
pytestmark = pytest.mark.filterwarnings("ignore:Glyph .* missing")
ROOT = Path(__file__).parents[3]
CRITERIA = ["Price", "Quality", "Speed"]


def panel(scale=None, experts=("Ann", "Bo"), goal="Goal"):
    study = bwmtree.Hierarchy(goal)
    for i, expert in enumerate(experts):
        x, y = ([1, 2, 4], [4, 2, 1]) if i % 2 == 0 else ([5, 1, 3], [1, 5, 2])
        study.add(goal, bwmtree.PCS(x, y, CRITERIA, scale=scale), expert)
    return study


def written(folder, content):
    (folder / "paper.docx").unlink(missing_ok=True)
    (path,) = bwmtree.write(content, folder / "paper.docx", anonymous=False)
    return docx.Document(path)


def texts(paper, style):
    return [own.text for own in paper.paragraphs if own.style.name == style]


def cells(table):
    return [[cell.text for cell in row.cells] for row in table.rows]


def test_it_has_a_papers_parts_with_numbered_captions(tmp_path):
    result = bwmtree.read(ROOT / "bwmtree/buildings.csv").solve()
    paper = written(tmp_path, result)
    assert texts(paper, "Heading 1") == [
        *("Methods", "Findings", "Tables and figures", "References"),
        "Appendix. The experts' answers",
    ]
    assert "0.1985" in cells(paper.tables[0])[1]  # Ratandhara and Kumar's weight of c11
    for kind, count in (("Table", len(paper.tables)), ("Figure", len(paper.inline_shapes))):
        field = f'w:p[w:pPr/w:pStyle/@w:val="Caption"]/w:fldSimple[contains(@w:instr,"SEQ {kind}")]'
        numbers = paper.element.body.xpath(f"{field}//w:t/text()")
        assert count > 1 and numbers == [str(n + 1) for n in range(count)]
    used = set(paper.element.xpath("//w:pStyle/@w:val | //w:tblStyle/@w:val"))
    assert used <= {style.style_id for style in paper.styles}


def test_the_appendix_has_both_vectors_in_every_document(tmp_path):
    study = panel()
    study.add_weights("Goal", {"Speed": 0.25, "Price": 0.125, "Quality": 3}, "Cy")
    result = study.solve(expert_weights={"Ann": 1, "Bo": 0, "Cy": 1})
    expected = [
        ["Vector", "Expert", "Best or worst", *CRITERIA, "Used"],
        ["Best to others", "Ann", "Price", "1", "2", "4", "yes"],
        ["Best to others", "Bo", "Quality", "5", "1", "3", "no"],
        ["Others to worst", "Ann", "Speed", "4", "2", "1", "yes"],
        ["Others to worst", "Bo", "Price", "1", "5", "2", "no"],
        ["Given weights", "Cy", "", "0.125", "3", "0.25", "yes"],
    ]
    assert cells(written(tmp_path, result).tables[-1]) == expected
    for suffix in ("md", "html", "tex"):
        text = bwmtree.write(result, tmp_path / f"r.{suffix}", anonymous=False)[0].read_text(
            "utf-8"
        )
        plain = " ".join(re.sub(r"<[^>]*>|[|&]|\\raggedright", " ", text).split())
        assert [row for row in expected[1:] if " ".join(filter(None, row)) not in plain] == []


def test_the_appendix_says_how_much_each_expert_counts_if_they_differ(tmp_path):
    weighted = written(tmp_path, panel().solve(expert_weights={"Ann": 3, "Bo": 1}))
    header, *rows = cells(weighted.tables[-2])
    assert header == ["Expert", "Weight"]
    assert {name: float(weight) for name, weight in rows} == {"Ann": 3, "Bo": 1}
    assert len(written(tmp_path, panel().solve()).tables) == len(weighted.tables) - 1


def test_the_greatest_cr_is_of_the_answers_that_count(tmp_path):
    study = panel(experts=["Ann"])
    study.add("Goal", bwmtree.PCS([1, 9, 9], [9, 9, 1], CRITERIA), "Bo")
    tables = map(cells, written(tmp_path, study.solve(drop_unacceptable=True)).tables)
    header, first, *_ = next(own for own in tables if "Experts' greatest CR" in own[0])
    assert float(first[header.index("Experts' greatest CR")]) == 0  # Ann's are consistent


def test_fuzzy_answers_are_terms_or_triangles(tmp_path):
    study = panel("guo-zhao", ["Ann"])
    x, y = [1, (1.5, 2, 2.5), (3, 4, 5)], [(3, 4, 5), (1, 2, 3), 1]
    study.add("Goal", bwmtree.PCS(x, y, CRITERIA), "Bo")
    paper = written(tmp_path, study.solve("fuzzy"))
    ann, bo = cells(paper.tables[-1])[1:3]
    assert ann[3:6] == ["EI", "WI", "VI"]
    assert bo[4:6] == ["(1.5; 2; 2.5)", "(3; 4; 5)"]
    assert "VI: very important, (2.5; 3; 3.5)" in texts(paper, "Table Note")[-1]


def test_a_large_appendix_keeps_both_vectors_of_the_first_experts(tmp_path, monkeypatch):
    monkeypatch.setattr(of_answers, "_MOST_JUDGMENTS", 13)
    paper = written(tmp_path, panel(experts="ABCDE").solve())
    assert [row[1] for row in cells(paper.tables[-1])[1:]] == list("ABAB")
    assert "the first 2 of 5 experts" in texts(paper, "Table Note")[-1]


def test_wide_tables_fit_a4_and_lose_no_column(tmp_path):
    paper = written(tmp_path, bwmtree.Analysis(awkward_study().solve(), draws=5))
    page = paper.sections[0]
    assert (round(page.page_width.mm), round(page.page_height.mm)) == (210, 297)
    for table in paper.tables:
        assert sum(column.width.mm for column in table.columns) <= 160.1
        assert table.rows[0]._tr.xpath("w:trPr/w:tblHeader")
    headings = {cell.text for table in paper.tables for cell in table.rows[0].cells}
    assert set(AWKWARD) <= headings


def test_libreoffice_shows_any_name(tmp_path, libreoffice):
    names = ["שרה כהן", "Ελένη", "a\x00b\x0bc\uffff", "</w:t>&"]
    paper = written(tmp_path, panel(experts=names, goal="Go\x07al").solve())
    shown = [row[1] for row in cells(paper.tables[-1])[1:5]]
    assert shown == ["שרה כהן", "Ελένη", "ab c\ufffd", "</w:t>&"]
    assert set(paper.element.xpath("//w:r[w:rPr/w:rtl]/w:t/text()")) == {"שרה כהן"}
    program("lowriter")
    (pdf,) = libreoffice("pdf", tmp_path / "paper.docx")
    text = subprocess.check_output([program("pdftotext"), pdf, "-"], encoding="utf-8")
    assert [own for own in ("Ελένη", "שרה", "</w:t>&", "Table 2.") if own not in text] == []


def test_it_tells_nothing_of_who_or_when(tmp_path):
    written(tmp_path, panel().solve())
    with ZipFile(tmp_path / "paper.docx") as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
        properties = [archive.read(name) for name in archive.namelist() if "docProps" in name]
    assert [re.sub(rb"<[^>]*>", b"", own).strip() for own in properties] == [b""]


def test_it_may_lie_among_the_answers(tmp_path, cli):
    save(tmp_path / "answers.csv", long_rows())
    for _ in range(2):
        assert cli("solve", ".", "--out", "paper.docx")[0] == 0
    assert_supplier_study(tmp_path)
    assert_supplier_study(tmp_path / "*")


def cited(paper):
    return [re.sub(r",.*?\((\d{4})\).*", r" \1", own) for own in texts(paper, "Bibliography")]


@pytest.mark.parametrize(
    ("model", "options", "expected"),
    [
        ("nonlinear", {}, ["Liang 2020", "Ratandhara 2025", "Rezaei 2015"]),
        ("linear", {"max_cr": 0.5}, ["Rezaei 2015", "Rezaei 2016"]),
        ("multiplicative", {}, ["Brunelli 2019", "Liang 2020", "Rezaei 2015"]),
        ("bayesian", {}, ["Liang 2020", "Mohammadi 2020", "Rezaei 2015"]),
    ],
)
def test_the_references_are_those_cited(tmp_path, model, options, expected):
    assert cited(written(tmp_path, panel().solve(model, **options))) == expected


def test_fuzzy_topsis_is_cited_where_it_ran(tmp_path):
    study = panel("guo-zhao")
    study.set_alternatives(pd.DataFrame({name: ["(1;2;3)", "(2;3;4)"] for name in CRITERIA}))
    analysis = bwmtree.Analysis(study.solve("fuzzy"), draws=5)
    assert cited(written(tmp_path, analysis)) == ["Chen 2000", "Guo 2017", "Rezaei 2015"]


def test_a_criterions_name_cites_nothing(tmp_path):
    study = bwmtree.Hierarchy("Goal")
    study.add("Goal", bwmtree.PCS([1, 2], [2, 1], ["Chen 2000", "Other"]))
    study.add_weights("Chen 2000", {"a": 1, "b": 2})
    paper = written(tmp_path, study.solve(max_cr=0.5))
    assert "'Chen 2000'" in texts(paper, "Body Text")[0]
    assert cited(paper) == ["Ratandhara 2025", "Rezaei 2015"]


def test_the_citation_file_lists_the_same_references():
    listed = yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))["references"]

    def author(person):
        initials = re.sub(r"[a-z]+", ".", person["given-names"])
        return f"{person['family-names']}, {initials}"

    assert sorted(
        (
            tuple(map(author, own["authors"])),
            *map(own.get, ("year", "title", "journal", "volume")),
            "–".join(str(own[end]) for end in ("start", "end") if end in own) or None,
            own.get("doi"),
        )
        for own in listed
    ) == list(REFERENCES)


@pytest.mark.parametrize(
    ("content", "is_random"),
    [
        (lambda: panel(experts=["Ann"]).solve(), False),
        (lambda: bwmtree.Analysis(panel(experts=["Ann"]).solve(), draws=5), True),
        (lambda: panel(experts="ABC").solve(), True),
        (lambda: panel().solve("bayesian"), True),
    ],
)
def test_a_seed_comes_with_the_versions_that_repeat_it(tmp_path, content, is_random):
    text = bwmtree.write(content(), tmp_path / "r.md")[0].read_text("utf-8")
    assert ("(seed " in text) == is_random
    assert (f"bwmtree ({bwmtree.__version__}) and NumPy ({np.__version__})" in text) == is_random
