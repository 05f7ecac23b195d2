"""Has Numba turn each of the solver's functions into LLVM code, as a C compiler would.

A function's annotations give its types, so each is translated once, by itself. Left to infer them,
Numba would optimise every function again within each of its callers, and take many minutes.

This rebinds names in the solver's modules, so it runs only in a process of its own.
"""

import __future__

import ast
import inspect
import operator
import sys
from collections.abc import Callable, Iterable, Iterator
from enum import IntEnum
from functools import cache
from math import nan
from types import ModuleType
from typing import Any, get_args, get_origin, get_type_hints

import llvmlite.binding as llvm
import numba
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, overload, overload_method, type_callable

from hemflow._compiled.batch import outcome_at, run_bank, run_batch
from hemflow._compiled.layouts import dtype_of, element_of, fields_of, is_named_tuple
from hemflow._correlations import FAMILIES
from hemflow._march import outcome, stepper_compiled, stepper_ivp
from hemflow._physics import closures

Function = Callable[..., Any]

# Division by zero gives an infinity, and none of these liberties with rounding would lose a NaN.
_OPTIONS: Any = {"error_model": "numpy", "fastmath": {"contract", "arcp", "nsz"}}


def symbol_of(function: Function) -> str:
    return f"{function.__module__}.{function.__name__}"


@cache
def _numba_type(kind: Any) -> Any:
    if is_named_tuple(kind):
        return types.BaseTuple.from_types(list(map(_numba_type, fields_of(kind).values())), kind)
    if hasattr(kind, "__dataclass_fields__"):
        return numba.from_dtype(dtype_of(kind))
    if element_of(kind):
        return types.CPointer(_numba_type(element_of(kind)))
    if get_origin(kind) is tuple:
        return types.BaseTuple.from_types(list(map(_numba_type, get_args(kind))))
    return {float: types.float64, type(None): types.none}.get(kind, types.int64)


def _signature_of(function: Function) -> Any:
    *arguments, result = map(_numba_type, get_type_hints(function).values())
    return result(*arguments)


def _written(name: str, parameters: Iterable[str], body: Iterable[str], names: Any) -> Function:
    """A function from lines of source, for what Numba can only take spelt out."""
    scope = {"__name__": __name__, **names}
    exec("\n    ".join([f"def {name}({', '.join(parameters)}):", *body]), scope)
    return scope[name]


def _declare(function: Function, signature: Any, emit: Function) -> None:
    """Tell Numba the one signature of a function, and what code a call to it stands for."""
    parameters = inspect.signature(function).parameters
    typer = _written("typer", parameters, ["return signature"], {"signature": signature})
    type_callable(function)(lambda context: typer)
    lower_builtin(function, *signature.args)(emit)


def _declare_linked(function: Function) -> None:
    """A call goes to the function's symbol, which the linker fills in."""
    signature, symbol = _signature_of(function), symbol_of(function)

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        result, *arguments = map(context.get_value_type, (signature.return_type, *signature.args))
        callee = builder.module.globals.get(symbol) or ir.Function(
            builder.module, ir.FunctionType(result, arguments), symbol
        )
        return builder.call(callee, values)

    _declare(function, signature, emit)
    llvm.add_symbol(symbol, 1)  # Numba loads what it translates, though none of it is run here


@cache
def _constructor(kind: Any) -> Function:
    """Makes a named tuple with its annotated types, whatever those of the arguments."""
    made, function = _numba_type(kind), _written(kind.__name__, kind._fields, ["pass"], {})
    _declare(
        function,
        made(*made.types),
        lambda context, builder, _, values: context.make_tuple(builder, made, values),
    )
    return function


@cache
def _replacer(names: tuple[str, ...]) -> Any:
    """What `record._replace` does for these fields, given the record and a tuple of new values."""

    def typed(typing_context: Any, record: Any, changes: Any) -> Any:
        def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
            changed, values = arguments
            for index, field in enumerate(map(record.fields.index, names)):
                value = builder.extract_value(values, index)
                value = context.cast(builder, value, changes[index], record[field])
                changed = builder.insert_value(changed, value, field)
            return changed

        return record(record, changes), emit

    return intrinsic(typed)


class _Replacements(ast.NodeTransformer):
    """Numba does not know `_replace`, so each call to it becomes one to a `_replacer`."""

    def __init__(self, scope: dict[str, Any]) -> None:
        self.scope = scope

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if not (isinstance(node.func, ast.Attribute) and node.func.attr == "_replace"):
            return node
        names = tuple(str(keyword.arg) for keyword in node.keywords)
        replacer = "_with_" + "_and_".join(names)
        self.scope[replacer] = _replacer(names)
        values = ast.Tuple([keyword.value for keyword in node.keywords], ast.Load())
        return ast.Call(ast.Name(replacer, ast.Load()), [node.func.value, values], [])


def _without_replace(body: Function) -> Function:
    if "_replace" not in body.__code__.co_names:
        return body
    scope, made = body.__globals__, dict[str, Function]()
    tree = _Replacements(scope).visit(ast.parse(inspect.getsource(body)))
    tree.body[0].decorator_list = []
    code = compile(
        ast.fix_missing_locations(tree), body.__name__, "exec", __future__.annotations.compiler_flag
    )
    exec(code, scope, made)
    return made[body.__name__]


