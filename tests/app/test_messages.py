"""Messages hold in every interface: they name an option, and never a flag or an argument."""

import ast
import re
from pathlib import Path

import pytest

import bwmtree
from bwmtree.app._controls import label
from tests.test_public_surface import CALLS, FLAGS

PACKAGE = Path(bwmtree.__file__).parent
FOR_ONE_INTERFACE = re.compile(r"(?<![\w-])--[a-z]|in Python|`bwmtree|\w=[).]")
NEVER_ON_THE_PAGE = (
    "cli/",
    "app/_server.py",
    "formats/terminal.py",
    "formats/notices.py",
    "formats/draft_workbook.py",
)


def sentences_of(path):
    """Its strings but the docstrings."""
    nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
    docstrings = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
    constants = (n for n in nodes if isinstance(n, ast.Constant) and id(n) not in docstrings)
    return [node.value for node in constants if isinstance(node.value, str) and " " in node.value]


@pytest.fixture(scope="module")
def sentences():
    return [
        (path.as_posix(), text)
        for path in PACKAGE.rglob("*.py")
        if not any(part in path.relative_to(PACKAGE).as_posix() for part in NEVER_ON_THE_PAGE)
        for text in sentences_of(path)
    ]


def test_no_message_tells_the_user_to_type_a_flag(sentences):
    found = [(file, text) for file, text in sentences if FOR_ONE_INTERFACE.search(text)]
    assert list(found) == []


def test_each_option_that_a_message_names_is_a_flag_an_argument_and_a_control(sentences):
    named = {name for _, text in sentences for name in re.findall(r"the option (?!of )(\w+)", text)}
    assert {"exclude", "max_cr"} < named
    for name in named:
        assert name.replace("_", "-") in " ".join(FLAGS.values()).split()
        assert name in " ".join(CALLS.values()).split()
        assert name in label(name).lower()
