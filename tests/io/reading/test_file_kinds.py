import re
import zipfile

import openpyxl
import pytest
import xlwt
from openpyxl.styles import PatternFill

import bwmtree
from bwmtree.io._reading import limits
from tests.samples import (
    HEADER,
    assert_supplier_study,
    edit,
    leaves,
    long_rows,
    notice_codes,
    problems,
    save,
)

SHEET = "xl/worksheets/sheet1.xml"


def rezip(path, part, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[part] = change(parts.get(part, b""))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_and_separators(tmp_path, encoding, separator):
    path = save(tmp_path / "s.tsv", long_rows(), separator=separator, encoding=encoding)
    assert_supplier_study(path)
    assert ("encoding_assumed" in notice_codes(path)) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["José Muñoz", "Peña"]),
        ("cp1252", ["Jürgen", "Größe"]),
        ("cp1254", ["Güvenilirlik ve işçilik", "Maliyet"]),
        ("cp1251", ["Качество", "Срок поставки"]),
        ("cp932", ["品質の管理", "リスク"]),
        ("gbk", ["产品质量", "交货时间"]),
    ],
)
def test_legacy_code_pages(tmp_path, encoding, names):
    path = save(
        tmp_path / "s.csv", [HEADER[1:], [names[0], 1, 2], [names[1], 2, 1]], encoding=encoding
    )
    assert list(leaves(path)) == list(leaves(path, encoding=encoding)) == names


def test_a_code_page_that_is_not_guessed_shows_in_the_notice_and_can_be_named(tmp_path):
    path = save(tmp_path / "s.csv", [HEADER[1:], ["Usługi", 1, 2], ["B", 2, 1]], encoding="cp1250")
    (notice,) = (n for n in bwmtree.read(path).solve().notices if n.code == "encoding_assumed")
    assert f"'{next(iter(leaves(path)))}'" in notice.message and "option encoding" in notice.message
    assert list(leaves(path, encoding="cp1250")) == ["Usługi", "B"]
    with pytest.raises(bwmtree.InputError, match="line 2 cannot be read as utf-8"):
        bwmtree.read(path, encoding="utf-8")
    with pytest.raises(bwmtree.InputError, match="'polish' is not a known encoding"):
        bwmtree.read(path, encoding="polish")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_byte_order_mark_outranks_the_named_encoding(tmp_path, encoding):
    path = save(tmp_path / "s.csv", [HEADER[1:], ["Coût", 1, 2], ["B", 2, 1]], encoding=encoding)
    assert list(leaves(path, encoding="cp1250")) == ["Coût", "B"]


def test_utf8_with_a_line_in_another_encoding_gets_a_notice(tmp_path):
    path = tmp_path / "s.csv"
    path.write_bytes("criterion,bo,ow\nDélai,1,2\n".encode() + b"Co\xfbt,2,1\n")
    assert "encoding_assumed" in notice_codes(path)


def test_decimal_commas(tmp_path):
    path = tmp_path / "s.csv"
    path.write_text("criterion;bo;ow\nA, or so;1;1,5\nB;1,5;1\n")
    assert leaves(path) == pytest.approx({"A, or so": 0.6, "B": 0.4})
    path.write_text("criterion,bo,ow\nA,1,1,5\nB,1,5,1\n")
    assert "decimal comma" in problems(path)


def test_names_are_kept_as_shown(tmp_path, libreoffice):
    def add_formats(sheet):
        sheet["A3"].number_format, sheet["A4"].number_format = "000", "0.00"

    names = ["NA", "007", "1.10", "1.1"]
    judged = [[1, 8], [2, 4], [4, 2], [8, 1]]
    rows = [
        HEADER[1:],
        *([name, *pair] for name, pair in zip(["NA", 7, 1.1, 1.1], judged, strict=True)),
    ]
    workbook = edit(save(tmp_path / "s.xlsx", rows), add_formats)
    text = save(
        tmp_path / "s.csv", [rows[0], *([n, *j] for n, j in zip(names, judged, strict=True))]
    )
    for path in (workbook, text, *libreoffice("xls", workbook)):
        assert list(leaves(path)) == names
    # From .ods come only the numbers, so that 1.10 is 1.1.
    assert "'1.1'" in problems(*libreoffice("ods", workbook))


