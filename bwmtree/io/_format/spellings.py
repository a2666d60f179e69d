"""One spelling for each name, however its case and spaces vary from row to row."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from bwmtree._errors import Findings
from bwmtree._text import name_key, quoted, tidy


def spellings(typed: Iterable[str | None], exact: bool, findings: Findings) -> dict[str, str]:
    """Each name as typed to its commonest tidy form; with `exact`, to itself."""
    counts = {name: count for name, count in Counter(typed).items() if name is not None}
    if exact:
        return {name: name for name in counts}
    forms: dict[str, Counter[str]] = defaultdict(Counter)
    for name, count in counts.items():
        forms[name_key(name)][tidy(name)] += count
    chosen = {key: max(found, key=found.__getitem__) for key, found in forms.items()}
    for key, found in forms.items():
        if len(found) > 1:
            findings.notice(
                "spellings_merged",
                None,
                f"{quoted(found)} were taken as one name, '{chosen[key]}'. If they are different "
                "things, rename one or add the row exact_names, true to a sheet Settings.",
            )
    return {name: chosen[name_key(name)] for name in counts}


def need_exact_names(*kinds_of_names: Iterable[str]) -> bool:
    """Whether reading would tidy or merge any of these."""
    return any(
        typed != chosen
        for names in kinds_of_names
        for typed, chosen in spellings(names, False, Findings()).items()
    )
