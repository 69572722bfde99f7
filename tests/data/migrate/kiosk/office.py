import logging
import os

from kiosk import system
from kiosk.system import Ledger, Printer

COPIES = 2
logger = logging.getLogger(__name__)


class Item:
    name: str
    cents: int

    @property
    def tax(self) -> int:
        raise system.Unmocked


class Drawer:
    def unlock(self, code: int) -> None:
        raise system.Unmocked(code)


class Counter:
    drawer: Drawer


def counter(name: str) -> Counter:
    raise system.Unmocked(name)


def is_open():
    raise system.Unmocked


def gross(item: Item) -> int:
    return item.cents + item.tax


def label(ledger: Ledger, text: str) -> str:
    return text.title()


def hand_out(printers: list[Printer]) -> None:
    for printer in printers:
        printer.emit("menu", COPIES)


def region() -> str:
    return os.environ["REGION"] * COPIES


def motto() -> str:
    with open("motto.txt") as file:
        return file.read().strip()


def warn() -> None:
    logger.warning("low on %s", "tea")
    system.notify("order")


def cash_up() -> None:
    if is_open():
        counter("front").drawer.unlock(7)


def reply(response):
    if response.status == 200:
        response.close()
    return response.status


def book_all(ledger: Ledger, items: list[str]) -> int:
    return sum(ledger.price(item) for item in items)
