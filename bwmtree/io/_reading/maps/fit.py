"""Whether a file's answers still stand where a map says.

A drafted map records its headings. For one that does not, the headings are compared with the map's
own names, and with those of the study's other files.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from bwmtree._errors import Findings
from bwmtree._text import as_number, quoted
from bwmtree.io._format.addresses import Address, cell_name
from bwmtree.io._reading.maps.blocks import OPPOSITE, Block, Met, UserMap, what_it_holds
from bwmtree.io._reading.maps.expected import fits, squeezed
from bwmtree.io._reading.maps.headings import Surroundings, fixed, surroundings, text_at
from bwmtree.io._reading.maps.placing import Placed
from bwmtree.io._reading.records import Record
from bwmtree.io._reading.sheets.cells import Sheet
from bwmtree.io._reading.words.lexicon import side_in
from bwmtree.io._reading.words.mentions import names_in
from bwmtree.solvers._judgments import VECTORS

_MOVED = "If rows or columns have moved, put them back, or draft a map for this file."
_SHOWN = 3  # misfits of one sheet, since one inserted column moves all the others


class _Misfit(NamedTuple):
    location: str
    message: str
    is_certain: bool = True


def check_headings(
    blocks: Sequence[Block], placed: Sequence[Placed], records: Sequence[Record], findings: Findings
) -> None:
    if not isinstance(blocks, UserMap):
        return  # a draft, made from these very headings
    for around in surroundings(placed, records):
        unrecorded = [one for one in around.placed if not one.block.expected.headings]
        labels = {one.block: around.relied_on(one) for one in unrecorded}
        misfits = [
            *(m for one in around.placed for m in _changed(one.sheet, one.block)),
            *_other_criteria(around, unrecorded),
            *_other_vectors(around.sheet, labels, blocks),
        ]
        errors = [misfit for misfit in misfits if misfit.is_certain]
        errors = errors or list(_unlike_first_file(around.sheet, labels, blocks))
        for location, message, _ in list({m.location: m for m in errors}.values())[:_SHOWN]:
            findings.problem(location, message)
        for location, message, _ in [] if errors else misfits[:_SHOWN]:
            findings.notice("map_heading", location, message)


def _changed(sheet: Sheet, block: Block) -> Iterator[_Misfit]:
    """Where the user has moved a block's range, its headings may have moved with it."""
    top, left = block.expected.corner or (block.top, block.left)
    for (row, column), expected in block.expected.headings:
        places = product((row, row + block.top - top), (column, column + block.left - left))
        if not any(fits(text_at(sheet, place), expected) for place in places):
            found = text_at(sheet, (row, column))
            yield _Misfit(
                sheet.location((row, column)),
                f"the heading is {quoted([found]) if found else 'missing'}, but the map "
                f"({block.source}) expects '{expected}'.{_now_at(sheet, expected)} {_MOVED} If "
                f"{block.cells} is right as it is, clear 'heading' in that row of the map.",
            )


def _now_at(sheet: Sheet, expected: str) -> str:
    cells = ((number, column) for number, row in sheet.top_rows() for column in row)
    found = [address for address in cells if fits(text_at(sheet, address), expected)]
    return f" That stands in {cell_name(found[0])}." if len(found) == 1 else ""


def _to_confirm(address: Address, text: str) -> str:
    return (
        "If the map is right as it is, give it a column 'heading', with "
        f"'{{{cell_name(address)}}} {text}' in that row."
    )


def _other_criteria(around: Surroundings, placed: list[Placed]) -> Iterator[_Misfit]:
    """One heading may mention another criterion by chance: `Cost of repair`, renamed `Upkeep`.

    It is certain once several do, and those criteria are missing from their own headings.
    """
    vectors: dict[tuple[object, ...], dict[str, Block]] = defaultdict(dict)
    for _, block, _ in placed:
        if (name := fixed(block.criterion)) and as_number(name) is None:
            vectors[block.holds, block.parent, block.expert][name] = block
    strays = [stray for own in vectors.values() for stray in _strays(around, own)]
    has_moved = sum(is_away for *_, is_away in strays) > 1
    for block, address, other, is_away in strays:
        sheet, name = around.sheet, fixed(block.criterion)
        text = text_at(sheet, address)
        expected = text.replace(other, str(name))
        wanted = f"'{expected}'" if expected != text else f"one that names '{name}'"
        yield _Misfit(
            sheet.location(address),
            f"the heading is '{text}', but the map ({block.source}) reads {block.cells} as "
            f"'{name}', and so expects {wanted}. {_MOVED} {_to_confirm(address, text)}",
            has_moved and is_away,
        )


