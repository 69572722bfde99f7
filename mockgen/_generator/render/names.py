"""The one allocator of names in a file. It renames what we import, never what the user wrote."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ..model import SELF, Name, Spelling, Symbol, Variable


class Names:
    """A symbol keeps its own name unless another has it or a member hides it.

    Then it gets an alias made from its module's path, which no unrelated change can shift.
    """

    def __init__(self, fixed: Iterable[str], by_priority: Iterable[Symbol]) -> None:
        self.used: dict[str, Symbol] = {}
        self._owners: dict[str, Symbol | None] = dict.fromkeys(fixed)
        for symbol in by_priority:
            self._owners.setdefault(symbol.name, symbol)

    def fresh(self, wanted: str) -> str:
        """A name for something that the file defines."""
        while wanted in self._owners:
            wanted += "_"
        self._owners[wanted] = None
        return wanted

    def local(self, symbol: Symbol, hidden: Collection[str] = ()) -> str:
        name = symbol.name
        if name in hidden or self._owners.setdefault(name, symbol) != symbol:
            path = symbol.module if isinstance(symbol, Name) else symbol.origin
            name = "_".join([*(part.strip("_") for part in path.split(".")), symbol.name])
            name = "".join(c if f"_{c}".isidentifier() else "_" for c in name)
            while name in hidden or self._owners.setdefault(name, symbol) != symbol:
                name += "_"
        self.used[name] = symbol
        return name


class Scope:
    """Writes types inside one class, whose members hide the file's names."""

    def __init__(self, names: Names, hidden: Collection[str] = (), self_: Spelling = ()) -> None:
        self.names = names
        self._hidden = hidden
        self._self = self_
        self._known: dict[Symbol, str] = {}

    def name(self, symbol: Symbol) -> str:
        if symbol not in self._known:
            is_replaced = symbol == SELF and self._self
            self._known[symbol] = (
                self.text(self._self) if is_replaced else self.names.local(symbol, self._hidden)
            )
        return self._known[symbol]

    def text(self, spelling: Spelling) -> str:
        return "".join([each if type(each) is str else self.name(each) for each in spelling])  # type: ignore[arg-type]


def parts_of(variable: Variable) -> Spelling:
    return (*variable.bound, *(p for each in variable.constraints for p in each), *variable.default)
