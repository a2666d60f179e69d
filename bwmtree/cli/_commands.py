"""What each command does. Results go to standard output, all else to standard error."""

import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import fields
from importlib.resources import as_file, files
from importlib.util import find_spec
from pathlib import Path

from bwmtree._errors import BWMError, Findings, InputError
from bwmtree._settings import Settings
from bwmtree._text import shell_word, tidy
from bwmtree.analysis._analysis import Analysis
from bwmtree.cli._asking import problem_text
from bwmtree.cli._repeating import command
from bwmtree.hierarchy._hierarchy import Hierarchy
from bwmtree.io._format.names import DEMO_CREDIT, DEMO_FILE
from bwmtree.io._reading.read import read, read_study
from bwmtree.io._reading.sources.file_search import expand
from bwmtree.io._reading.sources.options import ReadOptions, read_options
from bwmtree.io._reading.study.selection import conditions, selection_of
from bwmtree.io._saving import Saved, check_target, save, write, write_document
from bwmtree.io._writing.anonymity import as_read, with_codes
from bwmtree.io._writing.document import Document
from bwmtree.io._writing.files import Output, check_suffix, draft_file
from bwmtree.io._writing.formats import terminal
from bwmtree.io._writing.formats.json_text import check_json, document_json
from bwmtree.io._writing.formats.notices import key_text, notices_text
from bwmtree.io._writing.input_tables import input_tables

SUCCESS, UNACCEPTABLE = 0, 1


def demo(arguments: Namespace) -> int:
    with as_file(files("bwmtree") / DEMO_FILE) as judgments:
        study = read(judgments)
    workbook = arguments.out / "study.xlsx"
    if workbook.exists() and not _holds(workbook, study):
        raise InputError(
            f"{workbook}: this is not the demo's own, or was edited. Use another --out."
        )
    results, report = arguments.out / "results.xlsx", arguments.out / "report.html"
    for path in (results, report):
        check_target(path, [workbook])
    written = [] if workbook.exists() else write(study, workbook)
    result = read(workbook).solve()
    book = write_document(Document(result), [results], None)
    page = write_document(Document(result, Analysis(result)), [report], None)
    _print(terminal.solution_text(result._tables))
    print(DEMO_CREDIT, file=sys.stderr)
    _announce(Saved(written + book.written + page.written, book.notices + page.notices, page.key))
    return SUCCESS


def _holds(workbook: Path, study: Hierarchy) -> bool:
    try:
        found = read(workbook)._study
    except InputError:
        return False
    return not found.notices and input_tables(found.snapshot()) == input_tables(
        study._study.snapshot()
    )


def solve(arguments: Namespace) -> int:
    document = Document(_study(arguments).solve())
    _deliver(document, arguments, lambda own: terminal.solution_text(own.tables))
    if arguments.strict and document.tables.uses_unacceptable:
        print(
            "Unacceptable judgments were used; `bwmtree check` shows what to change.",
            file=sys.stderr,
        )
        return UNACCEPTABLE
    return SUCCESS


def check(arguments: Namespace) -> int:
    study = _study(arguments)
    study._study.alternatives = None
    is_sampled = study._study.settings.model == "bayesian"  # which has no bearing on consistency
    tables = study.solve("nonlinear" if is_sampled else None, drop_unacceptable=False)._tables
    _print(check_json(tables) if arguments.json else terminal.check_text(tables))
    sys.stderr.write(notices_text(n for n in tables.all_notices if n.code != "unacceptable"))
    return UNACCEPTABLE if tables.repairs.rows else SUCCESS


def analyze(arguments: Namespace) -> int:
    result = _study(arguments).solve()
    analysis = Analysis(
        result,
        seed=result._tables.solved.study.settings.seed,
        draws=arguments.draws,
        sweep=arguments.sweep,
        parent=arguments.sweep_parent,
    )
    document = Document(result, analysis)
    _deliver(document, arguments, terminal.analysis_text)
    return SUCCESS


def template(arguments: Namespace) -> int:
    from bwmtree.io._questionnaire.template import expert_names, write_template

    saved = write_template(
        arguments.outline,
        arguments.out,
        arguments.experts and expert_names(arguments.experts),
        arguments.scale,
        arguments.encoding,
        arguments.wording or (),
        _options(arguments),
        arguments.xlsform,
    )
    _announce(saved)
    return SUCCESS


