"""The report: one page that needs no other file and no network."""

from base64 import b64encode
from html import escape
from importlib.resources import files

from bwmtree._progress import tracked
from bwmtree._text import counted
from bwmtree.io._writing.chapters import APPENDIX
from bwmtree.io._writing.document import Document
from bwmtree.io._writing.plots.export import Picture, pictures
from bwmtree.io._writing.sections.of_answers import ANSWERS, answer_sections
from bwmtree.io._writing.sections.section import Section, display

_MOST_CELLS = 20_000
_OPEN_ROWS = 40
_LONG_TEXT = 24
_MAIN = (
    "Confidence",
    "Ranking",
    "Hierarchy",
    "Panel",
    "Scores",
    "Stability",
    "Category confidence",
    "Notices",
)
_FOLDED = ("Rank frequencies", "Pair confidence", "Experts' spread")  # their figures say it better


def _chapters(document: Document) -> dict[str, str]:
    """What stands under each chapter's title."""
    figures = {picture.section: picture for picture in pictures(document)}
    found = {
        chapter.title: [_items(chapter.sentences)] if chapter.sentences else []
        for chapter in document.chapters
    }
    sections = [(own.title, section) for own in document.chapters for section in own.sections]
    for title, section in tracked(sections, "Drawing figures", len(sections)):
        found[title].append(_section(section, figures.get(section.title), title == APPENDIX))
    return {title: "\n".join(parts) for title, parts in found.items()}


def report(document: Document) -> str:
    style = files(__package__).joinpath("report.css").read_text("utf-8")
    slugs = {chapter.title: chapter.slug for chapter in document.chapters} | {"Methods": "methods"}
    bodies = _chapters(document) | {"Methods": f"<p>{escape(document.methods())}</p>"}
    if answers := answer_sections(document.tables.solved):
        slugs[ANSWERS] = "answers"
        bodies[ANSWERS] = "\n".join(map(_answers, answers))
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<link rel="icon" href="data:,">',
        f"<title>{escape(document.title)}</title>\n<style>\n{style}</style>\n</head>\n<body>",
        f'<h1>{escape(document.title)}</h1>\n<section id="findings">\n<h2>Findings</h2>',
        f"{_items(document.findings())}\n</section>\n<nav>",
        *(f'<a href="#{slug}">{title}</a>' for title, slug in slugs.items()),
        "</nav>",
        *(
            f'<section id="{slugs[title]}">\n<h2>{title}</h2>\n{body}\n</section>'
            for title, body in bodies.items()
        ),
        "</body>\n</html>\n",
    ]
    return "\n".join(parts)


def _items(sentences: list[str]) -> str:
    return "\n".join(["<ul>", *(f"<li>{escape(text)}</li>" for text in sentences), "</ul>"])


def _section(section: Section, picture: Picture | None, is_folded: bool) -> str:
    parts = [f'<section id="{section.slug}">', f"<h3>{escape(section.title)}</h3>"]
    parts.append(f'<p class="note">{escape(section.note)}</p>')
    if picture:
        source = f"data:image/svg+xml;base64,{b64encode(picture.render('svg')).decode()}"
        parts.append(
            f'<figure class="scroll"><img alt="{escape(picture.description)}"'
            f' src="{source}"></figure>'
        )
    count = len(section.table.rows)
    most = _OPEN_ROWS if section.title in _MAIN else _OPEN_ROWS // 4
    is_open = count <= most and not is_folded and section.title not in _FOLDED
    parts += ["<details open>" if is_open else "<details>"]
    parts += [f"<summary>Table, {counted(count, 'row')}</summary>", table_html(section)]
    return "\n".join([*parts, "</details>", "</section>"])


def _answers(section: Section) -> str:
    """Their number is limited already, and to cut them again would part an expert's two vectors."""
    note = f'<p class="note">{escape(section.note)}</p>' if section.note else ""
    table = table_html(section, len(section.table.rows))
    return f"<details>\n<summary>{escape(section.title)}</summary>\n{table}{note}\n</details>"


def table_html(section: Section, most_rows: int | None = None) -> str:
    is_text = section.text_columns()

    def row(tag: str, values: tuple[object, ...]) -> str:
        cells = []
        for left, text in zip(is_text, map(display, values), strict=True):
            kind = ' class="text long"' if len(text) > _LONG_TEXT else ' class="text"'
            cells.append(f"<{tag}{kind if left else ''}>{escape(text)}</{tag}>")
        return f"<tr>{''.join(cells)}</tr>"

    shown = section.table.rows[: most_rows or max(1, _MOST_CELLS // len(section.headings))]
    body = "\n".join(row("td", values) for values in shown)
    table = (
        f'<div class="scroll"><table>\n<thead>{row("th", section.headings)}</thead>\n'
        f"<tbody>\n{body}\n</tbody></table></div>"
    )
    if len(shown) == len(section.table.rows):
        return table
    return f'{table}<p class="note">The first {len(shown):,} rows. The workbook holds more.</p>'
