"""Any row that is seeded equals its own file, in any format, and no row that differs."""

import base64
import csv
import datetime as dt
import io
import json
import re

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from mockgen import VerificationError

TRAPS = "NO no on ~ null NULL 010 02134 1_000 12:30 1e3 0x1F 1,5 12.000 2024-03-01 {a} [a] \\N"
TEXT = st.sampled_from(TRAPS.split()) | st.text(
    st.characters(codec="utf-8", exclude_characters="\0\r"), min_size=1, max_size=8
)
WORD = st.text("abNO01", min_size=1, max_size=4)
ZONES = st.integers(-48, 48).map(lambda quarters: dt.timezone(dt.timedelta(minutes=15 * quarters)))
MOMENTS = st.datetimes(dt.datetime(1000, 1, 1), dt.datetime(9000, 1, 1), timezones=ZONES)
JSON = st.recursive(
    st.none() | st.booleans() | st.integers(-9, 9) | TEXT,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(WORD, inner, max_size=2),
    max_leaves=4,
)
# Each type's values, and how a file has one.
EVERYWHERE = {
    "text": (TEXT, str),
    "char(4)": (WORD, str),
    "bigint": (st.integers(-(2**63), 2**63 - 1), int),
    "boolean": (st.booleans(), bool),
    "double precision": (st.floats(allow_nan=False, allow_infinity=False), float),
    "numeric(12, 4)": (st.decimals(-(10**7), 10**7, places=4), str),
    "date": (st.dates(), str),
    "time": (st.times(), str),
    "timestamp": (MOMENTS, str),
    "uuid": (st.uuids(), str),
    "json": (st.lists(JSON, max_size=2), list),
}
JSON_COLUMN = f"c{list(EVERYWHERE).index('json')}"
IN_SQLITE = {"blob": (st.binary(min_size=1), lambda value: base64.b64encode(value).decode())}
SCALARS = {
    "bytea": IN_SQLITE["blob"],
    "timestamptz": (MOMENTS, str),
    "interval": (st.timedeltas(dt.timedelta(0), dt.timedelta(9999)), lambda v: v.total_seconds()),
    "inet": (st.ip_addresses(), str),
    "int4range": (st.integers(1, 99), "[0,{}]".format),
    **{name: EVERYWHERE[name] for name in ("text", "uuid", "boolean", "numeric(12, 4)")},
}
IN_POSTGRESQL = SCALARS | {
    f"{name}[]": (st.lists(values, max_size=2), lambda items, write=write: list(map(write, items)))
    for name, (values, write) in SCALARS.items()
}


def as_csv(row):
    file = io.StringIO()
    cells = [json.dumps(value) if isinstance(value, list) else value for value in row.values()]
    csv.writer(file).writerows([row, cells])
    return file.getvalue()


def as_yaml(row):
    """With text left unquoted, as a person would type it, in all but JSON."""

    def typed(value, may_be_plain):
        if isinstance(value, list):
            return f"[{', '.join(typed(item, may_be_plain) for item in value)}]"
        is_plain = (
            may_be_plain
            and isinstance(value, str)
            and re.fullmatch(r"(?i)(?!null)\w+([-:.]\w+)*", value)
        )
        return value if is_plain else yaml.safe_dump([value], default_flow_style=True)[1:-2]

    cells = (f"{key}: {typed(value, key != JSON_COLUMN)}" for key, value in row.items())
    return f"- {{{', '.join(cells)}}}"


FORMATS = {"t.csv": as_csv, "t.json": lambda row: json.dumps([row]), "t.yaml": as_yaml}


def test_a_row_equals_its_own_file_and_no_other(db):
    types = EVERYWHERE | (IN_SQLITE if db.is_sqlite else IN_POSTGRESQL)
    columns = {f"c{index}": each for index, each in enumerate(types.values())}
    definitions = ", ".join(map(" ".join, zip(columns, types, strict=True)))
    db.create(f"create table t (id integer, {definitions})")
    rows = st.fixed_dictionaries(
        {name: values | st.none() for name, (values, _) in columns.items()}
    )
    names = st.sampled_from(list(FORMATS))

    def file(values, name):
        row = {
            key: value if value is None else columns[key][1](value) for key, value in values.items()
        }
        return FORMATS[name]({"id": 1, **row}), name

    @settings(max_examples=30)
    @given(rows, names, names, st.data())
    def holds(row, seeded, compared, data):
        db.sql("delete from t")
        db.seed(*file(row, seeded))
        db.expect(*file(row, compared))
        column = data.draw(st.sampled_from(list(columns)))
        other = data.draw(columns[column][0].filter(lambda value: value != row[column]))
        with pytest.raises(VerificationError, match=f"differs in {column}$"):
            db.expect(*file(row | {column: other}, compared))

    holds()
