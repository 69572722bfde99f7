"""Parameter lists, and binding arguments to them at the speed of a plain call."""

from __future__ import annotations

import sys
from collections.abc import Callable, Collection, Iterator
from functools import lru_cache
from keyword import iskeyword
from types import CodeType, FunctionType
from typing import TYPE_CHECKING, Any, Final, NamedTuple

from .lookup import MISSING, code_of
from .types import UNTYPED, Annotations, Type

if TYPE_CHECKING:
    import inspect

# The same numbers as the kinds of `inspect.Parameter`.
POSITIONAL_ONLY, POSITIONAL, VAR_POSITIONAL, KEYWORD_ONLY, VAR_KEYWORD = range(5)
_HAS_VAR_POSITIONAL, _HAS_VAR_KEYWORD = 0x04, 0x08
_GLOBALS = {"__name__": __name__}  # those of a binder; profilers ask each frame for its module

__tracebackhide__ = __unittest = True

Values = tuple[Any, ...]
"""One value for each parameter, in declared order: `*args` as a tuple, `**kwargs` as a dict."""


class Parameter(NamedTuple):
    name: str
    kind: int
    default: Any = MISSING


class Signature:
    """The parameters of one function, less its receiver.

    `bind(*args, **kwargs)` gives the `Values`, or raises TypeError as the function would.
    `keywords` are all that `**kwargs` takes, if that is known.
    """

    def __init__(
        self,
        name: str,
        parameters: list[Parameter],
        annotations: Annotations = UNTYPED,
        keywords: Collection[str] | None = None,
    ) -> None:
        self.name: Final = name
        self.parameters: Final = parameters
        self.annotations: Final = annotations
        self.keywords: Final = keywords
        self.bind: Final = _binder(name, parameters, keywords)
        self.variadics: Final = {
            p.kind: i for i, p in enumerate(parameters) if p.kind in (VAR_POSITIONAL, VAR_KEYWORD)
        }

    def giving(self, result: Type | Callable[[bool], Type | None]) -> Signature:
        return Signature(self.name, self.parameters, self.annotations.giving(result), self.keywords)

    def completions(self) -> dict[int, Values]:
        """For each number of positional arguments that will do, the defaults that follow them."""
        defaults = tuple(p.default for p in self.parameters)
        most = -1 if self.variadics else sum(p.kind <= POSITIONAL for p in self.parameters)
        rests = {count: defaults[count:] for count in range(most + 1)}
        return {n: rest for n, rest in rests.items() if all(each is not MISSING for each in rest)}

    def bind_partly(self, filler: object, args: Values, kwargs: dict[str, Any]) -> Values:
        """Bind with `filler` for every named parameter that was left out."""
        filled = [p._replace(default=filler) for p in self.parameters]
        return _binder(self.name, filled, self.keywords)(*args, **kwargs)

    def try_bind(self, args: Values, kwargs: dict[str, Any]) -> Values | None:
        try:
            return self.bind(*args, **kwargs)
        except TypeError:
            return None

    def spell(self, values: Values, *, defaults: bool = False) -> tuple[Values, dict[str, Any]]:
        """Arguments that bind to these values, by position where they can be.

        Defaults are left out unless asked for, since a C function or an override may have others.
        """
        pairs = list(zip(self.parameters, values, strict=True))
        args: list[Any] = []
        kwargs: dict[str, Any] = {}
        needed = -1  # the last argument that cannot be passed by keyword
        for index, (p, value) in enumerate(pairs):
            only_by_position = p.kind == POSITIONAL_ONLY and value is not p.default
            if only_by_position or (p.kind == VAR_POSITIONAL and value):
                needed = index
        for index, (p, value) in enumerate(pairs):
            if p.kind == VAR_POSITIONAL:
                args.extend(value)
            elif p.kind == VAR_KEYWORD:
                kwargs.update(value)
            elif value is p.default and not defaults and index > needed:
                continue
            elif p.kind != KEYWORD_ONLY and len(args) == index:
                args.append(value)
            else:
                kwargs[p.name] = value
        return tuple(args), kwargs

    def __str__(self) -> str:
        return f"{self.name}({', '.join(_declare(self.parameters, '=...'))})"


