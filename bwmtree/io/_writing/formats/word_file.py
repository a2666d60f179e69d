"""An empty Word file for a paper on A4, and its bytes, which tell nothing of who or when."""

import io
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import docx
from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt

from bwmtree.io._writing.formats.word_xml import TABLE_POINTS, TEXT_MM

_FONT = "Times New Roman"
# In points: the size of the type and the space before and after; and whether it is bold.
_STYLES = {
    "Normal": (11, 0, 0, False),
    "Body Text": (11, 0, 8, False),
    "Title": (18, 0, 12, True),
    "Heading 1": (14, 18, 6, True),
    "Caption": (10, 12, 4, True),
    "Bibliography": (11, 0, 4, False),
    "Figure": (11, 12, 0, False),
    "Table Heading": (TABLE_POINTS, 1, 1, True),
    "Table Text": (TABLE_POINTS, 1, 1, False),
    "Table Note": (TABLE_POINTS, 4, 10, False),
}


def empty_file() -> WordFile:
    file = docx.Document()
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm((210 - TEXT_MM) / 2)
    page.top_margin = page.bottom_margin = Mm(25)
    number = f'<w:fldSimple {nsdecls("w")} w:instr=" PAGE "><w:r><w:t>1</w:t></w:r></w:fldSimple>'
    page.footer.paragraphs[0]._p.append(parse_xml(number))
    _set_styles(file)
    # The template is of Word 2010, which would open in compatibility mode.
    for setting in file.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
    return file


def _set_styles(file: WordFile) -> None:
    for name, (size, before, after, is_bold) in _STYLES.items():
        if name not in file.styles:
            added = file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, name == "Bibliography")
            added.base_style = file.styles["Normal"]
        style = file.styles[name]
        for template_look in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            template_look.getparent().remove(template_look)
        # Right-to-left scripts have a font, a weight and a size of their own.
        fonts = " ".join(f'w:{script}="{_FONT}"' for script in ("ascii", "hAnsi", "cs"))
        look = (
            f"<w:rPr {nsdecls('w')}><w:rFonts {fonts}/>{'<w:b/><w:bCs/>' * is_bold}"
            f'<w:sz w:val="{2 * size}"/><w:szCs w:val="{2 * size}"/></w:rPr>'
        )
        style.element.append(parse_xml(look))
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after = Pt(before), Pt(after)
        spacing.line_spacing = 1.15 if name == "Body Text" else 1
    for name in ("Figure", "Table Heading"):
        file.styles[name].paragraph_format.keep_with_next = True
    hanging = file.styles["Bibliography"].paragraph_format
    hanging.left_indent, hanging.first_line_indent = Mm(8), Mm(-8)


def file_bytes(file: WordFile) -> bytes:
    """The same for the same content: the template's properties and the archive's times go."""
    file.core_properties._element[:] = []
    relations = file.part.package.rels
    for key, relation in list(relations.items()):
        if relation.reltype in (RELATIONSHIP_TYPE.THUMBNAIL, RELATIONSHIP_TYPE.EXTENDED_PROPERTIES):
            del relations[key]
    dated, undated = io.BytesIO(), io.BytesIO()
    file.save(dated)
    with ZipFile(dated) as source, ZipFile(undated, "w") as target:
        for name in source.namelist():
            target.writestr(ZipInfo(name), source.read(name), ZIP_DEFLATED)
    return undated.getvalue()
