"""The order that foreign keys need, for tables and for rows."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

T = TypeVar("T", bound=Hashable)


def parents_first(parents: Mapping[T, list[T]]) -> list[list[T]]:
    """Groups, each after those that it refers to. Several share one only if they form a cycle."""
    groups = {node: [node] for node in parents}
    leader = {node: node for node in parents}
    while True:
        graph = {
            first: [
                leader[p] for node in group for p in parents[node] if leader.get(p, first) != first
            ]
            for first, group in groups.items()
        }
        sorter = TopologicalSorter(dict.fromkeys(graph, ()))  # so that ties keep their order
        for first, needed in graph.items():
            sorter.add(first, *needed)
        try:
            return [groups[first] for first in sorter.static_order()]
        except CycleError as error:
            first, *others, _ = error.args[1]
            for other in others:
                leader.update(dict.fromkeys(groups[other], first))
                groups[first] += groups.pop(other)
