"""What the fields of a Django model read as, which no annotation says."""

from __future__ import annotations

from .._model import UNION, Type, class_attribute

_PACKAGE = "django.db.models.fields"
_VALUES: dict[str, type] = {
    **dict.fromkeys(("CharField", "TextField"), str),
    "BooleanField": bool,
    "FloatField": float,
    "IntegerField": int,
}
_TO_ONE = ("ForwardManyToOneDescriptor", "ForwardOneToOneDescriptor")


def model_field_type(cls: type | None, name: str) -> Type | None:
    """None for other attributes, and for a field of another package, which may give anything."""
    descriptor = class_attribute(cls, name)
    field = vars(descriptor).get("field") if _is_djangos(descriptor) else None
    if field is None or not _is_djangos(field):
        return None
    if type(descriptor).__name__ in _TO_ONE:
        origin = field.remote_field.model  # still a name, until its app is loaded
    else:
        kinds = (base.__name__ for base in type(field).__mro__)
        origin = next(filter(None, map(_VALUES.get, kinds)), None)
    if not isinstance(origin, type):
        return None
    return Type(UNION, (Type(origin), Type(None))) if field.null else Type(origin)


def _is_djangos(value: object) -> bool:
    return str(type(value).__module__).startswith((_PACKAGE, "django.db.models.query_utils"))
