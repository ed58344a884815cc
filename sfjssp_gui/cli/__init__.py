"""The `sfjssp` command. Its flags are public; this code is internal."""

from __future__ import annotations

import sys
import time
from collections.abc import Sequence
from importlib import import_module

from sfjssp_gui.cli.arguments import parse
from sfjssp_gui.cli.console import BAD_INPUT, DONE, tell
from sfjssp_gui.files.atomic import SaveError
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.solve.error import SolveError

INTERRUPTED = 130


def main(words: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A console's code page may lack some letter of a name.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    arguments = parse(sys.argv[1:] if words is None else words)
    arguments.begun = time.monotonic()
    try:
        # Each command imports only what it needs: the solvers and Qt take a second each.
        return import_module(f"sfjssp_gui.cli.{arguments.command}_command").run(arguments)
    except (ShopError, SolveError, SaveError) as error:
        tell(str(error))
        return BAD_INPUT
    except BrokenPipeError:  # Whoever reads the table, such as `head`, has seen enough.
        sys.stdout = None
        return DONE
    except KeyboardInterrupt:
        return INTERRUPTED