def _strays(
    around: Surroundings, blocks: dict[str, Block]
) -> Iterator[tuple[Block, Address, str, bool]]:
    """Each block of a vector whose heading names another of its criteria.

    With it come the heading, that criterion, and whether it is missing from its own heading.
    """
    names, is_row = tuple(blocks), len({block.top for block in blocks.values()}) == 1
    named: dict[str, dict[str, Address]] = {}
    for name, block in blocks.items():
        line = around.above(block, block.left) if is_row else around.beside(block, block.top)
        named[name] = {}
        for address in line:  # the nearest that names any: further off may stand another table
            mentioned = names_in(text_at(around.sheet, address), names)
            named[name] = named[name] or dict.fromkeys(mentioned, address)
    for name, found in named.items():
        # A name in every heading is the question's own, as the best's is.
        others = [other for other in found if not all(other in own for own in named.values())]
        if others and name not in found:
            yield blocks[name], found[others[0]], others[0], others[0] not in named[others[0]]


def _other_vectors(
    sheet: Sheet, labels: dict[Block, dict[Address, str]], seen: UserMap
) -> Iterator[_Misfit]:
    """A map may swap the vectors on purpose, but cannot be right for files that differ in them."""
    pairs: dict[tuple[object, ...], dict[str | None, Block]] = defaultdict(dict)
    for block, own in labels.items():
        if own and (holds := what_it_holds(fixed(block.holds))) in VECTORS:
            side = OPPOSITE[holds] if block.is_opposite else holds
            pairs[block.parent, block.criterion, block.expert][side] = block
    for pair in (pair for pair in pairs.values() if len(pair) == 2):
        block, other = (pair[vector] for vector in VECTORS)
        order = tuple(
            next(filter(None, map(side_in, labels[own].values())), None) for own in (block, other)
        )
        if set(order) != set(VECTORS):
            continue
        address = next(reversed(labels[block]))
        agrees = order == VECTORS
        here = Met(sheet.location(address), text_at(sheet, address))
        seen.orders.setdefault((block, agrees), here)
        reads = f"the map ({block.source}) reads {block.cells} as {VECTORS[0]}"
        if before := seen.orders.get((block, not agrees)):
            wrong, right = before if agrees else here, seen.orders[block, True]
            yield _Misfit(
                wrong.location,
                f"the heading is '{wrong.text}', but {reads}, and so expects '{right.text}', as "
                f"in {right.location}. Put the two vectors in the same order in both. If only "
                "their headings are exchanged, correct those.",
            )
        elif not agrees:
            yield _Misfit(
                here.location,
                f"the heading is '{here.text}', but {reads}. Unless you swapped the vectors on "
                "purpose, the ranking is upside down: exchange them under 'holds'.",
                is_certain=False,
            )


def _unlike_first_file(
    sheet: Sheet, labels: dict[Block, dict[Address, str]], seen: UserMap
) -> Iterator[_Misfit]:
    """Headings in any language have moved if they are the first file's, but over other blocks."""
    changed: list[tuple[Block, Met, Met]] = []
    for block, own in labels.items():
        here = [Met(sheet.location(at), text_at(sheet, at)) for at in own]
        first = seen.headings.setdefault(block, here) if here else []
        pairs = zip(here, first, strict=False)
        changed += [(block, a, b) for a, b in pairs if squeezed(a.text) != squeezed(b.text)]
    if not changed:
        return
    displaced = {squeezed(first.text) for _, _, first in changed}
    present = {squeezed(text_at(sheet, (n, c))) for n, row in sheet.rows.items() for c in row}
    if displaced <= present and any(squeezed(here.text) in displaced for _, here, _ in changed):
        for block, found, expected in changed:
            yield _Misfit(
                found.location,
                f"the heading is '{found.text}', but {expected.location} has '{expected.text}', "
                f"and the map ({block.source}) reads both alike. Put the rows and columns of both "
                "in the same order.",
            )
