"""For each file of docs/recipes.md: what it mocks, and faults that its tests have to catch."""

from typing import NamedTuple


class Recipe(NamedTuple):
    name: str
    targets: str
    faults: list[tuple[str, str]]  # each replaces the first such text, in the code under test
    stubs: str = ""  # a package with the types that the library's own source lacks


COMMON = [
    Recipe(
        "sqlalchemy",
        "sqlalchemy.orm.Session sqlalchemy.ext.asyncio.AsyncSession",
        [
            (".filter(User.id == user_id)", ""),
            ("User.id == user_id", "User.id != user_id"),
            ("User.id == user_id", "User.id == user_id + 1"),
            ("session.commit()", "pass"),
            (".where(User.team == team)", ""),
            ("User.team == team", "User.team == team.upper()"),
        ],
    ),
    Recipe(
        "django",
        "blog.models django.contrib.auth.models.User django.db.models.Manager "
        "django.http.HttpRequest",
        [
            ("if request.user", "if not request.user"),
            ("post.published = True", "pass"),
            ('update_fields=["published"]', ""),
            (".exclude(published=True)", ""),
            ("filter(author=author)", "all()"),
        ],
        stubs="django-stubs",
    ),
    Recipe(
        "aiohttp",
        "aiohttp.ClientSession aiohttp.ClientResponse",
        [('{"item": item}', '{"name": item}'), ("response.raise_for_status()", "pass")],
    ),
    Recipe(
        "httpx",
        "httpx.Client httpx.AsyncClient",
        [("/prices/", "/price/"), (".raise_for_status()", ""), ('"GET"', '"POST"')],
    ),
]

FURTHER = [
    Recipe("requests", "requests.Session", [(", timeout=5", ""), (' if response else ""', "")]),
    Recipe(
        "starlette",
        "starlette.requests.Request",
        [("accept-language", "language"), ("state.user.name", "state.user.email")],
    ),
    Recipe("pydantic", "", [("settings.port", "settings.password")]),
    Recipe(
        "asyncpg",
        "asyncpg.pool.Pool asyncpg.pool.PoolConnectionProxy",
        [
            (", connection.transaction():", ":"),
            (" where id = $1", ""),
            ("await connection", "connection"),
        ],
        stubs="asyncpg-stubs",
    ),
    Recipe(
        "redis",
        "redis.Redis redis.asyncio.Redis",
        [("== 1", ">= 1"), (", 60", ", 6"), ('get(f"visits:', 'get(f"visit:')],
    ),
    Recipe(
        "boto3",
        "mypy_boto3_s3.S3Client",
        [("{name}.csv", "{name}"), ("Key=", "Kye="), ("NoSuchKey", "NoSuchBucket")],
    ),
    Recipe(
        "openai",
        "openai.OpenAI",
        [('"user"', '"system"'), ("choices[0]", "choices[1]"), (".strip()", "")],
    ),
    Recipe("storage", "google.cloud.storage.Client", [("{name}.csv", "{name}")]),
    Recipe(
        "grpc",
        "google.longrunning.operations_pb2_grpc.OperationsStub",
        [("name=name", ""), (", timeout=2", "")],
    ),
]
