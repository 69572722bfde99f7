"""The build hook behind `[tool.hatch.build.hooks.mockgen]`."""

from __future__ import annotations

import os
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.plugin import hookimpl

from ._generator.api import generate
from ._generator.errors import GenerationError, shown


class MockgenBuildHook(BuildHookInterface):  # type: ignore[type-arg]
    PLUGIN_NAME = "mockgen"

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        check = self.config.get("check", False)
        if not isinstance(check, bool):
            raise SystemExit("mockgen: the hook's option `check` must be true or false.")
        try:
            result = generate(root=self.root, check=check)
        except GenerationError as error:
            raise SystemExit(f"mockgen: {error}") from None
        for warning in result.warnings if result.written else ():
            self.app.display_warning(f"mockgen: {warning}")
        if check and result.outdated:
            files = ", ".join(map(shown, result.outdated))
            raise SystemExit(f"mockgen: out of date: {files}. Run `mockgen generate`.")
        # So that mocks inside a shipped package are shipped even if git ignores them.
        for path in (*result.written, *result.unchanged):
            relative = os.path.relpath(path, self.root).replace(os.sep, "/")
            if any(relative.startswith(f"{each}/") for each in self.build_config.packages):
                build_data["artifacts"].append(f"/{relative}")


@hookimpl
def hatch_register_build_hook() -> type[MockgenBuildHook]:
    return MockgenBuildHook
