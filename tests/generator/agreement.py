"""Where the generated mock of a class and the one that is read from it differ.

`python tests/generator/agreement.py httpx click` prints that for any installed modules.
"""

import importlib
import subprocess
import sys
import tempfile

from mockgen import StaleMockError
from mockgen_runtime._doubles.from_class import read_mock_class
from mockgen_runtime._types import has_stubs, possible_results


def mock_classes(module):
    shaped = (
        each for each in vars(module).values() if "_mockgen_shape" in getattr(each, "__dict__", ())
    )
    return [each for each in shaped if each._mockgen_shape.real_class()]


def differences(generated_class):
    """Pairs of a member's name and a kind of difference. Stub files may say anything, so only the
    members that a checker takes from source are compared."""
    ours = generated_class()._mockgen.shape
    target = ours.real_class()
    theirs = read_mock_class(target)()._mockgen.shape
    for name in sorted({*names(ours), *names(theirs)}):
        try:
            member = ours.members[name] if name in names(ours) else None
        except StaleMockError:
            yield name, "falsely stale"
            continue
        if is_from_stubs(target, name):
            continue
        if member is None:
            # What the generator cannot see, its mock takes from the real class when it is used.
            if name not in ours.hooks and generated_class()._mockgen.adopt(name) is None:
                yield name, "only read"
        elif name not in names(theirs):
            yield name, "only generated"
        elif name not in ours.hooks:
            other = theirs.members[name].replace(in_stubs=None)
            yield from ((name, kind) for kind in member_differences(member, other))
            if ours.allows(name, "set") != theirs.allows(name, "set"):
                yield name, "can be set"


def names(shape):
    return {*shape.methods, *shape.attributes, *shape.hooks}


def is_from_stubs(target, name):
    owner = next((base for base in target.__mro__ if name in vars(base)), None)
    stubbed = [base for base in target.__mro__[:-1] if has_stubs(base)]
    is_plain = all(base.__name__ in ("ABC", "Generic", "Protocol") for base in stubbed)
    return has_stubs(owner) if owner else not is_plain


def member_differences(ours, theirs):
    if ours.kind != theirs.kind:
        yield "method or attribute"
        return
    if ours.is_async != theirs.is_async:
        yield "async"
    if any(takes(ours, *call) != takes(theirs, *call) for call in calls_for(ours, theirs)):
        yield "arguments"
    if ours.returns_none != theirs.returns_none:
        yield "needs a stub"
    one, other = ({each.origin for each in possible_results(m, None)} for m in (ours, theirs))
    if one != other:
        yield "result unknown" if other <= {"Any", None} else "result"


def calls_for(*members):
    """Every number of leading arguments, with the rest by keyword, and each keyword left out."""
    for signature in (s for each in members for s in (each.signature, *each.overloads)):
        listed = [p.name for p in signature.parameters if p.kind not in (2, 4)]
        for count in range(len(listed) + 2):
            keywords = dict.fromkeys(listed[count:], 0)
            yield (0,) * count, {}
            yield (0,) * count, keywords
            yield (0,) * count, {**keywords, "misspelt": 0}
            for name in keywords:
                yield (0,) * count, {key: 0 for key in keywords if key != name}


def takes(member, args, kwargs):
    try:
        member.bind(*args, **kwargs)
    except TypeError:
        return False
    return True


def main(modules):
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "mockgen", "generate", *modules, "-o", f"{folder}/made"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        sys.path.insert(0, folder)
        for module in modules:
            importlib.import_module(module)
            classes = mock_classes(importlib.import_module(f"made.{module}"))
            found = [(each, *pair) for each in classes for pair in differences(each)]
            total = sum(len(names(each._mockgen_shape)) for each in classes)
            print(f"{module}: {len(classes)} classes, {total} members, {len(found)} differences")
            for each, name, kind in found:
                print(f"  {kind}: {each._mockgen_shape.title}.{name}")


if __name__ == "__main__":
    main(sys.argv[1:])
