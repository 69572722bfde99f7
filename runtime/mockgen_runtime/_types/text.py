"""Annotations that are text. Unlike `eval`, this calls nothing, and a part can fail by itself."""

from __future__ import annotations

import ast
import sys
import typing
from collections.abc import Callable, Iterator
from typing import Any, ForwardRef, NamedTuple

from .._model import ANY, LITERAL, MISSING, PARAMETERS, VARIABLE, Type, is_a, union_of
from .forms import applied, form_of, marked, marks_among, variable
from .names import alias_syntax, attribute_of, home_of, meaning
from .place import Place


class TextReader(NamedTuple):
    """`read_object` gives the type for an object that the text names, with its type arguments."""

    place: Place
    read_object: Callable[[Any, tuple[Type, ...], Place, int], Type]

    def text(self, text: str | ForwardRef, depth: int) -> Type:
        # From Python 3.14, either kind may know names of the function in which it was written.
        names = getattr(text, "names", None) or getattr(text, "__extra_names__", None) or {}
        place = self.place._replace(local=self.place.local | names)
        if isinstance(text, ForwardRef):
            if module := sys.modules.get(text.__forward_module__ or ""):
                place = place._replace(globals=vars(module))
            text = text.__forward_arg__
        try:
            node = ast.parse(f"({text}\n)", mode="eval").body
        except (SyntaxError, ValueError):
            return Type(ANY, name=str(text))
        return self._replace(place=place).node(node, depth)

    def alias(self, name: str, depth: int) -> Type:
        node = alias_syntax(name, self.place.globals)
        return self.node(node, depth) if node else Type(ANY)

    def node(self, node: ast.expr, depth: int) -> Type:
        if depth <= 0:
            return Type(ANY)
        if isinstance(node, ast.Constant):
            return self.read_object(node.value, (), self.place, depth)
        if isinstance(node, ast.BinOp):
            return union_of(self.node(each, depth) for each in (node.left, node.right))
        if isinstance(node, (ast.List, ast.Tuple)):
            return Type(PARAMETERS, tuple(self.node(each, depth - 1) for each in node.elts))
        if isinstance(node, ast.Starred):
            return marked(self.node(node.value, depth), "Unpack")
        if isinstance(node, ast.Call):
            return self._variable(node, depth)
        if isinstance(node, ast.Subscript):
            items = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
            return self._named(node.value, items, depth)
        return self._named(node, [], depth)

    def _named(self, name: ast.expr, items: list[ast.expr], depth: int) -> Type:
        """A dotted name, with what is in the brackets after it."""
        place, head = self.place, object_named(name, self.place)
        if head is MISSING:
            return Type(ANY, name=ast.unparse(name))
        if form_of(head) == "Literal":
            return Type(LITERAL, tuple(v for each in items for v in self._values(each, depth)))
        if form_of(head) == "Annotated" and items:
            notes = (object_named(each, place) for each in items[1:])
            return marked(self.node(items[0], depth), *marks_among(notes))
        arguments = tuple(self.node(each, depth - 1) for each in items)
        if is_a(head, ast.expr):
            alias = self.node(head, depth - 1)
            return (
                applied(alias, dict.fromkeys(_variables_in(alias)), arguments) if items else alias
            )
        if _holds_text(head):
            place = home_of(ast.unparse(name).rpartition(".")[2], head, place)
        return self.read_object(head, arguments, place, depth)

    def _values(self, node: ast.expr, depth: int) -> tuple[object, ...]:
        """Those that one item of a `Literal` stands for."""
        try:
            return (ast.literal_eval(node),)
        except (ValueError, TypeError):
            inner = self.node(node, depth - 1)
            if inner.origin is LITERAL:
                return inner.arguments
            found = object_named(node, self.place)  # a member of an enum
            return (MISSING if is_a(found, ast.expr) else found,)

    def _variable(self, node: ast.Call, depth: int) -> Type:
        """A `TypeVar(...)` under `if TYPE_CHECKING:`."""
        name = node.args[0] if node.args else None
        if not (ast.unparse(node.func).endswith("TypeVar") and isinstance(name, ast.Constant)):
            return Type(ANY)
        given = {each.arg: self.node(each.value, depth - 1) for each in node.keywords}
        return variable(str(name.value), *(given.get(k, Type(ANY)) for k in ("default", "bound")))


def object_named(node: ast.expr, place: Place) -> Any:
    """What a dotted name stands for, or MISSING. An alias for checkers gives its syntax."""
    try:
        if isinstance(node, ast.Attribute):
            return attribute_of(object_named(node.value, place), node.attr, place)
        return meaning(node.id, place) if isinstance(node, ast.Name) else MISSING
    except Exception:  # an import has failed
        return MISSING


def _variables_in(found: Type) -> Iterator[str]:
    if found.origin is VARIABLE:
        yield found.name
    elif found.origin is not LITERAL:
        for each in found.arguments:
            yield from _variables_in(each)


def _holds_text(hint: object) -> bool:
    if is_a(hint, type) or form_of(typing.get_origin(hint)) == "Literal":
        return False
    parts = hint if isinstance(hint, list) else typing.get_args(hint)
    return any(is_a(each, str, ForwardRef) or _holds_text(each) for each in parts)