def parameters_of(function: FunctionType) -> list[Parameter]:
    """A Python function's parameters in declared order, read without `inspect`."""
    code = code_of(function)
    names = iter(code.co_varnames)
    defaults = (MISSING,) * code.co_argcount + (function.__defaults__ or ())
    defaults = defaults[len(defaults) - code.co_argcount :]
    parameters = [
        Parameter(next(names), POSITIONAL_ONLY if i < code.co_posonlyargcount else POSITIONAL, d)
        for i, d in enumerate(defaults)
    ]
    for _ in range(code.co_kwonlyargcount):
        name = next(names)
        default = (function.__kwdefaults__ or {}).get(name, MISSING)
        parameters.append(Parameter(name, KEYWORD_ONLY, default))
    if code.co_flags & _HAS_VAR_POSITIONAL:
        parameters.insert(code.co_argcount, Parameter(next(names), VAR_POSITIONAL))
    if code.co_flags & _HAS_VAR_KEYWORD:
        parameters.append(Parameter(next(names), VAR_KEYWORD))
    return parameters


ANY_PARAMETERS = [Parameter("args", VAR_POSITIONAL), Parameter("kwargs", VAR_KEYWORD)]


def signature_of(function: Callable[..., Any]) -> inspect.Signature:
    """`inspect.signature`, less the NameError for a name that only type checkers import."""
    import inspect

    if sys.version_info >= (3, 14):
        from annotationlib import Format

        return inspect.signature(function, annotation_format=Format.FORWARDREF)
    return inspect.signature(function)


def real_parameters(function: Callable[..., Any]) -> list[Parameter]:
    """The parameters of any callable. One that does not tell, as many in C, has ANY_PARAMETERS."""
    if type(function) is FunctionType and not vars(function):
        return parameters_of(function)
    try:
        found = signature_of(function).parameters.values()
    except (TypeError, ValueError, AttributeError, NameError):
        return ANY_PARAMETERS
    return [
        Parameter(p.name, p.kind, MISSING if p.default is p.empty else p.default) for p in found
    ]


def without_receiver(parameters: list[Parameter]) -> list[Parameter]:
    return parameters[1:] if parameters and parameters[0].kind <= POSITIONAL else parameters


def set_defaults(function: FunctionType, parameters: list[Parameter]) -> None:
    optional = [p for p in parameters if p.default is not MISSING]
    function.__defaults__ = tuple(p.default for p in optional if p.kind <= POSITIONAL) or None
    function.__kwdefaults__ = {p.name: p.default for p in optional if p.kind == KEYWORD_ONLY}


def _declare(parameters: list[Parameter], default: str = "") -> Iterator[str]:
    previous = POSITIONAL
    for p in parameters:
        if previous == POSITIONAL_ONLY != p.kind:
            yield "/"
        if p.kind == KEYWORD_ONLY and previous < VAR_POSITIONAL:
            yield "*"
        stars = {VAR_POSITIONAL: "*", VAR_KEYWORD: "**"}.get(p.kind, "")
        yield stars + p.name + ("" if p.default is MISSING else default)
        previous = p.kind
    if previous == POSITIONAL_ONLY:
        yield "/"


@lru_cache(maxsize=4096)
def _binder_code(declared: str, returned: str) -> CodeType:
    code: CodeType = eval(f"lambda {declared}: ({returned})", _GLOBALS).__code__
    return code


def _binder(
    name: str, parameters: list[Parameter], keywords: Collection[str] | None = None
) -> Callable[..., Values]:
    """A function with these parameters that returns them, so that Python does the binding."""
    # A positional-only parameter of a C function may be named like a keyword, such as `from`.
    safe = [
        p._replace(name=f"_mockgen_{i}") if iskeyword(p.name) else p
        for i, p in enumerate(parameters)
    ]
    code = _binder_code(", ".join(_declare(safe)), "".join(f"{p.name}, " for p in safe))
    binder = FunctionType(code, _GLOBALS)
    binder.__qualname__ = name
    set_defaults(binder, safe)
    return binder if keywords is None else _checking_keywords(binder, keywords)


def _checking_keywords(binder: FunctionType, keywords: Collection[str]) -> Callable[..., Values]:
    known = {*keywords, "..."}  # the latter is the key of `**arg.rest()`

    def bind(*args: Any, **kwargs: Any) -> Values:
        values: Values = binder(*args, **kwargs)
        for key in values[-1]:
            if key not in known:
                name = binder.__qualname__
                raise TypeError(f"{name}() got an unexpected keyword argument {key!r}")
        return values

    return bind


class _Default:
    def __repr__(self) -> str:
        return "<default>"

    def __reduce__(self) -> str:
        return "DEFAULT"


DEFAULT: Any = _Default()
"""A default that is no literal. The real function's default takes its place, if it tells."""
