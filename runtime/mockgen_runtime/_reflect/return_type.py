"""What a member returns, read from its annotation when a policy or a chain first needs it."""

from __future__ import annotations

import builtins
import typing
from types import UnionType
from typing import TYPE_CHECKING, Any, NamedTuple

from .lookup import MISSING, find
from .member import Member
from .signature import Values

if TYPE_CHECKING:
    import ast

ANY, SELF, UNION, LITERAL, NEVER = "Any", "Self", "Union", "Literal", "Never"
PARAMETERS = "Parameters"  # the list in `Callable[[int], str]`
_FORMS: dict[str, object] = {
    "Any": ANY,
    "Self": SELF,
    "Union": UNION,
    "Literal": LITERAL,
    "Never": NEVER,
    "NoReturn": NEVER,
    "LiteralString": str,
    "TypeGuard": bool,
    "TypeIs": bool,
}
_IMPORTS = "_mockgen_imports"
_DEEPEST = 8  # aliases can be recursive


class Type(NamedTuple):
    """A class, None, or one of the constants above, with its type arguments.

    The arguments of LITERAL are values. What cannot be found at run time is ANY.
    """

    origin: Any
    arguments: tuple[Any, ...] = ()

    def real(self) -> Any:
        """The type as an object to use in a subscript."""
        return self.origin if isinstance(self.origin, type) else self


def return_type(member: Member, values: Values | None, variables: dict[Any, Any]) -> Type:
    """What a call gives, once awaited if the member is async."""
    signature = member.signature if values is None else member.overload_for(values)[0]
    if member.overloads and signature is member.signature:
        signature = member.overloads[0]
    found = _Reader(member.namespace, variables).read(signature.returns, _DEEPEST)
    awaitable = getattr(found.origin, "__name__", "") in ("Awaitable", "Coroutine")
    return found.arguments[-1] if member.is_async and awaitable and found.arguments else found


class _Reader:
    def __init__(self, namespace: dict[str, Any], variables: dict[Any, Any]) -> None:
        self._namespace = namespace
        self._variables = variables

    def read(self, hint: Any, depth: int) -> Type:
        if isinstance(hint, Type):
            return hint
        if hint is MISSING or not depth:
            return Type(ANY)
        if hint is None or hint is type(None):
            return Type(None)
        if isinstance(hint, (str, typing.ForwardRef)):
            import ast

            try:
                tree = ast.parse(
                    hint if isinstance(hint, str) else hint.__forward_arg__, mode="eval"
                )
            except SyntaxError:
                return Type(ANY)
            return self._read_source(tree.body, depth - 1)
        return self._read_object(hint, depth - 1)

    def _read_object(self, hint: Any, depth: int) -> Type:
        if isinstance(hint, list):
            return Type(PARAMETERS, tuple(self.read(each, depth) for each in hint))
        origin, arguments = typing.get_origin(hint), typing.get_args(hint)
        if origin is typing.Annotated:
            return self.read(arguments[0], depth)
        if origin is not None:
            head = Type(UNION) if origin is UnionType else self.read(origin, depth)
            if head.origin is not LITERAL:
                arguments = tuple(self.read(argument, depth) for argument in arguments)
            return Type(head.origin, head.arguments or arguments)
        if getattr(hint, "__module__", "") in ("typing", "typing_extensions"):
            name = getattr(hint, "_name", None) or getattr(hint, "__name__", "")
            if name in _FORMS:
                return Type(_FORMS[name])
            if name == "Optional":
                return Type(None)
        if isinstance(hint, type):
            return Type(hint)
        for behind in ("__supertype__", "__value__"):  # a NewType, or a `type` statement
            if hasattr(hint, behind):
                return self.read(getattr(hint, behind), depth)
        return Type(... if hint is ... else ANY)

    def _read_source(self, node: ast.expr, depth: int) -> Type:
        import ast

        if isinstance(node, ast.BinOp):
            return Type(UNION, tuple(self._read_source(n, depth) for n in (node.left, node.right)))
        if isinstance(node, ast.List):
            return Type(PARAMETERS, tuple(self._read_source(n, depth) for n in node.elts))
        if not isinstance(node, ast.Subscript):
            return self.read(self._value(node), depth)
        head = self._read_source(node.value, depth)
        items = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        if head.origin is LITERAL:
            return Type(LITERAL, (self._value(items[0]),))
        arguments = tuple(self._read_source(item, depth) for item in items)
        return Type(head.origin, head.arguments or arguments)

    def _value(self, node: ast.expr) -> Any:
        import ast

        if isinstance(node, ast.Attribute):
            return getattr(self._value(node.value), node.attr, MISSING)
        if isinstance(node, ast.Name):
            return self._named(node.id)
        try:
            return ast.literal_eval(node)
        except ValueError:
            return MISSING

    def _named(self, name: str) -> Any:
        if name in self._variables:
            return self._variables[name]
        if address := _checker_imports(self._namespace).get(name):
            if address[0] in ("typing", "typing_extensions") and address[1] in _FORMS:
                return Type(_FORMS[address[1]])
            return find(*address) or MISSING
        value = self._namespace.get(name, getattr(builtins, name, MISSING))
        return MISSING if isinstance(value, str) and value == name else value


def _checker_imports(namespace: dict[str, Any]) -> dict[str, tuple[str, str]]:
    """What a generated file imports for type checkers alone, read from its source."""
    if "require_format" not in namespace:
        return {}
    if _IMPORTS not in namespace:
        import ast
        import linecache

        lines = linecache.getlines(namespace.get("__file__", ""), namespace)
        head = "".join(lines).partition("\nclass ")[0]
        namespace[_IMPORTS] = {
            alias.asname or alias.name: (node.module, alias.name)
            for node in ast.walk(ast.parse(head))
            if isinstance(node, ast.ImportFrom) and node.module
            for alias in node.names
        }
    imports: dict[str, tuple[str, str]] = namespace[_IMPORTS]
    return imports