@intrinsic
def _offset(typing_context: Any, pointer: Any, index: Any) -> Any:
    """The address of an element. A record that can be changed is itself such an address."""
    result = pointer.dtype if isinstance(pointer.dtype, types.Record) else pointer
    return result(pointer, index), lambda context, builder, _, it: builder.gep(it[0], [it[1]])


@overload(operator.getitem, strict=False)
def _sliced(sequence: Any, index: Any) -> Function | None:
    if isinstance(sequence, types.CPointer) and isinstance(index, types.SliceType):
        return lambda sequence, index: _offset(sequence, index.start)  # type: ignore[call-arg]
    return None


@overload_method(types.CPointer, "tolist")
def _listed(sequence: Any) -> Function:
    """Python indexes a list faster than a slice of memory. Compiled, the slice will do."""

    def itself(sequence: Any) -> Any:
        return sequence

    return itself


def _power(context: Any, builder: Any, _: Any, values: Any) -> Any:
    """x**y as exp(y ln x). Powers of one number then share its logarithm, and cost half as much.

    A negative x gives NaN unless y is an int, and the last digit or two may differ from `pow`.
    """
    base, exponent = values
    log, exp = (
        builder.module.declare_intrinsic(f"llvm.{it}", [base.type]) for it in ("log", "exp")
    )
    raised = builder.call(exp, [builder.fmul(exponent, builder.call(log, [base]))])
    is_zero = builder.fcmp_ordered("==", exponent, base.type(0.0))
    return builder.select(is_zero, base.type(1.0), raised)


def _as_constant(value: Any) -> Any:
    """A module's global as Numba is to see it."""
    if is_named_tuple(value):
        return _constructor(value)
    if isinstance(value, type) and issubclass(value, IntEnum) and value is not IntEnum:
        members = ModuleType(value.__name__)
        vars(members).update({member.name: int(member) for member in value})
        return members
    if isinstance(value, tuple):
        items = [_as_constant(item) for item in value]
        return type(value)(*items) if hasattr(value, "_fields") else tuple(items)
    return int(value) if isinstance(value, int) else value


def _branching(key: str) -> Function:
    """The call to a family's closure, as a branch over its members."""
    members = {f"f{i}": it.function for i, it in enumerate(FAMILIES[key].members.values())}
    parameters = list(inspect.signature(getattr(closures, key)).parameters)
    passed = ", ".join(parameters[1:])
    body = [f"if choice == {i}: return f{i}({passed})" for i in range(1, len(members))]
    return _written(key, parameters, [*body, f"return f0({passed})"], members)


def _stand_ins() -> dict[Function, Function]:
    """What is translated in place of the few functions that only Python can run."""
    clearing = [f"out.{name} = nan" for name in fields_of(outcome.Outcome)]
    return {
        stepper_ivp.advance: stepper_compiled.advance,
        outcome_at: _written(
            "element", ["them", "index"], ["return at(them, index)"], {"at": _offset}
        ),
        outcome.clear: _written("clear", ["out"], clearing, {"nan": nan}),
        **{getattr(closures, key): _branching(key) for key in FAMILIES},
    }


def _is_ours(value: Any) -> bool:
    home = value.__module__ if inspect.isfunction(value) else ""
    return home.startswith("hemflow.") and home != __name__


def _called_by(body: Function) -> Iterator[Function]:
    names = body.__code__.co_names
    for value in map(body.__globals__.get, names):
        within = [getattr(value, name, None) for name in names] if inspect.ismodule(value) else []
        yield from filter(_is_ours, (value, *within))


def _bodies() -> dict[Function, Function]:
    """Every function that `run_batch` and `run_bank` can reach, with what is translated for it."""
    stand_ins, bodies, waiting = (
        _stand_ins(),
        dict[Function, Function](),
        list[Function]([run_batch, run_bank]),
    )
    while waiting:
        if (function := waiting.pop()) not in bodies:
            bodies[function] = stand_ins.get(function, function)
            waiting += _called_by(bodies[function])
    return bodies


def translated(share: int, shares: int) -> Iterator[tuple[str, str, str]]:
    """For one of several shares of the functions: its symbol, Numba's name for it, and its code."""
    lower_builtin(operator.pow, types.float64, types.float64)(_power)
    bodies = _bodies()
    signatures = {function: _signature_of(function) for function in bodies}
    for function in bodies:
        _declare_linked(function)
    for name in {body.__module__ for body in bodies.values()} - {__name__}:
        scope = vars(sys.modules[name])
        scope.update({key: _as_constant(it) for key, it in scope.items() if key[:2] != "__"})
    for function in sorted(bodies, key=symbol_of)[share::shares]:
        compiled = numba.cfunc(signatures[function], **_OPTIONS)(_without_replace(bodies[function]))
        yield symbol_of(function), compiled.native_name, compiled.inspect_llvm()
