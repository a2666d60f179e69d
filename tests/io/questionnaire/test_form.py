import re
import zipfile

import numpy as np
import openpyxl
import pytest
from pytest import approx

import bwmtree
from bwmtree import PCS, InputError
from tests.oracles import ends, random_steps
from tests.samples import (
    AWKWARD,
    LAYOUTS,
    assert_supplier_study,
    edit,
    long_rows,
    notice_codes,
    save,
)

OUTLINE = "Choose a supplier\n  Cost\n    Price\n    Freight\n    Duties\n  Quality\n" + (
    "    - Defects\n    - Warranty\n    - Audits\n\n  Délai\n  Risk\n"
)
VERDICTS = {True: "Acceptable", False: "Too inconsistent", None: "No verdict"}


def template(folder, outline=OUTLINE, **options):
    (folder / "outline.txt").write_text(outline, "utf-8")
    return bwmtree.write_questionnaire(folder / "outline.txt", folder / "answers/q.xlsx", **options)


def blocks(sheet):
    """By group: the row of its title, and its criteria's rows by name."""
    found = {}
    for kind, *_, name in sheet.iter_rows(max_col=7):
        if kind.value == "group":
            rows = {}
            found[name.value] = (kind.row, rows)
        elif kind.value == "criterion":
            rows[name.value] = kind.row
    return found


def fill(sheet, answers):
    """As an expert would: some choose from the list, some type, and the ends skip themselves."""
    choices = [cell.value for (cell,) in sheet.parent["Calculation"]["A1:A9"]]
    for group, (_, rows) in blocks(sheet).items():
        if group not in answers:
            continue
        x, y = answers[group]
        numbers = list(rows.values())
        for offset, end in enumerate(ends(x, y), -3):
            sheet.cell(numbers[0] + offset, 3, sheet.cell(numbers[end], 2).value).data_type = "s"
        for column, vector, end in zip((3, 4), (x, y), ends(x, y), strict=True):
            for i, step in enumerate(vector):
                if i != end:
                    sheet.cell(
                        numbers[i], column, [step, choices[step - 1], str(step)][numbers[i] % 3]
                    )


def errors_in(book):
    return [
        cell.coordinate
        for sheet in book
        for row in sheet.rows
        for cell in row
        if cell.data_type == "e"
    ]


@pytest.mark.parametrize(
    ("scale", "rule"),
    [
        ("saaty", {}),
        ("salo-hamalainen", {"thresholds": "published"}),
        ("lootsma", {"max_cr": 0.3}),
        ("donegan-dodd-mcmaster", {"thresholds": "computed"}),
        ("saaty", {"thresholds": "published"}),
    ],
)
def test_libreoffice_recalculates_to_the_engines_numbers(tmp_path, libreoffice, scale, rule):
    rng = np.random.default_rng(len(scale))
    answers = {f"g{i}": random_steps(rng, 2 + i % 10, tidy=i % 3) for i in range(60)}
    answers |= {"level": ([1] * 4, [1] * 4), "infinite": ([1, 2, 1, 1], [1, 2, 1, 1])}
    outline = "".join(
        f"{g}\n" + "".join(f"\t{g}.{i}\n" for i in range(len(x))) for g, (x, _) in answers.items()
    )
    (path,) = template(tmp_path, outline, scale=scale, **rule)
    book = openpyxl.load_workbook(
        *libreoffice("xlsx", edit(path, lambda s: fill(s, answers))), data_only=True
    )
    sheet, found = book["Questionnaire"], blocks(book["Questionnaire"])
    assert errors_in(book) == []
    for group, (x, y) in answers.items():
        pcs, rows = PCS(x, y, scale=scale), list(found[group][1].values())
        solution = pcs.solve(**rule)
        assert [sheet.cell(row, 5).value for row in rows] == approx(
            solution.weights.tolist(), abs=1e-9
        )
        verdict, *figures, threshold = (sheet.cell(rows[-1] + i, 3).value for i in range(1, 6))
        expected = [solution.epsilon, solution.consistency_ratio, solution.input_consistency_ratio]
        assert [np.inf if f == "infinite" else f for f in figures] == approx(expected, abs=1e-9)
        assert verdict.startswith(VERDICTS[solution.acceptable])
        assert threshold == ("none" if solution.threshold is None else approx(solution.threshold))
        is_ours = sheet.cell(rows[-1] + 5, 4).value == "computed by bwmtree"
        assert is_ours == (solution.threshold_source == "computed")
        red = {
            f"c{i + 1}"
            for i, row in enumerate(rows)
            if "red" in (sheet[f"I{row}"].value, sheet[f"J{row}"].value)
        }
        assert red == set(getattr(pcs.repair(**rule), "at_fault", ()))


