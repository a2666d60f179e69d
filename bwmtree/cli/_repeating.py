"""Commands to run next, which keep the flags that the user gave."""

from argparse import Namespace
from typing import Any

from bwmtree._flags import command_line, file_word, flag_words
from bwmtree.cli._arguments import build_parser


def command(name: str, arguments: Namespace, **changes: Any) -> str:
    """With those of the user's arguments that this command takes too."""
    defaults = vars(build_parser().parse_args([name, "FILE", *["--out", "."] * (name == "map")]))
    given = vars(arguments) | changes
    options = {
        key: value
        for key, value in given.items()
        if key in defaults.keys() - {"command", "files"} and value != defaults[key]
    }
    return command_line(["bwmtree", name, *map(file_word, given["files"]), *flag_words(options)])
