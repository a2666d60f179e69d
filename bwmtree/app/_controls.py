"""The labels of the controls that messages point to.

A message names an option, as in "set the option scale". Its control ends in the same name.
"""

READING, WHO_COUNTS = "Options for reading", "Who counts"
EXPERTS, ALTERNATIVES, OTHER_OPTIONS = "Experts", "Alternatives", "Consistency and other options"
_LABELS = {
    "incomplete": "Leave out half-answered groups",
    "scale": "Scale of the answers: choose one, or type your own values",
    "repeated_names": "A name under several parents is",
    "sheet": "Read only these sheets",
    "encoding": "Encoding of older CSV files",
    "block": "Block of questions to read, if the same ones are asked several times",
    "outline": "Your criteria under their parents, if the files do not show them",
    "exclude": "Leave out these experts",
    "where": "Count only responses where column=value",
    "segment": "The column of each expert's stakeholder group",
    "map": "Show which cells are read, and my own words",
    "words": "Your words, and what each means",
    "wording": "The translated tables",
    "model": "Model",
    "aggregate": "How experts are combined",
    "normalisation": "Normalisation",
    "judged_alternatives": "The lowest level holds alternatives",
    "drop_unacceptable": "Leave out answers that are too inconsistent",
    "thresholds": "Compute a threshold where none is published",
    "ties": "Give several best, or several worst, criteria equal weights",
    "max_cr": "Your own limit on CR",
}


def label(option: str) -> str:
    text = _LABELS[option]
    return text if text.lower() == option else f"{text} ({option})"
