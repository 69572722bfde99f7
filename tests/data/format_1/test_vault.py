import asyncio

import pytest
from stored_mocks.vault import FakeVault, MockReader, MockSettings
from vault import LIMIT, Vault

from mockgen import verify, when


def test_methods(vault: FakeVault[str]) -> None:
    when(vault).open(1).then_return("gold")
    when(vault).audit().then_return(2)
    when(vault).later().then_return(3)
    when(vault).version().then_return(4)
    when(vault).__str__().then_return("a vault")

    async def both() -> tuple[int, int]:
        return await vault.audit(), await vault.later()

    assert isinstance(vault, Vault)
    assert (vault.open(1, LIMIT), vault.version(), str(vault)) == ("gold", 4, "a vault")
    assert asyncio.run(both()) == (2, 3)


def test_attributes(vault: FakeVault[str]) -> None:
    when(vault).size.then_return(5)
    vault.owner, vault.level = "Ada", 6
    assert (vault.size, vault.owner, vault.level) == (5, "Ada", 6)
    del vault.level
    verify(vault).level.delete()


def test_overloads(reader: MockReader) -> None:
    when(reader).read("ascii").then_return("text")
    assert reader.read(encoding="ascii") == "text"


def test_attribute_hooks(settings: MockSettings) -> None:
    settings.retries = 3
    assert settings.retries == 3
    del settings.retries
    assert not hasattr(settings, "retries")


@pytest.mark.dataset("boxes.csv", "more.yaml")
@pytest.mark.expected_dataset("all.json")
def test_datasets() -> None:
    """Passes if the seeded rows read back as all.json has them."""
