"""A whole mock file."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import cache

import jinja2

import mockgen_templates

from ..._version import __version__
from ..choices import Rendered, WantedFile
from ..model import Attribute, Member, MockModule, Name, Spelling, Symbol, Variable
from ..write.header import FORMAT
from . import preamble
from . import vocabulary as v
from .classes import class_text
from .names import Names, parts_of
from .prepared import FileText
from .views import Views

_OPT_OUTS = ["isort: skip_file", "fmt: off"]
# These two are about how a signature is designed, which is the target's affair. A view trips them
# by nature: all of its `verify` methods return None, and its stubs are invariant.
_PYRIGHT = "pyright: standard, reportInvalidTypeVarUse=false, reportOverlappingOverload=false"
_ALLOW_DEPRECATED = ["pyrefly: ignore-errors[deprecated]", "ty: ignore[deprecated]"]


def render(module: MockModule, wanted: WantedFile, cache_folder: str | None) -> Rendered:
    others = wanted.reexports
    exported = [name for mock in module.classes for name in (mock.name, *mock.aliases)]
    exported += (each.alias for each in others)
    names = Names([*exported, "annotations"], _by_priority(module))
    names.local(v.TYPE_CHECKING), names.local(v.REQUIRE_FORMAT)
    views = Views(names)
    classes = [class_text(mock, names, views) for mock in module.classes]
    evaluated = {name for each in classes for name in each.evaluated}
    variables = preamble.declare_variables(names)
    stand_ins = preamble.stand_ins(names, evaluated)
    file = FileText(
        [*_OPT_OUTS, _PYRIGHT, *_directives(names)],
        preamble.imports(names, evaluated, at_run_time=True),
        [
            *preamble.imports(names, evaluated, at_run_time=False),
            *([variables] if variables else []),
        ],
        stand_ins,
        sorted(exported),
        classes,
        sorted(views.shared.values(), key=lambda view: view.name),
        others,
    )
    text = _template(cache_folder).render(file=file, header=wanted.header, format=FORMAT)
    return Rendered(text, module.warnings)


def _directives(names: Names) -> list[str]:
    """Turns off the rules that a file breaks only by naming what its targets name."""
    used = names.used.values()
    imported = [symbol for symbol in used if isinstance(symbol, Name)]
    is_untyped = any(each.is_untyped for each in imported)
    is_ignored = any(each.is_ignored for each in imported)
    is_deprecated = any(each.is_deprecated for each in imported)
    codes = ["overload-cannot-match", "overload-overlap"] * (v.OVERLOAD in used)
    codes += ["import-untyped"] * is_untyped + ["attr-defined"] * is_ignored
    codes += ["deprecated"] * is_deprecated
    directives = [f'mypy: disable-error-code="{", ".join(codes)}"'] if codes else []
    directives += ["mypy: allow-subclassing-any"] * (is_untyped or is_ignored)
    return directives + _ALLOW_DEPRECATED * is_deprecated


@cache
def _template(folder: str | None) -> jinja2.Template:
    """Its compiled form is kept in `folder`."""
    compiled = f"template-{__version__}-{jinja2.__version__}-%s"
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(os.path.dirname(mockgen_templates.__file__)),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        finalize=_less_last_newline,
        keep_trailing_newline=True,
        auto_reload=False,
        bytecode_cache=jinja2.FileSystemBytecodeCache(folder, compiled) if folder else None,
    )
    return environment.get_template("module.py.jinja")


def _less_last_newline(value: object) -> str:
    """The line that calls a macro has a newline of its own."""
    return str(value).rstrip("\n")


def _by_priority(module: MockModule) -> list[Symbol]:
    """Who keeps a contested name: we, then the targets, then the rest by module."""
    found: dict[Symbol, None] = {}
    pending = [mock.target for mock in module.classes]
    pending += (each for mock in module.classes for m in mock.members for each in _spellings(m))
    for spelling in pending:
        for piece in spelling:
            if not isinstance(piece, str) and piece not in found:
                found[piece] = None
                pending += [parts_of(piece)] if isinstance(piece, Variable) else []
    targets = {mock.target[0] for mock in module.classes}

    def rank(symbol: Symbol) -> tuple[bool, bool, bool, str]:
        path = symbol.module if isinstance(symbol, Name) else symbol.origin
        return symbol not in targets, isinstance(symbol, Variable), path != "builtins", path

    return [*v.ALL, *sorted(found, key=rank)]


def _spellings(member: Member) -> Iterator[Spelling]:
    if isinstance(member, Attribute):
        yield from (member.type, member.written or ())
        signatures = member.calls
    else:
        signatures = (*filter(None, [member.signature]), *member.overloads)
    for signature in signatures:
        yield from (signature.returns, signature.result)
        for parameter in signature.parameters:
            yield from (parameter.type, parameter.packed)
