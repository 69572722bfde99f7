"""MySQL and MariaDB."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import sqlalchemy as sa

from ..values.conversions import Conversion, conversion
from .database import Database, Name


class MySQL(Database):
    def conversions(self, name: Name, table: sa.Table, is_declared: bool) -> dict[str, Conversion]:
        found = super().conversions(name, table, is_declared)
        if is_declared or not getattr(self.dialect, "is_mariadb", False):
            return found
        # MariaDB's JSON is a text column with a check.
        checks = self.query(
            "select check_clause from information_schema.check_constraints "
            "where constraint_schema = coalesce(:schema, database()) and table_name = :table",
            schema=self.bare(name).schema,
            table=table.name,
        )
        json = conversion(sa.JSON(), self.dialect)
        assert json
        # Its text is as good as the structure, in any kind of file.
        either = json._replace(
            read=lambda cell: json.read(
                cell._replace(is_csv=True) if (cell.text or "").startswith(("{", "[")) else cell
            )
        )
        return found | {each: either for each in found if (f"json_valid(`{each}`)",) in checks}

    @contextmanager
    def keys_unchecked(self) -> Iterator[bool]:
        [(before,)] = self.query("select @@foreign_key_checks")
        self.connection.exec_driver_sql("set foreign_key_checks = 0")
        try:
            yield bool(before)
        finally:
            self.connection.exec_driver_sql(f"set foreign_key_checks = {int(before)}")
