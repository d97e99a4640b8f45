"""Pickles functions that another process cannot import, such as those of a notebook.

cloudpickle does this in full, and is used if it is installed. The package does not require it, so
this module can also store functions, closures and plain classes by value.
"""

import builtins
import dis
import importlib
import io
import marshal
import pickle
import sys
import types
from collections.abc import Iterator
from typing import Any

from ._engine import InputError

FUNCTION_FIELDS = ("__defaults__", "__kwdefaults__", "__qualname__", "__module__", "__dict__")
# Python makes these itself for each class, or keeps them only for introspection.
CLASS_FIELDS_LEFT_OUT = ("__dict__", "__weakref__", "__dataclass_fields__", "__annotations__")


def dumps(value: object) -> bytes:
    try:
        pickler, hint = importlib.import_module("cloudpickle").CloudPickler, ""
    except ImportError:
        pickler, hint = ByValue, " Installing cloudpickle may help."
    stream = io.BytesIO()
    try:
        pickler(stream).dump(value)
    except (pickle.PicklingError, TypeError, AttributeError, ValueError) as error:
        raise InputError(f"The function, or something that it uses, cannot be sent to another"
                         f" process: {error}. Create that inside the function, or in a module."
                         + hint) from error
    return stream.getvalue()


def is_importable(value: Any) -> bool:
    found: Any = sys.modules.get(value.__module__)
    for name in value.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is value and value.__module__ != "__main__"


def instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from instructions(constant)


class ByValue(pickle.Pickler):
    """Each thing is made empty and filled later, so that it may refer to itself."""

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream)
        # By the id of a module's globals: the dict that its functions will share.
        self.scopes: dict[int, dict[str, Any]] = {}

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, types.ModuleType):
            return importlib.import_module, (value.__name__,)
        if isinstance(value, types.CodeType):
            return marshal.loads, (marshal.dumps(value),)
        if isinstance(value, (staticmethod, classmethod)):
            return type(value), (value.__func__,)
        if isinstance(value, property):
            return property, (value.fget, value.fset, value.fdel)
        if isinstance(value, types.FunctionType) and not is_importable(value):
            return self.reduce_function(value)
        if isinstance(value, type) and value.__module__ != "builtins" and not is_importable(value):
            members = {name: member for name, member in vars(value).items()
                       if name not in CLASS_FIELDS_LEFT_OUT}
            return type(value), (value.__name__, value.__bases__, {}), members, None, None, fill
        return NotImplemented

    def reduce_function(self, function: Any) -> Any:
        code = list(instructions(function.__code__))
        used = {step.argval: function.__globals__[step.argval] for step in code
                if step.opname.endswith(("_GLOBAL", "_NAME"))
                and step.argval in function.__globals__}
        # After "import scipy.stats", the function holds only scipy.
        names = {step.argval for step in code if isinstance(step.argval, str)}
        packages = tuple(f"{module.__name__}." for module in used.values()
                         if isinstance(module, types.ModuleType))
        submodules = [module for name, module in list(sys.modules.items())
                      if name.startswith(packages) and names.issuperset(name.split(".")[1:])]
        scope = self.scopes.setdefault(id(function.__globals__), {})
        fields = {name: getattr(function, name) for name in FUNCTION_FIELDS}
        enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
        state = (used, fields, enclosed, submodules)
        return new_function, (function.__code__, scope), state, None, None, fill_function


def new_function(code: types.CodeType, scope: dict[str, Any]) -> Any:
    scope["__builtins__"] = builtins
    cells = tuple(types.CellType() for _ in code.co_freevars)
    return types.FunctionType(code, scope, closure=cells)


def fill_function(function: Any, state: Any) -> None:
    used, fields, enclosed, _ = state
    function.__globals__.update(used)
    fill(function, fields)
    for cell, contents in zip(function.__closure__ or (), enclosed):
        cell.cell_contents = contents


def fill(target: Any, fields: dict[str, Any]) -> None:
    for name, value in fields.items():
        setattr(target, name, value)
