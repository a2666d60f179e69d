"""Readings that share cells are rivals. Where one comes close to the best, the researcher picks."""

from collections.abc import Iterator
from math import inf

from bwmtree._decisions import Decisions, deciding
from bwmtree._errors import Choice, Findings
from bwmtree._text import counted, quoted
from bwmtree.io._format.addresses import cell_name
from bwmtree.io._reading.inference.asking import Asking
from bwmtree.io._reading.inference.pairing import Pair
from bwmtree.io._reading.inference.readings import Cell, Reading, best_cover, cells_of
from bwmtree.io._reading.inference.runs import SAMPLE, Vector

_CLOSE = 0.7  # the share of the best score from which another reading is a doubt
_WORTH_OFFERING = 0.4  # and from which it is a choice, where there is a question anyway
_FAR_SOUNDER = 0.2  # a lead in quality that leaves no doubt
_MOST_RIVALS = 3


def best_readings(offered: list[Reading]) -> list[Reading]:
    """Each of the others, if it gives another result, becomes a rival of one that it lost to."""
    chosen = best_cover(offered)
    if any(own.is_plain for own in chosen):  # then other numbers must be beyond chance to count
        chosen = [own for own in chosen if own.sides.told or own.is_beyond_chance]
    for reading in chosen:
        reading.rivals = []
    for reading in (own for own in offered if own not in chosen):
        beaten = [own for own in chosen if not own.cells.isdisjoint(reading.cells)]
        reading.closeness = reading.score / (sum(own.score for own in beaten) or inf)
        if reading.closeness >= _WORTH_OFFERING and _mixes(reading, beaten):
            beaten[0].rivals.append(reading)
    return chosen


def _mixes(reading: Reading, others: list[Reading]) -> bool:
    """Whether most of its answers have cells of several of theirs, and so another result."""

    def cells(pair: Pair) -> Iterator[Cell]:
        return (cell for vector in pair.vectors for cell in cells_of(vector))

    owners = {cell: pair for own in others for pair in own.whole for cell in cells(pair)}
    met = [set(filter(None, map(owners.get, cells(pair)))) for pair in reading.whole[:SAMPLE]]
    return 2 * sum(len(own) > 1 for own in met) > len(met)


def settle_rivals(
    readings: list[Reading], offered: list[Reading], asking: Asking, findings: Findings
) -> list[Reading] | None:
    """None while the question is open."""
    settled: set[Reading] = set()
    while reading := next((own for own in readings if own.rivals and own not in settled), None):
        key, ways = _key(reading), _ways(reading)
        close = [own for own in reading.rivals if _is_close(own, reading)]
        if close and (reading.sides.told <= close[0].sides.told or not reading.is_plain):
            text = "These numbers can be read in several ways. Which is right?"
            words = {value: _described(own) for value, own in ways.items()}
            if not asking.ask(findings, "reading", reading.whole[0].first, text, key, words):
                return None
        chosen = ways.get(asking.decisions.decided(key, ways) or "", reading)
        settled.add(chosen)
        if chosen is not reading:
            offered = [chosen, *(own for own in offered if chosen.cells.isdisjoint(own.cells))]
            readings = best_readings(offered)
    return readings


def _is_close(rival: Reading, reading: Reading) -> bool:
    is_outclassed = reading.is_plain and reading.quality - rival.quality > _FAR_SOUNDER
    return rival.closeness >= _CLOSE and not is_outclassed


def other_ways(reading: Reading, decisions: Decisions) -> list[Choice]:
    """For whoever is shown a reading, and finds it wrong."""
    key, ways = _key(reading), _ways(reading)
    rivals = [] if decisions.decided(key, ways) else list(ways.items())[1:]
    return [deciding(f"Neither. {_described(own)}", key, value) for value, own in rivals]


def area(vector: Vector, beside: Vector) -> str:
    cells = vector.run.addresses(vector.line).values()
    sheet = vector.run.view.sheet
    corners = ":".join(map(cell_name, dict.fromkeys((min(cells), max(cells)))))
    return corners if sheet is beside.run.view.sheet else f"{sheet.name}!{corners}"


def _first_answer(reading: Reading) -> str:
    pair = reading.whole[0]
    return " and ".join(area(vector, pair.first) for vector in pair.vectors)


def _ways(reading: Reading) -> dict[str, Reading]:
    ways: dict[str, Reading] = {}
    for own in (reading, *reading.rivals[:_MOST_RIVALS]):
        ways.setdefault(_first_answer(own), own)
    return ways


def _key(reading: Reading) -> str:
    first = reading.whole[0].first
    return f"first answer near {cell_name(first.start)} of {first.run.view.sheet.name}"


def _described(reading: Reading) -> str:
    return (
        f"The criteria are {quoted(reading.whole[0].first.run.places, 6)}, and the first of "
        f"{counted(len(reading.whole), 'answer')} is in {_first_answer(reading)}"
    )
