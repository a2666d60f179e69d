"""The ways in which a header may name the criteria. The numbers then show which is right.

heading                             name    stem
Cost                                Cost
Cost2                               Cost    2
Compare the best with [Cost]        Cost    Compare the best with
Cost against the worst              Cost    against the worst
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from bwmtree._text import name_key
from bwmtree.io._reading.words.lexicon import UNSPACED, is_one_of, vector_pattern
from bwmtree.io._reading.words.mentions import names_in, telling_words

GAP = "…"
_TOKEN = re.compile(rf"[^\W_{UNSPACED}]+(?:\.\d+)*|.", re.DOTALL)
_BRACKETED = re.compile(r"(.*?\S)\s*\[((?:[^\[\]]|\[[^\[\]]*\])+)\]")
_LAST_PART = re.compile(r"(.*)(?: - |: |/)(.+)")
_CODE = re.compile(r"^\w+\[\w+\]")  # LimeSurvey gives each row of a question its own
_OPENING = re.compile(r".*(?:\[|\(| - |[:?/…] ?)|^[_.]")
_SIGNS = " _:.|/–"


class Split(NamedTuple):
    name: str
    stem: str = ""


Naming = dict[str, Split]  # by heading


def namings(headings: Sequence[str]) -> list[Naming]:
    """Each way once. `headings` are distinct, and in their order."""
    return _namings(tuple(headings))


@lru_cache(maxsize=64)
def _namings(headings: tuple[str, ...]) -> list[Naming]:
    """A header may come again for each expert."""
    return list(_ways(headings))


def _ways(headings: Sequence[str]) -> Iterator[Naming]:
    counted = _without_counters(headings)
    texts = list(dict.fromkeys(text for text, _ in counted.values()))
    common = _by_common_text(texts) or _by_common_text([*texts[::2], *texts[1::2]])
    ways = (
        _by_pattern(_BRACKETED, texts),
        common,
        _by_pattern(_LAST_PART, texts),
        _by_vector_word(texts),
    )
    seen: list[Naming] = []
    for splits in ({}, *(way for way in ways if len(way) > 1)):
        if splits in seen:
            continue
        seen.append(splits)
        splits = _with_sections_alike(splits)
        yield {
            heading: Split(own.name, f"{own.stem} {counter}".strip())
            for heading, (text, counter) in counted.items()
            if (own := splits.get(text) if splits else Split(text))
        }


def _without_counters(headings: Sequence[str]) -> dict[str, tuple[str, str]]:
    """Microsoft Forms heads a question that comes again `Cost2`, and pandas `Cost.1`."""
    known, found = set(headings), dict[str, tuple[str, str]]()
    for digit, run in groupby(headings, lambda heading: heading[-1:]):
        bases = {own: own[:-1] if own[:-1] in known else own[:-1].removesuffix(".") for own in run}
        repeats = sum(base in known for base in bases.values())
        is_counter = digit.isdigit() and repeats > max(1, len(bases) / 2)
        found |= {own: (base, digit) if is_counter else (own, "") for own, base in bases.items()}
    # A name that another group or round has too is numbered on its own.
    for own in headings if any(counter for _, counter in found.values()) else ():
        if re.fullmatch(r".*\D\d", own) and own[:-1] in known:
            found[own] = own[:-1], own[-1]
    return found


def _by_pattern(pattern: re.Pattern[str], headings: Sequence[str]) -> Naming:
    matches = filter(None, map(pattern.fullmatch, headings))
    return {own[0]: Split(own[2].strip(), _CODE.sub("", own[1]).strip()) for own in matches}


def _by_vector_word(headings: Sequence[str]) -> Naming:
    """`Cost BO: Price` or `Price (BO)`, with the columns in any order."""
    splits = {}
    for heading in headings:
        for word in vector_pattern().finditer(heading):
            before, after = heading[: word.start()], heading[word.end() :]
            if name := _bare(after):
                splits[heading] = Split(name, f"{before}{word[0]}")
            elif name := _bare(before.rstrip("([ ")):
                splits.setdefault(heading, Split(name, word[0]))
            if heading in splits:
                break
    return splits


def _bare(text: str) -> str:
    text = re.sub(r"^[)\]]|^ ?- ?| - ?$", "", text).strip(_SIGNS)
    return text[1:-1] if text[:1] + text[-1:] in ("[]", "()") else text


class _Stretch(NamedTuple):
    """Neighbouring headings that begin or end alike."""

    members: range
    before: tuple[str, ...]
    after: tuple[str, ...]
    cores: tuple[str, ...]


def _by_common_text(headings: Sequence[str]) -> Naming:
    """Two stretches whose headings differ in the same words ask about the same criteria."""
    stretches = sorted(_stretches(headings), key=lambda own: -len(own.members))
    having = defaultdict(list)
    for i, stretch in enumerate(stretches):
        for core in stretch.cores:
            having[name_key(core)].append(i)
    splits: Naming = {}
    for own in stretches:
        if any(headings[i] in splits for i in own.members):
            continue
        shared = Counter(i for core in own.cores for i in having[name_key(core)])
        twins = [
            (count, _clinging(own, other))
            for i, count in shared.items()
            if (other := stretches[i]).members[0] > own.members[-1]
            or other.members[-1] < own.members[0]
            if count > max(1, len(own.cores) / 2, len(other.cores) / 2)
        ]
        if twins:
            before, after = max(twins, key=lambda twin: (twin[0], *map(len, twin[1])))[1]
            stem = "".join(own.before).removesuffix(before), "".join(own.after).removeprefix(after)
            for i, core in zip(own.members, own.cores, strict=True):
                splits[headings[i]] = Split(f"{before}{core}{after}".strip(), GAP.join(stem))
    return splits and _with_latecomers(splits, headings)


def _with_latecomers(splits: Naming, headings: Sequence[str]) -> Naming:
    """A criterion that a later round adds stands apart, but is asked about in the same words."""
    stems = {tuple(stem.split(GAP)) for _, stem in splits.values() if any(map(str.isalpha, stem))}
    frames = sorted((own for own in stems if len(own) == 2), key=lambda own: len("".join(own)))
    for heading in (own for own in headings if own not in splits):
        for before, after in frames:
            name = heading[len(before) : len(heading) - len(after)].strip()
            if name and heading.startswith(before) and heading.endswith(after):
                splits[heading] = Split(name, f"{before}{GAP}{after}")
    return splits


def _shared_start(one: Sequence[str], other: Sequence[str]) -> Sequence[str]:
    differing = (i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return one[: next(differing, len(other))]


def _stretches(headings: Sequence[str]) -> Iterator[_Stretch]:
    tokens = [tuple(_TOKEN.findall(heading)) for heading in headings]
    starts = [len(_shared_start(*pair)) for pair in pairwise(tokens)]
    ends = [len(_shared_start(a[::-1], b[::-1])) for a, b in pairwise(tokens)]
    waiting, seen = [range(len(headings))], set()
    while waiting:
        if len(own := waiting.pop()) < 2 or own in seen:
            continue
        seen.add(own)
        start, end = min(starts[own[0] : own[-1]]), min(ends[own[0] : own[-1]])
        if (start or end) and all(start + end < len(tokens[i]) for i in own):
            cores = tuple("".join(tokens[i][start : len(tokens[i]) - end]) for i in own)
            first = tokens[own[0]]
            yield _Stretch(own, first[:start], first[len(first) - end :], cores)
        # Where neighbours have least in common, it falls into parts that have more.
        for alike, least in ((starts, start), (ends, end)):
            cuts = [own[0], *(i + 1 for i in own[:-1] if alike[i] == least), own.stop]
            waiting += (range(*pair) for pair in pairwise(cuts))


def _clinging(one: _Stretch, other: _Stretch) -> tuple[str, str]:
    """What is part of every name, as `Cost of ` in `Best over Cost of land`."""
    before = "".join(_shared_start(one.before[::-1], other.before[::-1])[::-1])
    after = "".join(_shared_start(one.after, other.after))
    before = vector_pattern().split(before)[-1]
    if _is_unbalanced(one.cores[0]) and before[-1:] in ("(", "["):
        before = before[-1]
    elif opening := _OPENING.match(before):
        before = before[opening.end() :]
    elif not _is_whole(before, one.before, other.before):
        before = re.sub(rf"^[^{UNSPACED}][^A-Z\d{UNSPACED}]*", "", before)
    before = before if telling_words(before) or before[-1:] != " " or len(before) < 4 else ""
    words = re.findall(r" ?[^ ]+", after)
    asking = (i for i, word in enumerate(words) if _ends_name(word))
    stop = next(asking, None if _is_whole(after, one.after, other.after) else after[:1] != " ")
    after = "".join(words[:stop])
    while after and _is_unbalanced(before + one.cores[0] + after):
        after = after[:-1]
    return before, after.rstrip(" ?:…")


def _ends_name(word: str) -> bool:
    return word[0] == " " and (
        is_one_of(word, "filler") or word[1:] in ("(", "-") or word[1:3] == "(1"
    )


def _is_whole(shared: str, *own: tuple[str, ...]) -> bool:
    """Whether a heading begins or ends with it."""
    return shared in map("".join, own)


def _is_unbalanced(name: str) -> bool:
    return sum(map(name.count, "([")) != sum(map(name.count, ")]"))


def _with_sections_alike(splits: Naming) -> Naming:
    """A form may have a section for each best: `Cost over [Risk]`, `Risk over [Cost]`.

    With a gap for that criterion, its sections are one question.
    """
    asked: dict[str, set[str]] = defaultdict(set)
    for name, stem in splits.values():
        asked[stem].add(name)
    stems = list(asked)
    alike = {}
    for i, stem in enumerate(stems):
        near = [asked[other] for other in stems[max(i - 1, 0) : i + 2]]
        related = set().union(*(own for own in near if len(own ^ asked[stem]) <= 2))
        for name in names_in(stem, tuple(sorted(related - asked[stem] or asked[stem]))):
            alike[stem] = re.sub(rf"(?i)(?<!\w){re.escape(name)}(?!\w)", GAP, stem)
    counts = Counter(alike.values())
    return {
        heading: Split(name, alike[stem] if counts[alike.get(stem, "")] > 1 else stem)
        for heading, (name, stem) in splits.items()
    }
