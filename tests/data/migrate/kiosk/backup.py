from kiosk.system import run


def backup(name: str) -> int:
    return run(f"tar {name}")
