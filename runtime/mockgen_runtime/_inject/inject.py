"""`inject`: one object, from the doubles at hand."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from .._errors import InjectionError, MisuseError
from .._model import HasHandler, Type
from .._text import did_you_mean
from .._types import annotations_of, type_of
from .doubles import Double, best, double_of
from .fit import Fit, classes_in
from .slots import Constructor, Slot, is_interface, unset_slots

__tracebackhide__ = __unittest = True

T = TypeVar("T")


def inject(target: Callable[..., T], /, *doubles: object, **by_name: object) -> T:
    """Build an object, giving each parameter a double by name, or else by its one fitting type.

    After the constructor come annotated attributes and setters that it left unset. Nothing is
    guessed: what is missing or ambiguous is an `InjectionError`.

        signup = inject(Signup, MockUserRepo(), MockMailer())
    """
    if not isinstance(type_of(target).origin, type):
        raise InjectionError(f"Only a class can be built, but got {target!r}.")
    unique = {id(each): each for each in doubles}.values()
    return build(type_of(target), [double_of(each) for each in unique], by_name)  # type: ignore[no-any-return]


def build(target: Type, doubles: list[Double], by_name: dict[str, object]) -> Any:
    cls = target.origin
    if not isinstance(cls, type):
        raise InjectionError(f"Only a class can be built, but got {target}.")
    constructor = Constructor(target)
    if issubclass(cls, HasHandler):
        raise MisuseError(f"{cls.__name__} is a mock, so nothing can be injected into it.")
    if is_interface(cls):
        raise InjectionError(f"{cls.__name__} is an interface. Name a class that implements it.")
    dealer = _Dealer(target, doubles, by_name)
    values = {slot.name: value for slot, value in dealer.deal(constructor.slots).items()}
    if constructor.takes_any_keyword:
        values |= {
            n: dealer.keywords.pop(n) for n in list(dealer.keywords) if not _declares(cls, n)
        }
    made = constructor.call(values)
    later = unset_slots(target, made, constructor.slots)
    for slot, value in dealer.deal(later).items():
        assert slot.assign
        slot.assign(value)
    dealer.refuse_unused([*constructor.slots, *later])
    return made


def _declares(cls: type, name: str) -> bool:
    return hasattr(cls, name) or any(name in annotations_of(base) for base in cls.__mro__)


class _Dealer:
    """Hands each double to one slot at most."""

    def __init__(self, target: Type, doubles: list[Double], by_name: dict[str, object]) -> None:
        self.keywords = dict(by_name)
        self._target = target
        self._doubles = doubles
        self._holders: dict[Double, Slot] = {}

    def deal(self, slots: list[Slot]) -> dict[Slot, object]:
        given: dict[Slot, object] = {}
        for slot in slots:
            names = sorted(filter(slot.answers_to, self.keywords), key=lambda n: n != slot.name)
            if names:
                given[slot] = self.keywords.pop(names[0])
        chosen: dict[Slot, Double] = {}
        for slot in (slot for slot in slots if slot not in given):
            named = [d for d in self._free() if slot.answers_to(d.name) and _may_serve(d, slot)]
            if len(named) == 1:
                chosen[slot] = named[0]
                self._holders[named[0]] = slot
        rest = [slot for slot in slots if slot not in given and slot not in chosen]
        candidates = self._candidates(rest)
        faults = []
        for slot, found in candidates.items():
            rivals = [s.name for s in rest if s is not slot and found and candidates[s] == found]
            if len(found) == 1 and not rivals:
                chosen[slot] = found[0]
            elif found or slot.is_required:
                faults.append(f"\n  {slot}  {self._why_unfilled(slot, found, rivals)}")
        if faults:
            raise InjectionError(self._message(faults, slots))
        self._holders |= {double: slot for slot, double in chosen.items()}
        return given | {slot: double.get() for slot, double in chosen.items()}

    def _free(self) -> list[Double]:
        return [double for double in self._doubles if double not in self._holders]

    def _candidates(self, slots: list[Slot]) -> dict[Slot, list[Double]]:
        """A double that is of one slot's class is not offered to another for its mere shape."""
        free = self._free()
        claimed = {d for d in free for slot in slots if d.fit(slot.type) > Fit.BY_SHAPE}
        return {
            slot: best(
                [d for d in free if d not in claimed or d.fit(slot.type) > Fit.BY_SHAPE], slot.type
            )
            for slot in slots
        }

    def _why_unfilled(self, slot: Slot, found: list[Double], rivals: list[str]) -> str:
        if len(found) > 1:
            return f"is ambiguous: the candidates are {', '.join(map(str, found))}"
        if found:
            return f"is ambiguous: its only candidate, {found[0]}, fits {' and '.join(rivals)} too"
        for double, holder in self._holders.items():
            if double.fit(slot.type):
                return f"has no candidate: {double} went to {holder.name}"
        return "has no candidate" + " and no type to go by" * (not classes_in(slot.type))

    def _message(self, faults: list[str], slots: list[Slot]) -> str:
        names = [slot.name for slot in slots]
        hints = ((name, did_you_mean(name, names)) for name in self.keywords)
        typos = "".join(f"\n{name}= names no parameter.{hint}" for name, hint in hints if hint)
        return (
            f"{self._target} cannot be built.{''.join(faults)}{typos}\n"
            f"The doubles are: {', '.join(map(str, self._doubles)) or 'none'}. "
            "Pass a value by keyword, or name a mock after its parameter."
        )

    def refuse_unused(self, slots: list[Slot]) -> None:
        for name in self.keywords:
            raise InjectionError(
                f"{self._target} has no parameter, unset attribute or setter {name!r}."
                + did_you_mean(name, [slot.name for slot in slots])
            )


def _may_serve(double: Double, slot: Slot) -> bool:
    return not classes_in(slot.type) or bool(double.fit(slot.type))