@pytest.mark.parametrize("suffix", ["xls", "xlsm"])
def test_files_saved_by_libreoffice(tmp_path, libreoffice, suffix):
    def as_people_do(sheet):
        sheet.merge_cells("A2:A11")
        sheet["D3"], sheet["H40"] = "=1+1", "=1/0"
        sheet["C2"].comment = openpyxl.comments.Comment("checked", "E1")

    assert_supplier_study(
        *libreoffice(suffix, edit(save(tmp_path / "s.xlsx", long_rows()), as_people_do))
    )


def test_ods_is_read_or_refused_but_never_misread(tmp_path, libreoffice):
    def as_people_do(sheet):
        sheet["D3"], sheet["H40"] = "=1+1", "=1/0"
        sheet["C2"].comment = openpyxl.comments.Comment("checked", "E1")
        sheet.merge_cells("H30:K30")
        sheet.parent.create_sheet("Old").merge_cells("A1:A2")
        sheet.parent["Old"].sheet_state = "hidden"

    refused = {
        "merged over several rows": lambda sheet: sheet.merge_cells("A2:A11"),
        "percentages": lambda sheet: setattr(sheet["D2"], "number_format", "0%"),
        "cell D3: the cell holds the error #N/A": lambda sheet: sheet.cell(3, 4, "=NA()"),
        "stray cell": lambda sheet: sheet.cell(1_048_576, 16_384, "oops"),
    }
    workbooks = [
        edit(save(tmp_path / f"{number}.xlsx", long_rows()), change)
        for number, change in enumerate([as_people_do, *refused.values()])
    ]
    ordinary, *others = libreoffice("ods", *workbooks)
    assert_supplier_study(ordinary)
    for cause, path in zip(refused, others, strict=True):
        assert cause in problems(path)


def test_xls(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Answers")
    for number, row in enumerate(long_rows()):
        for column, value in enumerate(row):
            sheet.write(number, column, value)
    book.save(tmp_path / "s.xls")
    assert_supplier_study(tmp_path / "s.xls")


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
        lambda xml: re.sub(rb"(</(?:v|c|row)>)", rb"\1\n  ", xml),
        lambda xml: re.sub(
            rb'<c r="C2".*?</c>',
            b'<c r="C2" t="inlineStr"><is><r><t>Co</t></r><r><rPr><b/></rPr><t>st</t></r></is></c>',
            xml,
        ),
    ],
    ids=["no addresses", "prefixed", "indented", "inline rich text"],
)
def test_xlsx_as_other_programs_write_it(tmp_path, change):
    assert_supplier_study(rezip(save(tmp_path / "s.xlsx", long_rows()), SHEET, change))


def test_a_fill_that_openpyxl_rejects_does_no_harm(tmp_path):
    path = save(tmp_path / "s.xlsx", long_rows())
    rezip(path, "xl/styles.xml", lambda xml: xml.replace(b"gray125", b"plaid"))
    assert_supplier_study(path)


def test_a_strict_workbook_is_refused_as_such(tmp_path):
    def strict(xml):
        return (
            xml.replace(
                b"schemas.openxmlformats.org/officeDocument/2006",
                b"purl.oclc.org/ooxml/officeDocument",
            )
            .replace(
                b"schemas.openxmlformats.org/spreadsheetml/2006",
                b"purl.oclc.org/ooxml/spreadsheetml",
            )
            .replace(b"<workbook ", b'<workbook conformance="strict" ')
        )

    path = rezip(save(tmp_path / "s.xlsx", long_rows()), "xl/workbook.xml", strict)
    assert "Strict Open XML" in problems(path)


def test_a_zip_archive_is_read_as_a_folder(tmp_path, monkeypatch):
    path = tmp_path / "answers.csv.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("notes.pdf", bytes(100_000))
    assert "file is there" in problems(path)
    with zipfile.ZipFile(path, "a") as archive:
        archive.write(save(tmp_path / "s.xlsx", long_rows()), "s.xlsx")
    assert_supplier_study(path)
    assert "unused_file" in notice_codes(path)
    assert "no such file" in problems(tmp_path / "absent.zip")
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 50_000)
    assert "unpacked data" in problems(path)


