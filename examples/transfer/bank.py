"""A service that writes through two DAOs in one transaction."""

from sqlalchemy import Connection, Engine, text


class AccountDao:
    def add(self, connection: Connection, account: int, cents: int) -> None:
        statement = text("update accounts set cents = cents + :cents where id = :account")
        connection.execute(statement, {"account": account, "cents": cents})


class LedgerDao:
    def append(self, connection: Connection, payer: int, payee: int, cents: int) -> None:
        statement = text("insert into ledger (payer, payee, cents) values (:payer, :payee, :cents)")
        connection.execute(statement, {"payer": payer, "payee": payee, "cents": cents})


class Transfers:
    def __init__(self, engine: Engine, accounts: AccountDao, ledger: LedgerDao) -> None:
        self._engine = engine
        self._accounts = accounts
        self._ledger = ledger

    def transfer(self, payer: int, payee: int, cents: int) -> None:
        with self._engine.begin() as connection:
            self._accounts.add(connection, payer, -cents)
            self._accounts.add(connection, payee, cents)
            self._ledger.append(connection, payer, payee, cents)
