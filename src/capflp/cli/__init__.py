"""The command line. Commands import the library only when they run, so that --help is quick."""

from __future__ import annotations

import logging
import sys
from collections.abc import Callable
from typing import Annotated

import typer

import capflp
from capflp.cli import populations, proofs, replication, reports
from capflp.problem import InputError, OptionError

# Each command, with an example of its use.
_EXAMPLES: dict[Callable[..., None], str] = {}
for _module in (populations, reports, proofs, replication):
    _EXAMPLES.update(_module.EXAMPLES)
# In a help text, this mark keeps the next paragraph's lines as they are.
_VERBATIM = "\b\n"

app = typer.Typer(
    help="Place facilities of limited capacity among agents who may lie about where they are.",
    epilog=f"{_VERBATIM}Examples:" + "".join(f"\n  capflp {line}" for line in _EXAMPLES.values()),
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command, _example in _EXAMPLES.items():
    app.command(
        epilog=f"{_VERBATIM}Example:\n  capflp {_example}",
        # replicate passes its options on to Snakemake.
        context_settings={"ignore_unknown_options": _command is replication.replicate},
    )(_command)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"capflp {capflp.__version__}")
        raise typer.Exit


@app.callback()
def _before_any_command(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Show the version and exit."
        ),
    ] = False,
) -> None:
    """Declares the options that stand before a command. Each acts through its own callback."""


def main() -> None:
    # With no home folder Matplotlib works well, but says so at length.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    try:
        app(prog_name="capflp")
    except InputError as error:
        message = error.on_command_line if isinstance(error, OptionError) else error
        print(f"Error: {message}", file=sys.stderr)
        sys.exit(2)
