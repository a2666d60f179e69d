"""The one table of words that reading knows, and the ways to look for them in a text.

Any of these words can also be the name of a criterion or an expert. So they are evidence, to be
weighed with the numbers, and never a verdict.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache

from bwmtree._text import name_key, words_of
from bwmtree.solvers._judgments import BEST_TO_OTHERS, OTHERS_TO_WORST, VECTORS

# What a heading means if it is nothing but one of these.
_HEADINGS = {
    BEST_TO_OTHERS: "b to o, best to, best others, a bj, a bi",
    OTHERS_TO_WORST: "o to w, to worst, others worst, a jw, a iw",
    "criterion": "criterion, criteria, criterion name, criteria name, child, barrier, barriers, "
    "factor, factors, indicator, indicators, attribute, attributes, item, items",
    "subcriterion": "sub criterion, sub criteria, sub factor, sub factors, sub barrier, "
    "sub barriers, sub category",
    "parent": "parent, parents, parent criterion, parent criteria, parent node, category, "
    "categories, group, dimension, cluster, main criterion, main criteria, main category, "
    "main factor, main barrier",
    "expert": "expert, experts, expert id, expert name, expert no, expert code, respondent, "
    "respondents, respondent id, respondent name, respondent code, participant, participant id, "
    "participant code, decision maker, dm, rater, evaluator, judge, panelist, panellist",
    "label": "label, labels, long name, full name, description",
    "role": "role, best worst, best or worst",
    "weight": "weight, weights, local weight, local weights, given weight",
    "group_scale": "group scale",
    "segment": "segment, segments, stakeholder group, stakeholder type, expert group",
    "best": "best, best criterion, best criteria, select best, most important",
    "worst": "worst, worst criterion, worst criteria, select worst, least important",
}
_OTHER_WORDS = {
    # These name a vector even among other words.
    f"names {BEST_TO_OTHERS}": "bo, bto, b2o, best to others, best to other, best over others, "
    "best over other, best vs others, best vs other",
    f"names {OTHERS_TO_WORST}": "ow, otw, o2w, others to worst, other to worst, others over worst, "
    "other over worst, others vs worst, other vs worst",
    "names best": "best, most important, most preferred, most desirable, most significant, "
    "most influential, most critical, matters most, matters the most, first choice, first pick, "
    "top choice",
    "names worst": "worst, least important, least preferred, least desirable, least significant, "
    "least influential, least critical, matters least, matters the least, last choice, last pick, "
    "bottom choice",
    "names neither": "best worst, best or worst, best and worst, best case, worst case, "
    "including best, including worst, including most important, including least important",
    # Taken for the expert's name, in this order, where no heading above is there.
    "identity": "name, your name, full name, response id, id, email, email address, username",
    "numbered expert": "e, ex, exp, expert, r, resp, respondent, dm, decision maker, "
    "participant, person",
    "number": "no, nr, number, row",
    "result": "rank, ranks, ranking, order, priority, ksi, cr, consistency, consistency ratio",
    "total": "total, totals, subtotal, grand total, sum",
    "average": "mean, average, avg, median, mode, geomean, geometric mean, arithmetic mean, "
    "consensus, aggregate, aggregated",
    "spread": "sd, std, stdev, standard deviation, variance, min, minimum, max, maximum, count",
    "low": "l, lo, low, lower, min, lower bound, left, pessimistic",
    "middle": "m, mid, middle, medium, mode, modal, centre, center, peak, most likely",
    "high": "u, h, hi, high, upper, max, upper bound, right, optimistic",
    "round": "round, scenario, wave, block",
    "occasion": "before, during, after, pre, post, baseline, midline, endline, initial, revised, "
    "final, retest, follow-up, optimistic, pessimistic",
    "example": "example, ejemplo, exemplo, exemple, beispiel, esempio, voorbeeld, örnek, contoh, "
    "пример, مثال, 示例",
    # Beside a criterion's name in a title, these leave no doubt that the title means it.
    "filler": "a, about, all, among, aspects, barriers, between, by, category, challenges, "
    "criteria, criterion, dimension, drivers, factors, for, from, group, in, indicators, is, "
    "items, level, of, on, part, regarding, related, risks, section, sub, subcriteria, subfactors, "
    "table, the, to, under, with, within, branch, vector, vectors, comparison, comparisons, "
    "compare, compared, relative, versus, vs, rate, how, much, more, important, than, each, other, "
    "others, over, against, these, which",
    "copy": "copy, kopie, copie, copia, cópia, kopia, kopi, kopya, salinan, копия, 副本, コピー",
    # How survey tools mark a response, and say who sent it.
    "status": "status, response type, distribution channel, validation status, review state, "
    "review status",
    "no response": "preview, survey preview, offline survey preview, test, survey test, spam, "
    "survey preview spam, imported spam, not approved, validation status not approved, rejected, "
    "disqualified",
    "approved": "approved, validation status approved",
    "account": "username, user name, user id, login",
    "nobody": "anonymous, anon, anonym, anonyme, anónimo, anônimo, anonimo, anoniem, anonim, "
    "аноним, 匿名, 익명, username not found, none, no name, unknown, n a, guest, xxx, "
    "prefer not to say, not given, withheld, confidential",
    "form of address": "dr, prof, professor, mr, mrs, ms, ir, ing, eng, phd",
    "serial": "id, response id, submission id, instance id, uuid, key, token",
}
WORDS = {kind: tuple(text.split(", ")) for kind, text in (_HEADINGS | _OTHER_WORDS).items()}
SUMMARIES = ("total", "average", "spread")
CORNERS = ("low", "middle", "high")
_QUESTION = re.compile(
    r".*?(?:\b(?:than|compare|weigh|against|over|vs)\b.*?[.?]|\?) ", re.IGNORECASE
)
VECTOR_OF_END = {"best": BEST_TO_OTHERS, "worst": OTHERS_TO_WORST}
# Scripts without spaces between words, and Korean, which joins endings to them.
UNSPACED = "\u0e00-\u0e7f\u2e80-\u9fff\uac00-\ud7af"


@lru_cache(maxsize=1 << 14)
def header_key(value: object) -> str:
    """The heading's letters and digits, without fillers or a remark in brackets."""
    words = words_of(re.sub(r"(?<=\w)\s*[(\[].*[)\]]", "", str(value)))
    return "".join(word for word in words if word not in ("the", "vector")) or "".join(words)


