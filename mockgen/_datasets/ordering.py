"""The order that foreign keys need, for tables and for rows."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from graphlib import TopologicalSorter
from typing import TypeVar

T = TypeVar("T", bound=Hashable)


def parents_first(parents: Mapping[T, list[T]]) -> list[list[T]]:
    """Groups, each after those that it refers to. Several share one only if they form a cycle."""
    leader = _leaders(parents)
    groups: dict[T, list[T]] = {}
    for node in parents:
        groups.setdefault(leader[node], []).append(node)
    sorter = TopologicalSorter(dict.fromkeys(groups, ()))  # so that ties keep their order
    for node, needed in parents.items():
        own = leader[node]
        sorter.add(own, *(leader[each] for each in needed if leader.get(each, own) != own))
    return [groups[each] for each in sorter.static_order()]


def _leaders(parents: Mapping[T, list[T]]) -> dict[T, T]:
    """Nodes that reach each other get the same one. This is Kosaraju's algorithm."""
    children: dict[T, list[T]] = {node: [] for node in parents}
    for node, needed in parents.items():
        for parent in needed:
            if parent in children:
                children[parent].append(node)
    order = list(_depth_first(parents, children, set(parents)))
    unseen = set(parents)
    return {
        node: first for first in reversed(order) for node in _depth_first([first], parents, unseen)
    }


def _depth_first(starts: Iterable[T], links: Mapping[T, list[T]], unseen: set[T]) -> Iterator[T]:
    """Each node comes after those that it leads to. A chain of rows is too long for recursion."""
    path: list[T] = []
    pending = [iter(starts)]
    while pending:
        for node in pending[-1]:
            if node in unseen:
                unseen.remove(node)
                path.append(node)
                pending.append(iter(links[node]))
                break
        else:
            pending.pop()
            if path:
                yield path.pop()
