"""Messages on standard error. The library's name Python options, and here they name flags."""

from __future__ import annotations

import ast
import contextlib
import dataclasses
import re
import shlex
import sys

from .._base.spelling import printable
from .._input import Options

_OPTIONS = "|".join(
    ["format", "threads", "partial", *(field.name for field in dataclasses.fields(Options))]
)
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_TUPLE = rf"\((?:{_QUOTED}|[^()'\"])*\)"
# Quoted text comes from the user's file, so it is matched only to be passed over.
_MENTION = re.compile(
    rf"(?<!\w)(?:{_QUOTED})"
    rf"|(?<![^ (])(?P<name>{_OPTIONS})=(?P<value>{_QUOTED}|{_TUPLE}|-?\d+|True|False|None)?"
    r"(?![\w/]|\.\w)"
    rf"|^(?P<subject>{_OPTIONS})(?= must )"
)
_SWITCHES = {
    "capacity=None": "--no-capacity",
    "partial=True": "--partial",
    "labels=None": "--no-labels",
    "directed=": "--directed or --undirected",
    "directed=True": "--directed",
    "directed=False": "--undirected",
    "header=": "--header or --no-header",
    "header=True": "--header",
    "header=False": "--no-header",
    r"delimiter='\t'": "--delimiter tab",
}
_PHRASES = {
    r"see Graph\.to_undirected\(\).*": "pass --undirected to let every edge carry flow both ways",
    r"pass the right one as zipfile\.\S+": "unpack the right one",
    r"pass node_capacities=\{.*": "give 'pyflow flow' or 'pyflow cut' --node-capacities FILE, "
    "with a line 'NODE 0' for each of them but the source and the sink",
}


class UsageError(Exception):
    """The arguments are wrong, whatever the files hold."""


def say(message: str) -> None:
    """Write one line to standard error, if there is one."""
    if sys.stderr is not None:
        encoding = sys.stderr.encoding or "utf-8"
        line = printable(f"pyflow: {message}").encode(encoding, "backslashreplace")
        with contextlib.suppress(OSError):
            print(line.decode(encoding), file=sys.stderr)


def in_terms_of_flags(message: str) -> str:
    for phrase, replacement in _PHRASES.items():
        message = re.sub(phrase, replacement, message)
    return _MENTION.sub(_as_flag, message)


def _as_flag(mention: re.Match[str]) -> str:
    name, value = mention["name"] or mention["subject"], mention["value"]
    if name is None:
        return mention[0]
    if mention[0] in _SWITCHES:
        return _SWITCHES[mention[0]]
    flag = f"--{name.replace('_', '-')}"
    if value is None:
        return flag
    if value.startswith("("):
        try:
            return " ".join([flag, *(_as_column(item) for item in ast.literal_eval(value))])
        except (ValueError, SyntaxError):
            return f"{flag} {value[1:-1].replace(',', '').upper()}"
    if value[0] not in "'\"":
        return f"{flag} {value}"
    text = ast.literal_eval(value)
    word = _as_column(text) if name in ("capacity", "sheet", "cost", "lower") else shlex.quote(text)
    word = f"'{text}'" if text in (".", ",") else word
    return f"{flag}{'=' if text.startswith('-') else ' '}{word}"


def _as_column(column: str | int) -> str:
    is_digits = isinstance(column, str) and re.fullmatch(r"-?[0-9]+", column)
    return f'"{column!r}"' if is_digits else shlex.quote(str(column))  # Bare digits are a position.
