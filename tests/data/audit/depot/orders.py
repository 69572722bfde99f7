"""The code under test. A comment gives the finding that its line is owed."""

from __future__ import annotations

import logging
from dataclasses import dataclass
from time import sleep
from typing import TYPE_CHECKING, Callable

from depot import carriers
from depot.carriers import Scales, book
from depot.carriers import distance as how_far

if TYPE_CHECKING:
    from depot.carriers import Courier, Options, Printer, Proxy

LOG = logging.getLogger(__name__)


def quote(city):
    return carriers.distance(city)


def quote_in_miles(city):
    return carriers.distance(city, False)  # owed: refused-call


def quote_directly(city):
    return how_far(city)


def cheapest():
    return carriers.tariffs()[0]


async def weather(city):
    return await carriers.forecast(city)


def reserve(city):
    return carriers.book(city)


def reserve_directly(city):
    return book(city)


def pause():
    sleep(0)


def weight():
    return Scales().weigh()


def load():
    with carriers.loading_bay() as bay:
        return bay


def hire():
    return carriers.Courier("Ada").send(1)


def hire_nobody():
    return carriers.Courier()  # owed: refused-call


def hire_and_cancel():
    carriers.Courier("Ada").cancel()  # owed: missing-member


def hire_nearest():
    return carriers.Courier.nearest("Bern", 5)  # owed: refused-call


def blank_label():
    return carriers.Label(text="")  # owed: refused-call


def origin():
    return carriers.Point(0)  # owed: refused-call


def ship(courier: Courier | None):
    return courier.send(1)


def ship_unannotated(courier):
    return courier.send(1, 2, 3), courier.anything


def ship_express(courier):
    return courier.send(1, express=True)  # owed: refused-call


def ship_by_air(courier: Courier):
    courier.hover()
    return courier.send(1, height=9)


def barcode(courier: Courier):
    return courier.send(1).barcode  # owed: missing-member


def room(courier: Courier):
    return courier.capacity if courier.is_free else 0


async def locate(courier: Courier):
    return await courier.track("A1")


def _flush(printer):
    printer.flush()  # owed: missing-member


def announce(printer: Printer):
    _flush(printer)


def probe(printer: Printer):
    if hasattr(printer, "flush"):
        printer.flush()
    return getattr(printer, "width", 0)


def probe_by_trying(printer: Printer):
    try:
        return printer.width
    except AttributeError:
        return 0


def dynamic(proxy: Proxy, options: Options):
    return proxy.anything, options.retries


def tag(courier):
    courier.route = "north"


def route(courier: Courier):
    return courier.route


def misspelt_module_member():
    return carriers.tarifs()  # owed: missing-member


class Desk:
    def __init__(self, courier: Courier) -> None:
        self._courier = courier

    def ship(self):
        return self._courier.send(1)

    def recall(self):
        self._courier.recall()  # owed: missing-member

    def ship_twice(self):
        return self.ship(2)  # owed: refused-call


@dataclass(slots=True)
class Counter:
    printer: Printer

    def greet(self):
        self.printer.emit()  # owed: refused-call


def forward(client: Courier, weight: int):
    given = locals()
    client.send(weight)
    return sorted(given)


def let_go(client: Courier, make, is_alive):
    thing = make()
    client.close()
    del thing
    return is_alive()


def ask(answer: Callable[[str], int]):
    return answer("Bern")


def stamp(franker: carriers.Franker):
    franker("A", "B")  # owed: refused-call


def quote_by_default(city, measure=how_far):
    return measure(city)


def complain():
    LOG.info("late")
    LOG.warnn("late")  # owed: missing-member


def ship_and_print(courier: Courier, printer: Printer):
    printer.emit(courier.send(1))
