"""The commands and their flags. Nothing heavy is imported here, so --help is instant."""

from argparse import ArgumentParser, BooleanOptionalAction
from pathlib import Path

from bwmtree._settings import CHOICES
from bwmtree._version import __version__
from bwmtree.io._format.names import as_path

_OUT = "write .xlsx, .docx, .html, .json, .csv, .md, .tex, .png, .svg or .pdf; may be repeated"


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="bwmtree",
        description="The Best-Worst Method for whole criteria hierarchies, solved exactly.",
        epilog="Exit codes: 0 success, 1 unacceptable judgments (check, --strict), 2 bad input. "
        "New here? Run: bwmtree demo",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"bwmtree {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, purpose: str) -> ArgumentParser:
        # An abbreviation that works today could become ambiguous with the next flag.
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    demo = command("demo", "solve the study of barriers to energy efficiency in buildings")
    demo.add_argument(
        "--out",
        metavar="DIR",
        type=as_path,
        default=Path("bwmtree-demo"),
        help="the folder to write to (default: bwmtree-demo)",
    )

    app = command("app", "run a whole study in the browser, on this computer alone")
    app.add_argument("--port", metavar="N", type=int, help="default: 8501, or any free one")
    app.add_argument("--no-browser", action="store_true", help="only print the page's address")

    solve = command("solve", "weigh and rank the criteria")
    _add_study(solve)
    _add_solving(solve)
    solve.add_argument(
        "--strict", action="store_true", help="exit 1 if unacceptable judgments are used"
    )

    _add_study(command("check", "show each answer's consistency, and what to change"))

    draft = command("map", "draft a map of where the answers are, to check or correct the reading")
    _add_files(draft)
    _add_encoding(draft)
    draft.add_argument(
        "--out", metavar="MAP", type=as_path, required=True, help="the .xlsx or .csv to write"
    )

    _add_template(command("template", "write a questionnaire, for Excel or to answer online"))
    _add_analyze(command("analyze", "show how firm the ranking is"))
    return parser


def _add_template(parser: ArgumentParser) -> None:
    parser.add_argument(
        "outline",
        metavar="OUTLINE",
        type=as_path,
        help="an indented, numbered or bulleted text file, or a table of parent and criterion",
    )
    parser.add_argument(
        "--out", metavar="FILE", type=as_path, required=True, help="the .xlsx to write"
    )
    parser.add_argument(
        "--experts",
        metavar="NAME",
        nargs="+",
        help="a file for each: their names, or how many there are",
    )
    parser.add_argument(
        "--wording",
        metavar="FILE",
        action="append",
        help="a table of translations; if it does not exist, it is written for you to fill in. "
        "An online form takes one for each language",
    )
    parser.add_argument(
        "--xlsform", action="store_true", help="write an online form for KoboToolbox or ODK Central"
    )
    _add_common(parser)


def _add_analyze(parser: ArgumentParser) -> None:
    _add_study(parser)
    _add_solving(parser)
    parser.add_argument(
        "--draws",
        metavar="N",
        type=int,
        default=10_000,
        help="Monte Carlo draws, up to 1000000 (default: 10000)",
    )
    parser.add_argument(
        "--sweep",
        metavar="NODE",
        help="whose local weight to sweep (default: the heaviest category)",
    )
    parser.add_argument("--sweep-parent", metavar="NODE", help="its parent, if it has several")


def _add_choice(parser: ArgumentParser, name: str, purpose: str) -> None:
    default, *others = CHOICES[name]
    parser.add_argument(
        f"--{name.replace('_', '-')}",
        metavar=name[0].upper(),
        help=f"{purpose}: {default} (default), {', '.join(others)}",
    )


def _add_common(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--scale",
        metavar="S",
        help="read judgments as steps of saaty, salo-hamalainen, lootsma, donegan-dodd-mcmaster, "
        "the fuzzy guo-zhao, nine values such as 1,1.5,2,3,4,5,6,8,10, or your own triangles",
    )
    parser.add_argument(
        "--max-cr",
        metavar="X",
        help="accept a consistency ratio up to X, in place of the thresholds",
    )
    _add_choice(parser, "thresholds", "whether a threshold is computed where none is published")
    _add_choice(parser, "repeated_names", "a leaf under several parents is")
    parser.add_argument(
        "--judged-alternatives",
        action=BooleanOptionalAction,
        help="the lowest level holds alternatives, compared under each criterion (default: no)",
    )
    _add_encoding(parser)


def _add_encoding(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--encoding", metavar="E", help="of a text file that is not UTF-8, such as cp1251"
    )


def _add_files(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files", metavar="FILE", nargs="+", help="workbooks, CSV or JSON files, folders or patterns"
    )
    parser.add_argument(
        "--sheet", metavar="NAME", action="append", help="read only this sheet; may be repeated"
    )
    parser.add_argument("--map", metavar="MAP", help="a table that says where the answers are")
    parser.add_argument(
        "--words", metavar="FILE", help="a table of the study's own words and what they mean"
    )
    parser.add_argument(
        "--outline",
        metavar="FILE",
        type=as_path,
        help="the criteria under their parents, for answers that do not show their groups",
    )
    parser.add_argument(
        "--decide",
        metavar="KEY=VALUE",
        action="append",
        help="the answer to a question, as the question shows it; may be repeated",
    )
    parser.add_argument(
        "--block", metavar="N", help="where the same questions are asked several times, which time"
    )
    parser.add_argument(
        "--exclude",
        metavar="NAME",
        action="append",
        help='leave out this expert, file or "row 7"; may be repeated',
    )
    parser.add_argument(
        "--where",
        metavar="COLUMN=VALUE",
        action="append",
        help="count only responses with this value, such as round=2; may be repeated",
    )
    parser.add_argument(
        "--segment", metavar="COLUMN", help="the column that gives each expert's stakeholder group"
    )
    parser.add_argument(
        "--incomplete",
        metavar="error|skip",
        default="error",
        help="whether a half-answered group stops the run (default) or is left out",
    )


def _add_study(parser: ArgumentParser) -> None:
    _add_files(parser)
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")
    _add_choice(parser, "model", "the model")
    _add_choice(parser, "aggregate", "how experts are combined")
    parser.add_argument(
        "--ties",
        action=BooleanOptionalAction,
        help="give several best or worst criteria equal weights (default: yes)",
    )
    _add_common(parser)


def _add_solving(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--out", metavar="FILE", type=as_path, action="append", default=[], help=_OUT
    )
    parser.add_argument(
        "--drop-unacceptable",
        action=BooleanOptionalAction,
        help="leave out unacceptable answers, and list them (default: no)",
    )
    parser.add_argument(
        "--anonymous",
        action=BooleanOptionalAction,
        help="call the experts E1, E2 and so on, name no files, and print the key for you alone "
        "(default: only in .docx and .tex)",
    )
    parser.add_argument("--seed", metavar="N", help="for whatever is drawn at random (default: 0)")
    _add_choice(parser, "normalisation", "of the alternatives' values")