@cache
def _keys(kind: str) -> frozenset[str]:
    return frozenset(map(header_key, WORDS[kind]))


def is_one_of(value: object, *kinds: str) -> bool:
    """Whether the whole cell is a word of one of these kinds."""
    return isinstance(value, str) and any(header_key(value) in _keys(kind) for kind in kinds)


@lru_cache(maxsize=1 << 14)
def meaning(value: object) -> str | None:
    """What a column would hold under this heading."""
    named = (vector for vector in VECTORS if is_one_of(value, f"names {vector}"))
    return next(named, None) or next((k for k in _HEADINGS if is_one_of(value, k)), None)


def column_meaning(header: Mapping[int, object], wanted: str) -> int | None:
    return next((column for column, value in header.items() if meaning(value) == wanted), None)


def expert_columns(header: Mapping[int, object]) -> Iterator[int]:
    """Those whose headings may announce the experts, the likeliest first."""
    yield from (column for column, value in header.items() if meaning(value) == "expert")
    ranks = {column: _rank_as_name(value) for column, value in header.items()}
    yield from sorted((column for column in ranks if ranks[column] >= 0), key=ranks.__getitem__)


@lru_cache(maxsize=1 << 14)
def _rank_as_name(heading: object) -> int:
    # LimeSurvey puts a code in front, as in `id. Response ID`. Microsoft Forms calls a form's own
    # question Name2, since it has a column Name itself.
    key = header_key(re.sub(r"^[a-z]+\. ", "", str(heading))).removesuffix("2")
    keys = list(map(header_key, WORDS["identity"]))
    return keys.index(key) if key in keys else -1


@cache
def pattern_of(*kinds: str) -> re.Pattern[str]:
    """Finds their words in a text, however they are joined: `Best-to-Others`, `bestToOthers`."""
    gap = r"[\s_\-–/]*(?:the[\s_\-]*)?"
    phrases = sorted((phrase for kind in kinds for phrase in WORDS[kind]), key=len, reverse=True)
    words = "|".join(gap.join(map(re.escape, phrase.split())) for phrase in phrases)
    letter, hump = r"[^\W\d_]", "(?<=[a-z])(?=[A-Z])"
    return re.compile(rf"(?:(?<!{letter})|{hump})(?i:{words})(?:(?!{letter})|{hump})")


def vector_pattern() -> re.Pattern[str]:
    return pattern_of(*(f"names {vector}" for vector in VECTORS))


@lru_cache(maxsize=1 << 14)
def mentions(text: str, kind: str) -> int:
    return len(pattern_of(kind).findall(text))


@lru_cache(maxsize=1 << 14)
def end_in(text: str) -> str | None:
    """Whether a text speaks of the `best` or the `worst`. Its last part to do so decides.

    What follows the question explains the scale: `Give 9 to the worst` is of best to others.
    """
    for part in reversed(re.split(r": | - |/", pattern_of("names neither").sub("", text))):
        question = _QUESTION.match(part)
        asked = question[0] if question else part
        if ends := [end for end in VECTOR_OF_END if mentions(asked, f"names {end}")]:
            return ends[0] if len(ends) == 1 else None
    return None


@lru_cache(maxsize=1 << 14)
def vector_in(text: str) -> str | None:
    """The one vector that a text names, as `BO` or `Cost: others to worst` does."""
    if meaning(text) in VECTORS:
        return meaning(text)
    found = [vector for vector in VECTORS if mentions(text, f"names {vector}")]
    return found[0] if len(found) == 1 else None


def side_in(text: str) -> str | None:
    """The vector that a text names, or speaks of by its end."""
    return vector_in(text) or VECTOR_OF_END.get(end_in(text) or "")


def without_vector(text: str, vector: str) -> str:
    """What is left of a label such as `E1 BO`."""
    if meaning(text) == vector and "(" not in text and "[" not in text:
        return ""
    name = pattern_of(f"names {vector}").pattern
    gap = r"(?:\s+[-–]\s+|[\s_:.,|/]+|[-–])?"  # a sign beyond it is a name's own, as in `B-: BO`
    label = rf"{gap}(?:[(\[]{name}[)\]]|{name}){gap}"
    rest, count = re.subn(
        f"{label}$" if re.search(f"{label}$", text) else label, " ", text, count=1
    )
    return re.sub(r"^[(\[](.*)[)\]]$", r"\1", rest.strip()) if count else text


def is_numbered(name: str, kind: str) -> bool:
    """As `Expert 3` or `Round 2` is."""
    word = re.fullmatch(r"(\D+)\d+\W*", name_key(name))
    return word is not None and is_one_of(word[1], kind)


def unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
