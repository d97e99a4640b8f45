"""Pickles functions that another process cannot import, such as those of a notebook.

cloudpickle does this in full, and is used if it is installed. The package does not require it, so
this module can also store functions, closures and classes by value.
"""

import builtins
import contextlib
import dataclasses
import dis
import enum
import functools
import importlib
import io
import marshal
import os
import pickle
import re
import site
import sys
import sysconfig
import types
from collections.abc import Collection, Iterator
from typing import Any

from ._engine import InputError

FUNCTION_FIELDS = ("__defaults__", "__kwdefaults__", "__qualname__", "__module__", "__dict__")
# Python makes these itself for each class or module, or keeps them only for introspection.
FIELDS_LEFT_OUT = ("__dict__", "__weakref__", "__annotations__", "__annotate__",
                   "__annotate_func__", "__annotations_cache__", "__classdictcell__", "_abc_impl",
                   "__builtins__", "__loader__", "__spec__")
# Dataclasses know these by their identity.
MARKERS = {id(getattr(dataclasses, name)): name
           for name in ("MISSING", "_FIELD", "_FIELD_CLASSVAR", "_FIELD_INITVAR",
                        "_HAS_DEFAULT_FACTORY") if hasattr(dataclasses, name)}
CACHED_FUNCTION: Any = type(functools.cache(len))


def candidates(value: object) -> list[bytes]:
    """Returns one or two pickles, the better first.

    The better holds the user's own modules as they now are, so that it needs none of their files.
    The last only names them, which also suits a module whose contents cannot be copied.
    """
    by_name = dumps(value)
    try:
        by_value = dumps(value, own_modules())
    except InputError:
        return [by_name]
    return [by_name] if by_value == by_name else [by_value, by_name]


def own_modules() -> list[types.ModuleType]:
    """Returns the imported modules that are neither Python's nor installed, nor this package."""
    places = [*map(sysconfig.get_path, ("stdlib", "purelib", "platlib")), *site.getsitepackages(),
              site.getusersitepackages()]
    installed = tuple(os.path.join(os.path.realpath(place), "") for place in places)
    files = {name: vars(module).get("__file__") for name, module in list(sys.modules.items())
             if isinstance(module, types.ModuleType) and module.__name__ == name}
    return [sys.modules[name] for name, file in files.items()
            if isinstance(file, str) and file.endswith(".py")
            and name.partition(".")[0] not in ("isst", "cloudpickle", "__main__")
            and not os.path.realpath(file).startswith(installed)]


def dumps(value: object, copied: Collection[types.ModuleType] = ()) -> bytes:
    stream = io.BytesIO()
    try:
        cloudpickle, hint = importlib.import_module("cloudpickle"), ""
    except ImportError:
        cloudpickle, hint = None, " Installing cloudpickle may help."
    try:
        if cloudpickle is None:
            ByValue(stream, copied).dump(value)
        else:
            with registered(cloudpickle, copied):
                cloudpickle.dump(value, stream)
    except Exception as error:
        raise InputError(f"The function, or something that it uses, cannot be sent to another"
                         f" process: {error}. Create that inside the function, or in a module."
                         + hint) from error
    return stream.getvalue()


@contextlib.contextmanager
def registered(cloudpickle: Any, modules: Collection[types.ModuleType]) -> Iterator[None]:
    with contextlib.ExitStack() as undoing:
        for module in modules:
            if module.__name__ not in cloudpickle.list_registry_pickle_by_value():
                cloudpickle.register_pickle_by_value(module)
                undoing.callback(cloudpickle.unregister_pickle_by_value, module)
        yield


def members(value: Any) -> dict[str, Any]:
    return {name: member for name, member in vars(value).items() if name not in FIELDS_LEFT_OUT}


def instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from instructions(constant)


class ByValue(pickle.Pickler):
    """Each thing is made empty and filled later, so that it may refer to itself."""

    def __init__(self, stream: io.BytesIO, copied: Collection[types.ModuleType] = ()) -> None:
        super().__init__(stream)
        self.copied = {"__main__", *(module.__name__ for module in copied)}
        # By the id of a module's globals: the dict that its functions will share.
        self.scopes: dict[int, dict[str, Any]] = {}

    def is_importable(self, value: Any) -> bool:
        found: Any = sys.modules.get(value.__module__)
        for name in value.__qualname__.split("."):
            found = getattr(found, name, None)
        return found is value and value.__module__ not in self.copied

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, types.ModuleType):
            if value.__name__ in self.copied - {"__main__"}:
                return new_module, (value.__name__,), members(value), None, None, fill
            return importlib.import_module, (value.__name__,)
        if isinstance(value, types.CodeType):
            return marshal.loads, (marshal.dumps(value),)
        if isinstance(value, (staticmethod, classmethod)):
            return type(value), (value.__func__,)
        if isinstance(value, property):
            return property, (value.fget, value.fset, value.fdel)
        if isinstance(value, functools.cached_property):
            return type(value), (value.func,), {"attrname": value.attrname}
        if isinstance(value, types.MappingProxyType):
            return read_only, (dict(value),)
        if id(value) in MARKERS:
            return getattr, (dataclasses, MARKERS[id(value)])
        if isinstance(value, CACHED_FUNCTION) and not self.is_importable(value):
            return cached, (value.__wrapped__, value.cache_parameters())
        if isinstance(value, types.FunctionType) and not self.is_importable(value):
            return self.reduce_function(value)
        if (isinstance(value, type) and value.__module__ != "builtins"
                and not self.is_importable(value)):
            return reduce_class(value)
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


def reduce_class(kind: Any) -> Any:
    """Slots and an enumeration's values must be there from the start. The rest is filled later."""
    later = {name: member for name, member in members(kind).items()
             if not isinstance(member, types.MemberDescriptorType)}
    first = {"__slots__": later.pop("__slots__")} if "__slots__" in later else {}
    if issubclass(kind, enum.Enum):
        first = {name: member.value for name, member in kind.__members__.items()}
        later = {name: member for name, member in later.items()
                 if name not in first and name != "__new__" and not re.fullmatch("_[^_].*_", name)}
    return new_class, (type(kind), kind.__name__, kind.__bases__, first), later, None, None, fill


def new_class(metaclass: type, name: str, bases: tuple[type, ...], first: dict[str, Any]) -> type:
    def begin(namespace: dict[str, Any]) -> None:
        for key, value in first.items():
            namespace[key] = value

    return types.new_class(name, bases, {"metaclass": metaclass}, begin)


def read_only(mapping: dict[Any, Any]) -> Any:
    return types.MappingProxyType(mapping)


def cached(function: Any, parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


def new_module(name: str) -> types.ModuleType:
    return types.ModuleType(name)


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
