"""Runs each page's examples in order, in one scratch folder.

A `console` block holds commands, each followed by lines that it prints (`...` stands for anything).
A command that does not succeed ends in `# exits N`.
A `pycon` block is a doctest. A block under `<!-- file: NAME -->` is saved as that file.
"""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [
    ROOT / "README.md",
    ROOT / "CHANGELOG.md",
    *sorted(ROOT.glob("docs/*.md")),
    *ROOT.glob("case_studies/*/README.md"),
]
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```", re.DOTALL)
WITH_EXAMPLES = [page for page in PAGES if re.search("```(console|pycon)", page.read_text("utf-8"))]


def run_console(block, cli):
    for example in block.split("$ bwmtree ")[1:]:
        command, *expected = example.splitlines()
        code, out, err = cli(*shlex.split(command, comments=True))
        assert code == int(command.partition("# exits ")[2] or 0), err
        printed = "\n".join(" ".join(line.split()) for line in (out + err).splitlines())
        for line in expected:
            pattern = ".*".join(re.escape(" ".join(part.split())) for part in line.split("..."))
            assert re.search(pattern, printed), printed


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples(page, cli):
    names = {}
    shutil.copy(ROOT / "docs/export.csv", ".")
    for file, language, block in BLOCK.findall(page.read_text("utf-8")):
        if file:
            Path(file).write_text(block, "utf-8")
        elif language == "console":
            run_console(block, cli)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert doctest.DocTestRunner(verbose=False).run(test, clear_globs=False).failed == 0
            names = test.globs


def test_links_lead_somewhere():
    links = [
        (page, link)
        for page in PAGES
        for link in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    ]
    assert (
        links
        and [
            link
            for page, link in links
            if not (link.startswith("https://") or (page.parent / link).exists())
        ]
        == []
    )
