"""What a `Context` has built."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from .._model import Type


@dataclass
class Node:
    value: object
    type: Type
    role: str
    children: dict[str, Node] = field(default_factory=dict)


def walk(root: Node) -> Iterable[Node]:
    found = {id(root): root}
    pending = [root]
    while pending:
        new = {id(n): n for n in pending.pop().children.values() if id(n) not in found}
        found |= new
        pending += new.values()
    return found.values()


def show(roots: list[Node]) -> str:
    seen: set[int] = set()

    def lines(node: Node, prefix: str, depth: int) -> Iterator[str]:
        is_repeat = id(node) in seen and bool(node.children)
        seen.add(id(node))
        role = f"{node.role}, as above" if is_repeat else node.role
        yield f"{'  ' * depth}{prefix}{node.type} ({role})"
        for name, child in () if is_repeat else node.children.items():
            yield from lines(child, f"{name}: ", depth + 1)

    return "\n".join(line for root in roots for line in lines(root, "", 0))
