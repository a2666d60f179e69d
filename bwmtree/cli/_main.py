"""The entry point: runs a command, and turns errors into messages and exit codes."""

import gc
import os
import sys
import warnings
from collections.abc import Sequence
from contextvars import copy_context

from bwmtree._errors import InputError
from bwmtree._progress import listener
from bwmtree.cli._arguments import build_parser
from bwmtree.cli._asking import BAD_INPUT, report, run_asking
from bwmtree.cli._console import progress_bar, tolerate_narrow_encodings

INTERRUPTED, PIPE_CLOSED = 130, 141


def run() -> None:
    # A large study is millions of small objects without cycles, not worth scanning.
    gc.disable()
    tolerate_narrow_encodings()
    try:
        code = main(sys.argv[1:])
    except KeyboardInterrupt:
        code = INTERRUPTED
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        code = PIPE_CLOSED
    gc.freeze()  # or they would be scanned after all, on the way out
    sys.exit(code)


def main(argv: Sequence[str]) -> int:
    parser = build_parser()
    if not argv:
        parser.print_help(sys.stderr)
        return BAD_INPUT
    arguments = parser.parse_args(argv)
    from bwmtree.cli._commands import COMMANDS, parse_pairs

    try:
        parse_pairs(arguments)
    except InputError as error:
        report(error.problems, arguments)
        return BAD_INPUT
    context = copy_context()
    if sys.stderr.isatty():
        context.run(listener.set, progress_bar)
    with warnings.catch_warnings(record=True) as caught:
        code = context.run(run_asking, COMMANDS[arguments.command], arguments)
    messages = {_explain(str(warning.message)) for warning in caught}
    sys.stderr.writelines(f"notice: {message}\n" for message in sorted(messages))
    return code


def _explain(warning: str) -> str:
    if warning.startswith("Glyph"):
        return "no installed font has some letters of the names. Write .svg, or install a font."
    return warning
