"""Options as they are typed in a command."""

from collections.abc import Iterator, Mapping

from bwmtree._text import shell_word


def flags(options: Mapping[str, object]) -> list[list[str]]:
    """The words of each flag. A list repeats its flag, and a dict gives KEY=VALUE."""
    found = []
    for name, value in options.items():
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            found.append([f"--{flag}" if value else f"--no-{flag}"])
            continue
        for text in _texts(value):
            looks_like_flag = text.startswith("-")
            found.append([f"--{flag}={text}"] if looks_like_flag else [f"--{flag}", text])
    return found


def flag_words(options: Mapping[str, object]) -> list[str]:
    return [word for words in flags(options) for word in words]


def command_line(words: list[str]) -> str:
    return " ".join(map(shell_word, words))


def file_word(path: str) -> str:
    """A name that would be taken for a flag goes behind its folder."""
    return f"./{path}" if path.startswith("-") else path


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, Mapping):
        yield from (f"{key}={text}" for key, own in value.items() for text in _texts(own))
    elif isinstance(value, list | tuple):
        yield from map(str, value)
    elif value is not None:
        yield str(value)