def draft_map(arguments: Namespace) -> int:
    from bwmtree.io._reading.drafting import draft

    options = _how_to_read(arguments)
    found = draft(arguments.files, options)
    inputs = [
        file for file, searched in expand(arguments.files, Findings()).items() if not searched
    ]
    output = Output(arguments.out, draft_file(found, arguments.out))
    saved = save([output], [*inputs, *options.files])
    _print("".join(f"{tidy(note)}\n" for note in found.notes))
    if found.blocks.rows:
        try:
            by_map = {"map": arguments.out, "words": None, "block": None}
            options = _how_to_read(Namespace(**vars(arguments) | by_map))
            study = read_study(arguments.files, options, {}).snapshot()
        except InputError as error:
            problems = "".join(f"- {problem_text(own, arguments)}\n" for own in error.problems[:20])
            _print(f"\nWith this map as it stands, these would be the problems:\n{problems}")
        else:
            _print(f"\nWith this map it is read as follows.\n{terminal.reading_text(study)}")
            sys.stderr.write(notices_text(study.notices))
    _announce(saved)
    then = command("solve", arguments, map=arguments.out, words=None, block=None, out=None)
    print(f"Correct it where needed, then run: {then}", file=sys.stderr)
    return SUCCESS


def app(arguments: Namespace) -> int:
    if find_spec("streamlit") is None:
        python = shell_word(sys.executable)
        if sys.platform == "win32" and python != sys.executable:
            python = f"& {python}"  # or PowerShell would take it for a text
        raise BWMError(
            "the app needs Streamlit, which is not installed. In bwmtree's folder, run"
            f"{' in PowerShell' if python.startswith('&') else ''}: "
            f'{python} -m pip install ".[app]"'
        )
    from bwmtree.app._server import serve

    serve(arguments.port, opens_browser=not arguments.no_browser)


def parse_pairs(arguments: Namespace) -> None:
    """Makes dicts of the flags that take KEY=VALUE, as a question's choices have them."""
    if not hasattr(arguments, "files"):
        return
    arguments.where = conditions(arguments.where)
    texts, arguments.decide = arguments.decide or (), {}
    for text in texts:
        key, sign, value = text.partition("=")
        if not sign:
            raise InputError(
                f"'{text}' has no '='. Give --decide KEY=VALUE as a question shows it."
            )
        arguments.decide[key.strip()] = value.strip()


def _options(arguments: Namespace) -> dict[str, object]:
    return {field.name: getattr(arguments, field.name, None) for field in fields(Settings)}


def _study(arguments: Namespace) -> Hierarchy:
    options = _options(arguments)
    Settings().updated(options)  # a wrong flag should not wait for a long read
    for path in getattr(arguments, "out", ()):
        check_suffix(path)
    options["scale"] = arguments.scale
    return Hierarchy._of(read_study(arguments.files, _how_to_read(arguments), options))


def _how_to_read(arguments: Namespace) -> ReadOptions:
    return read_options(
        arguments.sheet or (),
        arguments.encoding,
        arguments.map,
        arguments.words,
        arguments.incomplete,
        arguments.block,
        selection_of(arguments.exclude, arguments.where, arguments.segment),
        arguments.outline,
        arguments.decide,
    )


def _deliver(document: Document, arguments: Namespace, text: Callable[[Document], str]) -> None:
    document, key = with_codes(document) if arguments.anonymous else as_read(document)
    saved = write_document(document, arguments.out, arguments.anonymous)
    _print(document_json(document) if arguments.json else text(document))
    sys.stderr.write(notices_text(document.tables.all_notices))
    _announce(saved._replace(key=key | saved.key))


def _print(text: str) -> None:
    print(text, end="", flush=True)  # so that notices follow it, even in one pipe


def _announce(saved: Saved) -> None:
    sys.stderr.write(notices_text(saved.notices) + key_text(saved.key))
    sys.stderr.writelines(f"Wrote {path}\n" for path in saved.written)


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    run.__name__: run for run in (demo, solve, check, template, analyze, app)
} | {"map": draft_map}
