"""Swap the code of a live function, so that every name bound to it sees the change."""

import ast
import functools
import importlib
import inspect
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from types import CodeType, FunctionType

from paper_repro.mutation.mutants import Formula, with_first_line

_RECORDER = "_formulas_called"


def _live_function(formula: Formula) -> FunctionType:
    module = importlib.import_module(formula.module)
    member = functools.reduce(inspect.getattr_static, formula.qualname.split("."), module)
    for wrapped in ("func", "fget", "__func__"):  # cached_property, property, static method
        member = getattr(member, wrapped, member)
    function = inspect.unwrap(member)  # type: ignore[arg-type]
    assert isinstance(function, FunctionType)
    return function


def _compiled(formula: Formula, tree: ast.FunctionDef) -> CodeType:
    # Inside a class, so that a method that calls super() gets its cell.
    holder = ast.parse("class Holder: pass")
    assert isinstance(holder.body[0], ast.ClassDef)
    holder.body[0].body = [tree]
    code = compile(ast.fix_missing_locations(holder), f"<{formula.name}>", "exec")
    for name in ("Holder", tree.name):
        code = next(c for c in code.co_consts if isinstance(c, CodeType) and c.co_name == name)
    return code


@contextmanager
def replaced(formula: Formula, tree: ast.FunctionDef) -> Iterator[None]:
    function = _live_function(formula)
    original, function.__code__ = function.__code__, _compiled(formula, tree)
    # A compiled kernel would keep its machine code, so its Python source runs instead.
    bound = function.__globals__.get(tree.name)
    if is_kernel := hasattr(bound, "py_func"):
        function.__globals__[tree.name] = function
    try:
        yield
    finally:
        function.__code__ = original
        if is_kernel:
            function.__globals__[tree.name] = bound


@contextmanager
def recording(formulas: Sequence[Formula]) -> Iterator[set[str]]:
    """Yields the set that gathers the name of each formula called."""
    called: set[str] = set()
    with ExitStack() as stack:
        for formula in formulas:
            tree = with_first_line(formula.tree, f"{_RECORDER}.add({formula.name!r})")
            _live_function(formula).__globals__[_RECORDER] = called
            stack.enter_context(replaced(formula, tree))
        yield called