def test_a_far_cell_and_formatting_to_the_last_row_are_ordinary(tmp_path):
    def stray(sheet):
        sheet["XFD1048576"] = "oops"
        sheet["A40"].fill = PatternFill("solid", fgColor="FFFF00")

    empty = b"".join(b'<row r="%d"><c r="A%d" s="1"/></row>' % (n, n) for n in range(41, 1_048_576))
    last = b'<row r="1048576"'
    path = edit(save(tmp_path / "s.xlsx", long_rows()), stray)
    assert_supplier_study(rezip(path, SHEET, lambda xml: xml.replace(last, empty + last)))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("s.xlsx", lambda workbook: workbook[: len(workbook) // 2], "truncated"),
        ("s.csv", lambda workbook: workbook, "Rename it to .xlsx"),
        ("s.xlsx", lambda _: b"criterion,bo,ow\n", "rename it to .csv"),
        ("s.xls", lambda _: b"<html><table></table></html>", "a web page"),
        ("s.xlsx", lambda _: b"%PDF-1.7", "a PDF"),
        ("s.xlsx", lambda _: b"", "empty"),
        ("s.xls", lambda _: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "damaged"),
        (
            "s.xlsx",
            lambda _: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
            "password",
        ),
        (
            "s.csv",
            lambda _: b'criterion,bo,ow,note\nA,1,2\nB,2,1,"oh\nC,2,1\n',
            "row 3 opens a quotation",
        ),
    ],
)
def test_files_that_cannot_be_read_say_why(tmp_path, name, content, cause):
    workbook = save(tmp_path / "good.xlsx", long_rows()).read_bytes()
    (tmp_path / name).write_bytes(content(workbook))
    found = problems(tmp_path / name)
    assert cause in found and name in found


def test_damage_inside_a_workbook(tmp_path):
    path = save(tmp_path / "s.xlsx", long_rows())
    assert "damaged" in problems(rezip(path, SHEET, lambda xml: xml[:-900]))
    assert "password" in problems(
        rezip(path, "META-INF/manifest.xml", lambda _: b"<encryption-data/>")
    )
    assert "no such file" in problems(tmp_path / "absent.csv")


def test_the_row_limit(tmp_path):
    path = tmp_path / "s.csv"
    path.write_text("criterion,bo,ow\n" + "A,1,1\n" * 1_000_001)
    assert "more than 1,000,000 rows" in problems(path)
    rows = b"<sheetData>" + b"<row><c><v>1</v></c></row>" * 1_001_000
    path = rezip(
        save(tmp_path / "s.xlsx", [HEADER]), SHEET, lambda xml: xml.replace(b"<sheetData>", rows)
    )
    assert "more than 1,000,000 rows" in problems(path)


def test_the_limits_on_nodes_and_levels(tmp_path):
    def chain(levels):
        rows = [[f"n{i}", f"n{i + 1}", 1] for i in range(levels)]
        return save(tmp_path / "s.csv", [["parent", "criterion", "weight"], *rows])

    assert leaves(chain(1000)) == {"n1000": 1}
    assert "more than 1,000 levels" in problems(chain(1001))
    assert "more than 100,000 nodes" in problems(chain(100_000))


def test_the_unpacked_size_is_checked_before_unpacking(tmp_path, monkeypatch):
    path = rezip(save(tmp_path / "s.xlsx", long_rows()), "padding", lambda _: bytes(1_000_000))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 500_000)
    monkeypatch.setattr(zipfile.ZipFile, "open", lambda *_: pytest.fail("unpacked"))
    with pytest.raises(bwmtree.InputError, match="unpacked data"):
        bwmtree.read(path)


@pytest.mark.parametrize(
    "text",
    [
        "Study, spring, 2026\nBy A, B, C\nRound 1, draft\ncriterion;bo;ow\nA;1,0;3,0\nB;3,0;1,0\n",
        "Study, 2026\ncriterion;bo;ow\nA;equal;moderate\nB;moderate;equal\n",
        "criterion,label,bo,ow\nA,a; b; c,1,3\nB,d; e; f,3,1\n",
    ],
)
def test_other_punctuation_does_not_hide_the_separator(tmp_path, text):
    (tmp_path / "s.csv").write_text(text)
    assert leaves(tmp_path / "s.csv") == pytest.approx({"A": 0.75, "B": 0.25})
