"""What a patch leaves as it is: the stack, debuggers, subclasses and classes written in C."""

import bdb
import contextlib
import enum
import functools
import inspect
import os
import pickle

import depot
import pytest
from depot import Radio

from mockgen import MisuseError, calls, intercept, patch, scope, verify, when
from mockgen_runtime._cpython import object_fields


def frames_below(levels):
    return frames_below(levels - 1) if levels else len(inspect.stack(0))


def test_a_call_costs_at_most_five_frames():
    patch(frames_below, unstubbed="real")
    assert frames_below(1) - frames_below(0) <= 5


def test_inspect_evaluates_annotations_and_a_wrapper_copies_nothing():
    def convert(amount: "float") -> "Radio": ...

    with intercept(convert):
        assert inspect.signature(convert, eval_str=True).return_annotation is Radio
        assert vars(functools.wraps(convert)(lambda: None)) == {"__wrapped__": convert}


def test_a_breakpoint_on_a_function_stops_in_its_real_body():
    stops = []

    class Debugger(bdb.Bdb):
        def user_line(self, frame):
            if self.currentbp:
                stops.append(dict(frame.f_locals))
            self.set_continue()

    patch(depot.wipe, unstubbed="real")
    code, debugger = depot.wipe.__code__, Debugger()
    debugger.currentbp = 0
    debugger.set_break(code.co_filename, code.co_firstlineno, funcname=code.co_name)
    try:
        debugger.runcall(lambda: depot.wipe("a"))
    finally:
        debugger.clear_all_breaks()
    assert stops == [{"path": "a", "force": False}]


def test_only_a_construction_is_logged_as_one():
    class Picky:
        def __init__(self):
            raise KeyError

    stored = pickle.dumps(Radio("a"))
    patch(Radio, unstubbed="real"), patch(Picky, unstubbed="real")
    when(lambda: Radio("b")).then_raise(OSError).optional()
    pickle.loads(stored), Radio.__new__(Radio)
    verify(Radio, times=0)
    with pytest.raises(KeyError):
        Picky()
    assert type(calls(Picky)[0].error) is KeyError


@pytest.mark.parametrize("policy", ["raise", "real"])
def test_an_enum_can_mix_a_patched_class_in(policy):
    patch(depot.Task, unstubbed=policy)

    class Level(depot.Task, enum.Enum):
        LOW = 1

    assert Level(1) is Level.LOW


def test_a_metaclass_adds_its_keywords_to_the_signature():
    class Cached(type):
        def __call__(cls, *args, cache=True, **kwargs):
            return super().__call__(*args, **kwargs)

    class Font(metaclass=Cached):
        def __init__(self, name): ...

    patch(Font)
    Font("a", cache=False)
    verify(lambda: Font(name="a", cache=False))
    with pytest.raises(TypeError):
        Font("a", cahce=False)


def test_real_code_may_take_arguments_that_its_signature_does_not_show():
    class Reader:
        def __new__(cls, *args, **kwargs):
            return object.__new__(Zipped if "level" in kwargs else cls)

        def __init__(self, path): ...

    class Zipped(Reader):
        def __init__(self, path, level): ...

    with pytest.raises(AssertionError, match="signature does not show"), scope():
        patch(Reader, unstubbed="real")
        assert type(Reader("a", level=1)) is Zipped
        verify(Reader, times=0)


@pytest.mark.parametrize("policy", ["raise", "real"])
def test_a_class_of_an_extension_is_constructed_as_before(policy):
    with scope():
        patch(os.terminal_size, unstubbed=policy)
        patch(os.terminal_size, unstubbed=policy)
        with contextlib.suppress(MisuseError):  # the newest Pythons do not let it be changed
            patch(os.DirEntry, unstubbed=policy)
        assert (type(os.terminal_size((1, 2))) is os.terminal_size) == (policy == "real")
    assert os.terminal_size((1, 2)).lines == 2
    with pytest.raises(TypeError, match="cannot create"):
        os.DirEntry()


def test_a_class_that_mypyc_compiled_is_refused():
    options = pytest.importorskip("mypy.options")
    if options.__file__.endswith(".py"):
        pytest.skip("this mypy is not compiled")
    with pytest.raises(MisuseError, match="is compiled"):
        patch(options.Options)


def test_an_unknown_build_refuses_only_the_patches_that_write_to_memory(monkeypatch):
    monkeypatch.setattr(object_fields, "_class_layout", lambda: None)
    monkeypatch.setattr(object_fields, "_cache_layout", lambda: None)
    before = dict(vars(Radio))
    for target in Radio, depot.price:
        with pytest.raises(MisuseError, match="This build of Python"):
            patch(target)
    when(patch(Radio.send)).then_return(9)
    assert (Radio("a").send(b""), depot.price("a")) == (9, [1])
    assert vars(Radio)["__init__"] is before["__init__"]


def test_a_field_that_holds_something_unexpected_is_not_written(monkeypatch):
    layout = object_fields._class_layout()
    shifted = layout._replace(constructor=layout.constructor - 1)
    monkeypatch.setattr(object_fields, "_class_layout", lambda: shifted)
    with pytest.raises(MisuseError, match="This build of Python"):
        patch(Radio)
