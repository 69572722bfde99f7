import pytest
from bank import LedgerDao, Transfers
from sqlalchemy import Engine

from mockgen import Context, arg, when

pytestmark = pytest.mark.dataset("before.yaml", clean_before=True)


@pytest.fixture
def context(mockgen_db: Engine) -> Context:
    return Context(mockgen_db, spy=[LedgerDao])


@pytest.mark.expected_dataset("after.json")
def test_a_transfer_moves_the_money_and_is_recorded(context: Context) -> None:
    context.get(Transfers).transfer(1, 2, 300)


@pytest.mark.expected_dataset("before.yaml")
def test_a_failure_of_the_second_dao_rolls_the_first_back(context: Context) -> None:
    ledger = context.get(LedgerDao)
    when(lambda: ledger.append(arg.any(), 1, 2, 300)).then_raise(OSError("disk full"))
    with pytest.raises(OSError, match="disk full"):
        context.get(Transfers).transfer(1, 2, 300)
