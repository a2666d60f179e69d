"""The XLSForm as a file: what pyxform and ODK Validate make of it, and when it is replaced."""

import openpyxl
import pytest
import xlsxwriter
from pyxform.xls2xform import convert

from bwmtree import InputError
from bwmtree._text import name_key
from bwmtree.io._format.online_form import STUDY, carried_study, fingerprint
from tests.conftest import program
from tests.io.questionnaire.online.forms import flat, form, sheet, wording
from tests.io.questionnaire.online.test_in_browser import AWKWARD, SUPPLIER

JUDGED = "Flat\n  Rent\n  Noise\nAlternatives\n  Canal\n  Park\n  Hill\n"
LABEL = "label::English (en)"


def questions(path):
    return [row for row in sheet(path, "survey") if row["type"].startswith(("select", "text"))]


def carried(path):
    rows = [row for row in sheet(path, "survey") if (row["name"] or "").startswith(STUDY)]
    return carried_study(row["calculation"].strip("'") for row in rows)


@pytest.mark.parametrize(
    ("outline", "options"),
    [
        (SUPPLIER, {}),
        (flat(AWKWARD, "${goal}"), {"max_cr": 0.2, "scale": "lootsma"}),
        (JUDGED, {"scale": "guo-zhao"}),
    ],
    ids=["plain", "awkward", "fuzzy"],
)
def test_odk_validate_accepts_it_without_a_warning(tmp_path, outline, options):
    program("java")
    tables = [wording(tmp_path / f"{c}.csv", {"language": f"{c} ({c})"}) for c in ("en", "ar")]
    path = form(tmp_path, outline, wording=tables, **options)
    assert convert(path, validate=True).warnings == []


def test_a_fuzzy_form_of_alternatives_asks_for_preference_and_gives_no_verdict(tmp_path):
    path = form(tmp_path, JUDGED, scale="guo-zhao")
    labels = {row["name"]: row[LABEL] for row in sheet(path, "survey")}
    assert labels["g2_best"] == "Alternatives, judged on “Rent” alone: which do you prefer MOST?"
    assert labels["g3_c2_over_worst"] == "How much do you prefer “Park” to “${g3_calc_worst_name}”?"
    assert {name[8:] for name in labels if "_calc_" in (name or "")} == {
        "introduction",
        "best_name",
        "worst_name",
    }
    study = carried(path)
    assert list(study.choices["g2_best_over_worst"]) == [*"12345"]
    assert (study.settings["model"], study.settings["scale"]) == ("fuzzy", "guo-zhao")


def test_labels_differ_even_where_the_translations_do_not(tmp_path):
    texts = {"language": "Deutsch (de)", "online_best": "{group}?", "online_worst": "{group}?"}
    table = wording(tmp_path / "de.csv", texts | {"online_name": "Miete?"}, {"Flat": "Miete"})
    path = form(tmp_path, flat("ABC", "Flat"), wording=table)
    labels = {row["name"]: row["label::Deutsch (de)"] for row in questions(path)}
    assert len(set(map(name_key, labels.values()))) == len(labels)
    assert carried(path).fingerprints == {name: [fingerprint(own)] for name, own in labels.items()}


def test_calculations_are_labelled_with_their_names_in_every_language(tmp_path):
    """Kobo's form builder would label them all `calculation`, and so head their columns."""
    tables = [wording(tmp_path / f"{c}.csv", {"language": f"{c} ({c})"}) for c in ("en", "ar")]
    path = form(tmp_path, SUPPLIER, wording=tables)
    rows = [row for row in sheet(path, "survey") if row["type"] == "calculate"]
    assert rows and all(r["name"] == r["label::en (en)"] == r["label::ar (ar)"] for r in rows)
    body = convert(path, validate=False).xform.partition("<h:body")[2]
    assert "g1_best" in body and STUDY not in body


def test_the_study_keeps_the_outlines_own_texts(tmp_path):
    table = wording(tmp_path / "de.csv", {"language": "Deutsch (de)"}, {"Purchasing": "Einkauf"})
    study = carried(form(tmp_path, SUPPLIER, wording=table))
    assert study.choices["segment"]["s1"] == ["Purchasing", "Einkauf"]
    assert [group.parent for group in study.groups] == ["Supplier", "Cost", "Quality"]
    assert "max_cr" not in study.settings


def test_a_language_needs_a_code_of_its_own(tmp_path, cli):
    (tmp_path / "outline.txt").write_text(SUPPLIER)
    table = wording(tmp_path / "my words.csv", {})
    code, *said = cli("template", "outline.txt", "--xlsform", "--wording", table, "--out", "f.xlsx")
    assert code == 0 and "'my words' has no code" in " ".join("".join(said).split())
    assert "label::my words" in sheet(tmp_path / "f.xlsx", "survey")[0]
    tables = [wording(tmp_path / f"{n}.csv", {"language": f"{n} (es)"}) for n in "AB"]
    with pytest.raises(InputError, match="cannot be told apart"):
        form(tmp_path, SUPPLIER, wording=tables)


def test_a_text_is_never_cut_to_fit_a_cell(tmp_path):
    with pytest.raises(InputError, match="more than a cell can hold"):
        form(tmp_path, flat(f"{name} :: {'long ' * 4000}" for name in "AB"))


def test_a_reworded_form_is_a_new_version_and_another_hierarchy_a_new_form(tmp_path):
    first, reworded, other = (
        sheet(form(tmp_path, flat(names)), "settings")[0] for names in ("AB", ["A :: a", "B"], "AC")
    )
    assert first["form_id"] == reworded["form_id"] != other["form_id"]
    assert first["version"] != reworded["version"]


def resave(path):
    openpyxl.load_workbook(path).save(path)


def download(path):
    """As KoboToolbox hands out a form that was edited there."""
    source = openpyxl.load_workbook(path)
    with xlsxwriter.Workbook(path) as book:
        for own in source:
            copy = book.add_worksheet(own.title)
            for number, row in enumerate(own.values):
                copy.write_row(number, 0, row)


@pytest.mark.parametrize("edit", [resave, download])
def test_an_edited_form_is_kept(tmp_path, edit):
    path = form(tmp_path, SUPPLIER)
    edit(path)
    before = path.read_bytes()
    with pytest.warns(UserWarning, match="kept as"):
        form(tmp_path, SUPPLIER)
    assert (tmp_path / "bwmtree-kept/form.xlsx").read_bytes() == before != path.read_bytes()