def test_three_experts_from_template_to_ranking(tmp_path, libreoffice):
    *filled, blank = template(tmp_path, experts=["E1", "E2", "E3", "E4"])
    for expert, path in zip(("E1", "E2", "E3"), filled, strict=True):
        answers = {}
        for who, parent, _, x, y in long_rows():
            if who == expert:
                for vector, step in zip(answers.setdefault(parent, ([], [])), (x, y), strict=True):
                    vector.append(step)
        edit(path, lambda sheet, answers=answers: fill(sheet, answers))
    assert_supplier_study(blank.parent)  # no formula has a stored value yet
    for suffix in ("xlsx", "ods"):
        folder = libreoffice(suffix, *filled, blank)[0].parent
        assert_supplier_study(folder)
        assert notice_codes(folder) == {"blank_copy", "two_best_over_worst"}
        assert set(bwmtree.read(folder).solve().experts.expert) == {"E1", "E2", "E3"}


def test_a_half_filled_questionnaire_guides_and_shows_no_error(tmp_path, libreoffice):
    states = [
        ([], "Choose the most"),
        (["a"], "Choose the most"),
        (["a", "A "], "must differ"),
        (["a", "b", None, "lots"], "still to give: 2"),
        (["a", "b", None, 3, "#N/A"], "still to give: 1"),
        (["a", "b", 3, 1, 1, 3], "seem swapped"),
    ]

    def half_fill(sheet):
        for (title, rows), (typed, _) in zip(list(blocks(sheet).values())[1:], states, strict=True):
            cells = [
                (title + 1, 3),
                (title + 2, 3),
                *((row, c) for c in (3, 4) for row in rows.values()),
            ]
            for cell, value in zip(cells, typed, strict=False):
                sheet.cell(*cell, value).data_type = "s" if isinstance(value, str) else "n"

    (path,) = template(tmp_path, "".join(f"g{i}\n a\n b\n" for i in range(len(states))))
    book = openpyxl.load_workbook(*libreoffice("xlsx", edit(path, half_fill)), data_only=True)
    sheet = book["Questionnaire"]
    assert errors_in(book) == []
    for (title, rows), (typed, said) in zip(list(blocks(sheet).values())[1:], states, strict=True):
        assert said in sheet.cell(rows["b"] + 1, 3).value
        assert not sheet.cell(rows["a"], 5).value
        assert ("“a”" in sheet.cell(title + 3, 3).value) == bool(typed)


