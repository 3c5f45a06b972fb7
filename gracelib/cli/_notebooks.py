"""Reading a notebook, and checking and setting its parameters before it runs."""

import ast
import re
import textwrap
from collections.abc import Sequence
from contextlib import chdir, redirect_stdout
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from .._checks import describe
from ._parameters import interpret

_INJECTED = "injected-parameters"  # papermill's tag for the cell that overrides
_ANNOTATED = {"float": 0.0, "int": 0, "str": "", "bool": False}


def load(path: Path) -> NotebookNode:
    """Read a notebook, without any parameters left from an earlier run."""
    try:
        text = path.read_text(encoding="utf-8-sig")
        notebook: NotebookNode = nbformat.reads(text, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise ValueError(f"{path} is not a Jupyter notebook, or is damaged") from None
    if notebook.nbformat_minor < 5:  # or else each run would invent other ids
        notebook.nbformat_minor = 5
        for index, cell in enumerate(notebook.cells):
            cell.id = f"cell-{index}"
    for cell in notebook.cells:
        cell.source = re.sub(r"\r\n?", "\n", cell.source)
    for cell in _tagged(notebook, _INJECTED):
        notebook.cells.remove(cell)
        if "gracelib" in notebook.metadata:  # an older handout keeps its values here
            write_values(notebook, _literals(cell))
    return notebook


def _tagged(notebook: NotebookNode, tag: str) -> list[NotebookNode]:
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    return [cell for cell in code if tag in cell.metadata.get("tags", [])]


def _python(cell: NotebookNode) -> ast.Module:
    """Parse a cell, passing over IPython's %magics and !commands."""
    source: str = cell.source
    try:
        return ast.parse(source)
    except SyntaxError:
        return ast.parse(re.sub(r"(?m)^( *)[%!].*", r"\1pass", source))


def _assignments(cell: NotebookNode) -> list[tuple[str, ast.expr, str]]:
    """List the name, the value and the annotation of each `name = value`."""
    found = []
    for line in _python(cell).body:
        match line:
            case ast.Assign([ast.Name(name)], value):
                found.append((name, value, ""))
            case ast.AnnAssign(ast.Name(name), annotation, ast.expr() as value):
                found.append((name, value, ast.unparse(annotation)))
    return found


def _literals(cell: NotebookNode) -> dict[str, Any]:
    """Read a cell's values. One that is computed reads as None, which has no type."""
    values = {}
    for name, value, _ in _assignments(cell):
        try:
            values[name] = ast.literal_eval(value)
        except ValueError:
            values[name] = None
    return values


def defaults(notebook: NotebookNode) -> dict[str, Any]:
    """Give each parameter's default, or else a value of its annotated type."""
    values: dict[str, Any] = {}
    for cell in _tagged(notebook, "parameters"):
        values |= _literals(cell)
        for name, _, annotation in _assignments(cell):
            kind = annotation.removesuffix(" | None")
            if kind in _ANNOTATED and type(values[name]).__name__ != kind:
                values[name] = _ANNOTATED[kind]
    return values


def share_out(
    paths: Sequence[Path], typed: dict[str, Any]
) -> dict[Path, dict[str, Any]]:
    """Give each notebook those of the parameters that it has, checked."""
    shares: dict[Path, dict[str, Any]] = {path: {} for path in paths}
    known: set[str] = set()
    for path in paths if typed else []:
        notebook = load(path)
        try:
            own = defaults(notebook)
            share = {k: interpret(k, v, own[k]) for k, v in typed.items() if k in own}
            if share:
                _run_setup(notebook, share, path.parent)
        except (SyntaxError, TypeError, ValueError) as error:
            raise ValueError(f"{path.stem}: {error}") from None
        shares[path] = share
        known.update(own)
    for name in typed:
        if name not in known:
            offer = ", ".join(sorted(known)) or "none; tag a cell 'parameters'"
            raise ValueError(
                f"unknown parameter {describe(name)}; the chosen notebooks take {offer}"
            )
    return shares


def _run_setup(notebook: NotebookNode, values: dict[str, Any], folder: Path) -> None:
    """Run the notebook's own checks here, so that a bad value costs no kernel."""
    names: dict[str, Any] = {}
    try:
        with chdir(folder), redirect_stdout(None):
            for tag in ("parameters", "setup"):
                for cell in _tagged(notebook, tag):
                    exec(compile(_python(cell), tag, "exec"), names)
                names |= values  # they enter as objects, never as code
    except (TypeError, ValueError):
        raise
    except Exception:
        return  # it needs a kernel or an earlier cell, so the run will do the checking


def inject_values(notebook: NotebookNode, values: dict[str, Any]) -> None:
    """Override the defaults in a new cell, as papermill does, but keeping tuples."""
    if values:
        lines = [f"{name} = {value!r}" for name, value in values.items()]
        source = "\n".join(["# Parameters", *lines])
        cell = new_code_cell(source, id=_INJECTED, metadata={"tags": [_INJECTED]})
        last = notebook.cells.index(_tagged(notebook, "parameters")[-1])
        notebook.cells.insert(last + 1, cell)


def write_values(notebook: NotebookNode, values: dict[str, Any]) -> None:
    """Write values over the defaults in the parameters cell, keeping its comments."""
    for cell in _tagged(notebook, "parameters"):
        lines = cell.source.encode().split(b"\n")  # ast counts columns in bytes
        replaced = [item for item in _assignments(cell) if item[0] in values]
        for name, old, _ in reversed(replaced):
            first, last = old.lineno - 1, (old.end_lineno or old.lineno) - 1
            before = lines[first][: old.col_offset]
            after = lines[last][old.end_col_offset :]
            lines[first : last + 1] = [before + repr(values[name]).encode() + after]
        cell.source = b"\n".join(lines).decode()
        if replaced:
            former = [f"{name} = {ast.unparse(old)}" for name, old, _ in replaced]
            cell.source += "\n# The defaults, which parts of the text describe, were:\n"
            cell.source += textwrap.indent("\n".join(former), "#   ")
