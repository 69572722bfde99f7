import os
import time

from kiosk import backup, system
from kiosk.system import Ledger, run


def deploy(tag: str) -> bool:
    system.notify("starting")
    if run(f"push {tag}", check=True) != 0:
        system.notify("failed")
        return False
    system.notify("done")
    return True


def deploy_with_backup(tag: str) -> int:
    return backup.backup(tag) + run(f"push {tag}")


def retry(command: str, attempts: int = 3) -> int:
    for attempt in range(attempts):
        try:
            return run(command)
        except OSError:
            time.sleep(attempt + 1)
    return -1


def clean(path: str) -> None:
    if os.path.exists(path):
        os.remove(path)


def close_day() -> int:
    ledger = Ledger("day.csv")
    ledger.book("float", 100)
    return ledger.price("float")


def where() -> str:
    return Ledger.default_path() + ".bak"


async def status(host: str) -> str:
    page = await system.fetch(f"{host}/status", retries=2)
    return page.decode()