def test_awkward_names_stay_text(tmp_path, libreoffice):
    outline = "\n".join(AWKWARD)
    paths = template(tmp_path, outline, experts=["../=cmd|x", "..\\=cmd?x"])
    assert [path.name for path in paths] == ["q-.._=cmd_x.xlsx", "q-.._=cmd_x_.xlsx"]
    for path, (best, worst) in zip(paths, (("=1+1", "007"), ("a*?~", "1.10")), strict=True):
        x = [1 if name == best else 4 if name == worst else 2 for name in AWKWARD]
        edit(path, lambda sheet, x=x: fill(sheet, {"Goal": (x, [4 // step for step in x])}))
    for path, expert in zip(libreoffice("xlsx", *paths), ("../=cmd|x", "..\\=cmd?x"), strict=True):
        sheet = openpyxl.load_workbook(path, data_only=True)["Questionnaire"]
        own = bwmtree.read(path).solve().experts
        assert (own.criterion.tolist(), set(own.expert)) == (AWKWARD, {expert})
        rows = blocks(sheet)["Goal"][1].values()
        assert [sheet.cell(row, 5).value for row in rows] == approx(own.local.tolist())


def test_only_functions_of_excel_2016_and_no_macro(tmp_path):
    with zipfile.ZipFile(*template(tmp_path)) as archive:
        assert not [name for name in archive.namelist() if "vba" in name or "metadata" in name]
        xml = "".join(archive.read(f"xl/worksheets/sheet{i}.xml").decode() for i in (1, 2))
    used = set(re.findall(r"([\w.]+)\(", "".join(re.findall(r"<f[ >].*?</f>", xml))))
    allowed = "ABS AND COUNTIF EXACT IF IFERROR INDEX ISNUMBER LOWER MATCH MAX MIN OR ROWS SQRT SUM"
    assert used == {*allowed.split(), "OFFSET", "SUBSTITUTE", "SUMPRODUCT", "TRIM", "VALUE"}
    assert xml.count('<dataValidation type="list"') == 9


def test_a_table_or_a_hierarchy_serves_as_the_outline(tmp_path):
    def shape(path):
        return {
            g: list(rows) for g, (_, rows) in blocks(openpyxl.load_workbook(path).active).items()
        }

    table = save(tmp_path / "o.csv", [row[1:3] for row in long_rows()[:11]])
    for outline in (table, LAYOUTS / "long.csv", bwmtree.read(LAYOUTS / "long.csv")):
        assert shape(*bwmtree.write_questionnaire(outline, tmp_path / "t.xlsx")) == shape(
            *template(tmp_path)
        )


@pytest.mark.parametrize(
    ("outline", "cause"),
    [
        ("G\n    A\n  B\n", "line 3: 'B' is not in line"),
        ("G\n A\n a\n", "line 3: 'A' is repeated"),
        ("G\n A\n  G\n  b\n B\n", "cycle"),
        ("G\n", "no criteria"),
    ],
)
def test_bad_outlines(tmp_path, outline, cause):
    with pytest.raises(InputError, match=cause):
        template(tmp_path, outline)


def test_no_formula_would_follow_a_cell_that_is_cut_and_pasted(tmp_path):
    book = openpyxl.load_workbook(*template(tmp_path))
    form = book["Questionnaire"]
    unlocked = {cell.coordinate for row in form.rows for cell in row if not cell.protection.locked}
    referred = {
        column + row
        for sheet in book
        for cells in sheet.rows
        for cell in cells
        if cell.data_type == "f"
        for other, column, row in re.findall(r"(\w+!)?\$([A-Z])\$?(\d+)(?::[$\w]+)?", cell.value)
        if (other or f"{sheet.title}!") == "Questionnaire!"
    }
    assert referred and unlocked and referred.isdisjoint(unlocked)
    assert "Enable Editing" in form["B3"].value


def test_the_settings_survive_saving_the_sheet_alone(tmp_path, libreoffice):
    (path,) = template(tmp_path, "A\nB\n", scale="lootsma", max_cr=0.3)
    edit(path, lambda sheet: fill(sheet, {"Goal": ([1, 3], [3, 1])}))
    result = bwmtree.read(*libreoffice("csv", path)).solve()
    assert (result.ranking.weight[0], result.settings["max_cr"]) == (approx(2 / 3), 0.3)


def test_answers_are_never_overwritten(tmp_path):
    (path,) = template(tmp_path)
    before = edit(path, lambda sheet: fill(sheet, {"Cost": ([1, 2, 4], [4, 2, 1])})).read_bytes()
    with pytest.raises(InputError, match="may hold answers"):
        template(tmp_path)
    assert path.read_bytes() == before


@pytest.mark.parametrize("scale", ["guo-zhao", "(1,1,1) (0.5,1,2) (1,2,3) (3,4,5)"])
def test_a_fuzzy_questionnaire_asks_in_its_terms_and_solves_as_fuzzy(tmp_path, libreoffice, scale):
    x, y = [1, 3, 2, 4], [4, 2, 3, 1]
    (path,) = template(tmp_path, "A\nB\nC\nD\n", scale=scale)
    (path,) = libreoffice("xlsx", edit(path, lambda sheet: fill(sheet, {"Goal": (x, y)})))
    book = openpyxl.load_workbook(path, data_only=True)
    shown = {cell.value for row in book.active.rows for cell in row}
    assert errors_in(book) == [] and "Complete." in shown and "Weight" not in shown
    assert ("5 - absolutely important" in shown) == (scale == "guo-zhao")
    assert dict(book["Settings"].values)["format"] == 4
    weights = bwmtree.read(path).solve().weights.local.tolist()
    assert weights == approx(PCS(x, y, scale=scale).solve("fuzzy").weights.tolist())


def test_computed_thresholds_are_kept_for_solving(tmp_path):
    (path,) = template(tmp_path, "A\nB\nC\n", scale="lootsma", thresholds="computed")
    edit(path, lambda sheet: fill(sheet, {"Goal": ([1, 3, 5], [5, 3, 1])}))
    assert bwmtree.read(path).solve().groups.threshold_source.tolist() == ["computed"]
