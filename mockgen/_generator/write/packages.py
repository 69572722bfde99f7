"""The `__init__.py` files that make the output's folders packages, as mocks come and go."""

from __future__ import annotations

import os

from .output import INIT, Output


def removals_for(pruned: set[str], paths: list[str], output: Output) -> list[str]:
    """These files, and our `__init__.py` in each folder that they leave with nothing else."""
    removed = {path for path in pruned if os.path.basename(path) != INIT}
    remaining = {*output.files(), *paths} - removed - {output.attributes}
    needed = [init for path in paths for init in output.inits_above(path)]
    inits = {init for path in pruned for init in output.inits_above(path)}
    inits -= {*needed, *output.other_spellings(needed)}
    for init in sorted(inits & remaining, key=len, reverse=True):
        existing = output.read(init)
        is_bare = existing and existing.is_ours and (init in pruned or not output.holds_mocks(init))
        folder = init.removesuffix(INIT)
        if is_bare and not any(p.startswith(folder) and p != init for p in remaining):
            remaining.remove(init)
            removed.add(init)
    return sorted(removed)


def bare_inits(paths: list[str], emptied: set[str], output: Output) -> list[str]:
    """Those that are to hold no mocks, unless the user has written their own."""
    needed = {init for path in paths for init in output.inits_above(path)}
    return [
        init
        for init in sorted((needed | emptied) - set(paths))
        if not (existing := output.read(init))
        or init in emptied
        or (existing.is_ours and not output.holds_mocks(init))
    ]


def importing_inits(among: set[str], paths: list[str], output: Output) -> set[str]:
    """Those above these paths that take mocks from other files."""
    above = {init for path in paths for init in output.inits_above(path)}
    return set(filter(output.reexports, above & among))


def hiding_inits(paths: list[str], output: Output) -> list[str]:
    """Those left by a package that is now a module. Python would import them in its place."""
    inits = (os.path.join(path.removesuffix(".py"), INIT) for path in paths)
    ours = [init for init in inits if (existing := output.read(init)) and existing.is_ours]
    # Where a file system ignores case, only the listing tells `repo/` from `Repo/`.
    return sorted(set(ours).intersection(output.files())) if ours else []
