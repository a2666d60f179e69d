"""Every text that an expert sees, and the table in which a researcher translates it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath
from types import MappingProxyType
from typing import NamedTuple

from bwmtree._errors import Findings, InputError
from bwmtree._table import Table
from bwmtree._text import choose, did_you_mean, name_key, quoted, tidy, words_of
from bwmtree.io._questionnaire.online_wording import (
    ALSO_ONLINE,
    ONLINE,
    ONLINE_PREFERENCE,
    keys_for,
)
from bwmtree.io._reading.sheets.cells import Sheet, require_readable, text_of
from bwmtree.io._reading.sheets.files import Source, open_book
from bwmtree.io._reading.words.lexicon import header_key
from bwmtree.io._writing.formats.markup import csv_bytes
from bwmtree.io._writing.formats.table_sheets import Workbook
from bwmtree.solvers._entries import STEP_WORDS
from bwmtree.solvers._scales import GUO_ZHAO, Scale
from bwmtree.solvers._triangles import TERMS

# Translated tables name these keys, so none may be renamed.
_ALWAYS = {
    "goal": "Goal",
    "how_to_fill": "If Excel shows a yellow bar at the top, first click Enable Editing. Please "
    "fill in the yellow cells, from their drop-down lists or by typing 1 to {last}. Cells that "
    "turn grey need no answer.",
    "how_to_compare": "In each group, first choose the most and the least important criterion. "
    "Then compare the most important with each of the others, and each of the others with the "
    "least important.",
    "how_to_finish": "If you cannot judge a group, leave all of it empty. When done, save and "
    "return this file.",
    "your_name": "Your name",
    "only_criterion": "The only criterion here: nothing to answer.",
    "which_best": "1. Which criterion is the MOST important?",
    "which_worst": "2. Which criterion is the LEAST important?",
    "best_over": "3. How much more important is “{criterion}” than each criterion?",
    "best_over_unnamed": "3. How much more important is the most important than each criterion?",
    "over_worst": "4. How much more important is each criterion than “{criterion}”?",
    "over_worst_unnamed": "4. How much more important is each criterion than the least important?",
    "criterion": "Criterion",
    "is_best": "most important",
    "is_worst": "least important",
    "not_a_choice": "choose from the list",
    "verdict": "Verdict",
    "start": "Choose the most and the least important criterion.",
    "same": "The most and the least important must differ.",
    "swapped": "The two columns seem swapped: please read their questions again.",
    "unanswered": "Answers still to give: {count}",
}
_CRISP = {
    "meaning": "1 means equally important, 3 moderately, 5 strongly, 7 very strongly and 9 "
    "extremely more important; even numbers lie between. Your weights appear once a group is "
    "complete.",
    **{f"step_{step}": words for step, words in enumerate(STEP_WORDS, 1)},
    "weight": "Weight",
    "acceptable": "Acceptable: your answers are consistent enough.",
    "reversed": "Too inconsistent: one column seems reversed. In both, a higher number means a "
    "greater difference.",
    "unacceptable": "Too inconsistent: please revisit the red answers. A row's two answers, "
    "multiplied, should be near the most important over the least important.",
    "no_verdict": "No verdict: no threshold is published for this case. The marked row fits least.",
    "too_high": "too high together",
    "too_low": "too low together",
    "fits_least": "fits least",
    "epsilon": "Greatest deviation, ε*",
    "ratio": "Consistency ratio, CR",
    "input_ratio": "Input-based CR",
    "threshold": "Threshold for the input-based CR",
    "computed": "computed by bwmtree",
    "infinite": "infinite",
    "none": "none",
}
_FUZZY = {
    "fuzzy_meaning": (
        "1 means equally important. The higher the number, the greater the difference."
    ),
    "complete": "Complete.",
}
_TERMS = {f"term_{step}": f"{term} important" for step, term in enumerate(TERMS, 1)}
# Where alternatives are compared, the text `preferred_x` stands in for the text `x`.
_PREFERRED = "preferred_"
_PREFERENCE = {
    "title": "Alternatives, judged on “{group}” alone",
    "how_to_compare": "Then compare the alternatives under each criterion in the same way: which "
    "do you prefer, if only that criterion counts? 1 means equally preferred, and the higher the "
    "number, the stronger your preference.",
    "only_criterion": "The only alternative here: nothing to answer.",
    "which_best": "1. Which alternative is the MOST preferred?",
    "which_worst": "2. Which alternative is the LEAST preferred?",
    "best_over": "3. How much do you prefer “{criterion}” to each alternative?",
    "best_over_unnamed": "3. How much do you prefer the most preferred to each alternative?",
    "over_worst": "4. How much do you prefer each alternative to “{criterion}”?",
    "over_worst_unnamed": "4. How much do you prefer each alternative to the least preferred?",
    "criterion": "Alternative",
    "is_best": "most preferred",
    "is_worst": "least preferred",
    "start": "Choose the most and the least preferred alternative.",
    "same": "The most and the least preferred must differ.",
    "weight": "Priority",
    "unacceptable": "Too inconsistent: please revisit the red answers. A row's two answers, "
    "multiplied, should be near the most preferred over the least preferred.",
}
# One list of choices serves all groups, so beside alternatives it cannot say "important".
_PLAIN_TERMS = {f"plain_term_{step}": term for step, term in enumerate(TERMS, 1)}
_OF_ALTERNATIVES = {_PREFERRED + key: text for key, text in _PREFERENCE.items()}
ENGLISH = _ALWAYS | _CRISP | _FUZZY | _TERMS | _PLAIN_TERMS | _OF_ALTERNATIVES
_ALL = ENGLISH | ONLINE | {_PREFERRED + key: text for key, text in ONLINE_PREFERENCE.items()}
_DIRECTION, _LANGUAGE = "direction", "language"
_OWN_TEXT = "outline"  # the key of each text that the researcher wrote
_IS_RIGHT_TO_LEFT = {"left to right": False, "right to left": True, "ltr": False, "rtl": True}
# Text that is pasted from Word can bring these, and XML allows none of them.
_LINE_BREAK = re.compile("\r\n?|[\x0b\x0c]")
NOT_IN_XML = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PLACEHOLDER = re.compile(r"\{\w+\}")


class Wording(NamedTuple):
    texts: dict[str, str] = _ALL
    is_right_to_left: bool = False
    language: str = "English (en)"
    own_texts: Mapping[str, str] = MappingProxyType({})  # by the key of the outline's text

    def for_alternatives(self) -> "Wording":
        """The same keys, with texts that ask for preference in place of importance."""
        own = {key: self.texts[_PREFERRED + key] for key in _PREFERENCE | ONLINE_PREFERENCE}
        return self._replace(texts=self.texts | own)

    def translated(self, text: str) -> str:
        """A name or a description from the outline."""
        return self.own_texts.get(tidy(text), text)

    def choices(self, scale: Scale, has_alternatives: bool = False) -> list[str]:
        """The drop-down list of judgments."""
        keys = _english(scale, has_alternatives)
        words = [self.texts[k] for k in keys if k.startswith(("step_", "term_", "plain_term_"))]
        words = words or [f"{triangle:.4g}" for triangle in scale.values]
        return [f"{step} - {text}" for step, text in enumerate(words, 1)]


def key_for_alternatives(key: str) -> str:
    return _PREFERRED + key if key in _PREFERENCE else key


def _english(scale: Scale, has_alternatives: bool = False) -> dict[str, str]:
    """The texts that a questionnaire uses."""
    terms = _PLAIN_TERMS if has_alternatives else _TERMS
    fuzzy = _FUZZY | (terms if scale == GUO_ZHAO else {})
    texts = _ALWAYS | (fuzzy if scale.is_fuzzy else _CRISP)
    if has_alternatives:
        texts |= {_PREFERRED + k: t for k, t in _PREFERENCE.items() if k in texts or k == "title"}
    return texts


def _online(scale: Scale, has_alternatives: bool) -> dict[str, str]:
    """The texts that an online form uses."""
    keys = keys_for(scale.is_fuzzy)
    keys += [_PREFERRED + key for key in keys if has_alternatives and key in ONLINE_PREFERENCE]
    shared = _english(scale, has_alternatives)
    return {key: shared[key] for key in shared if key.startswith(ALSO_ONLINE)} | {
        key: _ALL[key] for key in keys
    }


def table_to_translate(
    scale: Scale, suffix: str, has_alternatives: bool = False, own_texts: Sequence[str] = ()
) -> bytes:
    """One table serves the workbook and the online form."""
    direction = "right to left or left to right. If empty, your translation's script decides."
    language = "Online form only. The language's name and code, such as Español (es)."
    rows: list[tuple[str | None, ...]] = [
        (_DIRECTION, None, None, direction),
        (_LANGUAGE, None, None, language),
    ]
    workbook_texts, online = _english(scale, has_alternatives), _online(scale, has_alternatives)
    for key, text in (workbook_texts | online).items():
        notes = [] if key in online else ["Excel only."]
        notes += [] if key in workbook_texts else ["Online form only."]
        notes += [f"Keep {kept} as it is: it is filled in." for kept in _PLACEHOLDER.findall(text)]
        rows.append((key, text, None, " ".join(notes) or None))
    optional = "From your outline. If it is not translated, it stays as it is."
    rows += [(_OWN_TEXT, text, None, optional) for text in own_texts]
    table = Table.of("key english translation note", rows)
    if suffix == ".csv":
        return csv_bytes(table)
    if suffix != ".xlsx":
        raise InputError("a table to translate is written to .xlsx or .csv. End its name in one.")
    workbook = Workbook()
    style = workbook.style(num_format="@", text_wrap=True, valign="top")
    workbook.add_table("Wording", table).set_column(2, 2, 70, style)
    return workbook.finish()


def read_wording(
    source: Source,
    scale: Scale,
    encoding: str | None,
    findings: Findings,
    has_alternatives: bool = False,
    is_online: bool = False,
) -> Wording:
    own: dict[str, str] = {}
    with open_book(source, encoding, findings) as book:
        given = _translations(next(iter(book.values()))(), own, findings)
    direction = given.pop(_DIRECTION, None)
    language = tidy(given.pop(_LANGUAGE, PurePath(source.name).stem))
    used = (_online if is_online else _english)(scale, has_alternatives)
    # A table that is left empty stands for English, beside the other languages.
    if (missing := [key for key in used if key not in given]) and (given or not is_online):
        message = f"no translation of {quoted(missing)}, so these stay in English."
        findings.notice("not_translated", str(source), message)
    letters = Counter(map(unicodedata.bidirectional, "".join(given.values())))
    is_right_to_left = letters["R"] + letters["AL"] > letters["L"]
    return Wording(
        _ALL | given, _IS_RIGHT_TO_LEFT.get(direction or "", is_right_to_left), language, own
    )


def mismatches(wording: Wording, outline_texts: Sequence[str]) -> Iterator[str]:
    """What an expert would see untranslated, though the researcher expects otherwise."""
    texts, own = list(map(tidy, outline_texts)), wording.own_texts
    if own and (missing := [text for text in texts if text not in own]):
        yield f"no translation of the outline's {quoted(missing)}, so these stay as they are."
    if outdated := [text for text in own if text not in texts]:
        yield (
            f"the outline has no {quoted(outdated)}, so these translations are not used. If you "
            "reworded them, do the same in the column 'english'."
        )
    for key, text in wording.texts.items():
        if unknown := [found for found in _PLACEHOLDER.findall(text) if found not in _ALL[key]]:
            yield f"nothing is filled in for {quoted(unknown)} in '{key}', so it shows as typed."


def _translations(sheet: Sheet, own: dict[str, str], findings: Findings) -> dict[str, str]:
    """By key; those of the outline's texts go into `own`. One typed over the English counts too."""
    for number, row in sheet.top_rows():
        columns = {header_key(heading): column for column, heading in row.items()}
        if columns.keys() >= {"key", "translation"}:
            rows = sheet.rows_below(number)
            break
    else:
        raise InputError(
            "this is not a table of wording: it needs the columns key and translation. Start "
            "from the table to translate, which is written for you if the option wording names a "
            "new file."
        )
    given: dict[str, str] = {}
    for number, row in rows:
        key = name_key(text_of(row.get(columns["key"], "")))
        is_translated = columns["translation"] in row
        column = columns["translation"] if is_translated else columns.get("english", -1)
        is_untouched = not is_translated and (key == _OWN_TEXT or row.get(column) == _ALL.get(key))
        if column not in row or is_untouched:
            continue
        with findings.catching(sheet.location((number, column))):
            require_readable(row[column])
            text = NOT_IN_XML.sub("", _LINE_BREAK.sub("\n", text_of(row[column]))).strip()
            if key == _OWN_TEXT:
                own[tidy(text_of(row.get(columns.get("english", -1), "")))] = text
                continue
            text = _checked(key, text)
            if given.setdefault(key, text) != text:
                raise InputError(f"'{key}' is translated twice. Keep one.")
    return given


def _checked(key: str, text: str) -> str:
    if key == _DIRECTION:
        return choose(" ".join(words_of(text)), _IS_RIGHT_TO_LEFT, "direction")
    if key == _LANGUAGE:
        return text
    if key not in _ALL:
        raise InputError(
            f"this row's key, '{key}', is not known.{did_you_mean(key, _ALL)} Leave the keys "
            "as they were written."
        )
    for placeholder in _PLACEHOLDER.findall(_ALL[key]):
        if placeholder not in text:
            raise InputError(f"the translation lacks {placeholder}. Put it in, untranslated.")
    return text
