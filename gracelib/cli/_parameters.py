"""Reading notebook parameters as people type them.

Every value, whether it follows -p or stands in a YAML or JSON file, is first kept as
text. The type of the notebook's default then decides what the text means. Where the
default has no type to give, as None or [], the text is read as what it looks like.
"""

import json
import math
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any

import yaml

from .._checks import describe

# A number copied from the paper or the book has a typographic minus.
_NUMBER = re.compile(r"[-+−]?(\d+\.?\d*|\.\d+)([eE][-+−]?\d+)?", re.ASCII)
_TRUTH = {
    "true": True,
    "yes": True,
    "on": True,
    "false": False,
    "no": False,
    "off": False,
}
_MAX_FILE_BYTES = 1_000_000


class _Unquoted(str):
    """Text that had no quotation marks, and so may mean a number, a truth or None."""


def read_pairs(pairs: Iterable[tuple[str, str]]) -> dict[str, Any]:
    """Collect the names and uninterpreted values that follow -p."""
    return _unique_names((name, _Unquoted(text)) for name, text in pairs)


def _unique_names(pairs: Iterable[tuple[Any, Any]]) -> dict[str, Any]:
    """Collect names and values, refusing a name that is given twice."""
    values: dict[str, Any] = {}
    for name, value in pairs:
        if (name := str(name).strip()) in values:
            raise ValueError(f"parameter {describe(name)} is given twice")
        values[name] = value
    return values


class _TextLoader(yaml.BaseLoader):
    """Loads YAML with every scalar as text. Tags have no effect, so nothing runs."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        return _unique_names(self.construct_pairs(node, deep))

    def construct_scalar(self, node: Any) -> Any:
        return node.value if node.style else _Unquoted(node.value)


def _parse(text: str) -> Any:
    # Word processors and web pages bring no-break spaces and typographic signs.
    text = re.sub(r"[\u00a0\u202f]", " ", unicodedata.normalize("NFC", text))
    try:
        return json.loads(
            text,
            parse_int=_Unquoted,
            parse_float=_Unquoted,
            parse_constant=_Unquoted,
            object_pairs_hook=_unique_names,
        )
    except json.JSONDecodeError as error:
        if text.startswith(("//", "/*"), error.pos):
            raise ValueError(
                f"line {error.lineno}: JSON has no {text[error.pos :][:2]} comments; "
                "remove it, or start it with # as in YAML"
            ) from None
    except RecursionError:
        pass
    try:
        return yaml.load(text.expandtabs(), _TextLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise ValueError(f"line {line}: {error.problem}") from None
    except (yaml.YAMLError, RecursionError):
        raise ValueError("it is neither YAML nor JSON") from None


def read_file(path: Path) -> dict[str, Any]:
    """Read names and their uninterpreted values from a YAML or JSON file."""
    with path.open("rb") as file:
        content = file.read(_MAX_FILE_BYTES + 1)
    if len(content) > _MAX_FILE_BYTES:
        raise ValueError(f"{path} is too large to be a parameter file")
    # A byte of another encoding does no harm in a comment, so look for it afterwards.
    text = content.decode(json.detect_encoding(content), "replace").rstrip("\x1a")
    try:
        values = _parse(text)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    if not isinstance(values, dict):
        raise ValueError(f"{path} must hold names and values, such as 'n: 20'")
    for name, value in values.items():
        if "\N{REPLACEMENT CHARACTER}" in f"{name}{value}":
            raise ValueError(
                f"{path}: the encoding is unclear in {name}: {describe(value)}; "
                "save the file as UTF-8"
            )
    return values


def interpret(name: str, value: Any, default: Any) -> Any:
    """Give a typed value the type of the parameter's default."""
    if isinstance(default, list | tuple):
        return _sequence(name, value, default)
    if not isinstance(default, str | int | float):
        return _guess(name, value)
    if not isinstance(value, str | bool):
        raise ValueError(f"{name} takes a single value, got {describe(value)}")
    text = str(value).strip()
    if isinstance(default, str):
        return text
    if isinstance(default, bool):
        if text.lower() not in _TRUTH:
            raise ValueError(f"{name} must be true or false, got {describe(text)}")
        return _TRUTH[text.lower()]
    return _number(name, text, whole=isinstance(default, int))


def _sequence(name: str, value: Any, default: list[Any] | tuple[Any, ...]) -> Any:
    if isinstance(value, str):
        text = value.strip()
        if isinstance(default, tuple) and text.startswith("(") and text.endswith(")"):
            text = f"[{text[1:-1]}]"
        if text.startswith("["):
            value = _nested(name, text)
    items = value if isinstance(value, list) else [value]
    if isinstance(default, tuple):  # a band of (8, 12) may well become (7.5, 12)
        if len(items) == 1 < len(default):
            raise ValueError(f"write {name} like {default}, got {describe(value)}")
        return tuple(_guess(name, item) for item in items)
    kinds = set(map(type, default))
    like = default[0] if len(kinds) == 1 else None
    if kinds == {int, float}:
        like = 0.0
    return [interpret(name, item, like) for item in items]


def _nested(name: str, text: str) -> Any:
    try:
        return _parse(text)
    except ValueError as error:
        raise ValueError(f"{name} is not a valid list: {error}") from None


def _guess(name: str, value: Any) -> Any:
    """Read a value as what it looks like."""
    if isinstance(value, list):
        return [_guess(name, item) for item in value]
    if isinstance(value, dict):
        return {key: _guess(name, item) for key, item in value.items()}
    if not isinstance(value, _Unquoted):
        return value
    text = value.strip()
    if text.startswith(("[", "{")):
        return _guess(name, _nested(name, text))
    if _NUMBER.fullmatch(text):
        return _number(name, text, whole=text.lstrip("+-−").isdigit())
    words = {"true": True, "false": False, "none": None, "null": None}
    return words.get(text.lower(), text)


def _number(name: str, text: str, *, whole: bool) -> float:
    text = text.replace("−", "-")
    if "," in text:
        raise ValueError(
            f"the comma in {name} = {describe(text)} is ambiguous; write a decimal as "
            "0.5, a thousand as 1000 and a list as [0, 5]"
        )
    if re.fullmatch(r"[+-]?0\d+", text):
        raise ValueError(
            f"the leading zero in {name} = {describe(text)} is ambiguous, as YAML "
            "reads it as octal; leave it out"
        )
    if not _NUMBER.fullmatch(text) or not math.isfinite(number := float(text)):
        raise ValueError(f"{name} must be a finite number, got {describe(text)}")
    if whole and not number.is_integer():
        raise ValueError(f"{name} must be a whole number, got {text}")
    return int(Decimal(text)) if whole else number  # a float rounds a long seed
