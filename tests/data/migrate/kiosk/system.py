"""What must never really run in a test."""


class Unmocked(BaseException):
    pass


def run(command: str, check: bool = False) -> int:
    raise Unmocked(command)


def notify(text: str) -> None:
    raise Unmocked(text)


async def fetch(url: str, retries: int = 0) -> bytes:
    raise Unmocked(url)


def slug(text: str) -> str:
    return text.lower().replace(" ", "-")


class Ledger:
    owner: str

    def __init__(self, path: str) -> None:
        raise Unmocked(path)

    @property
    def balance(self) -> int:
        raise Unmocked

    @classmethod
    def default_path(cls) -> str:
        raise Unmocked

    def price(self, item: str) -> int:
        raise Unmocked(item)

    def book(self, item: str, cents: int, note: str = "") -> None:
        raise Unmocked(item)

    def flush(self) -> int:
        raise Unmocked

    async def sync(self, peer: str) -> bool:
        raise Unmocked(peer)


class Printer:
    def emit(self, line: str, copies: int = 1) -> bool:
        raise Unmocked(line)

    def receipt(self, items: list[str]) -> int:
        printed = 0
        for item in items:
            if self.emit(slug(item), copies=2):
                printed += 1
        return printed
