from kiosk.system import Ledger


class Till:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger

    def sell(self, item: str, count: int) -> int:
        total = self.ledger.price(item) * count
        if total > 0:
            self.ledger.book(item, total, note="sale")
        self.ledger.flush()
        return total

    def summary(self) -> str:
        return f"{self.ledger.owner}: {self.ledger.balance + 1}"

    async def share(self, peers: list[str]) -> int:
        done = 0
        for peer in peers:
            if await self.ledger.sync(peer):
                done += 1
        return done


def each(items, callback):
    for item in items:
        callback(item)
