"""The build hook behind `[tool.hatch.build.hooks.mockgen]`."""

from __future__ import annotations

import os
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.plugin import hookimpl

from ._generator.losses import degraded
from ._generator.run import run
from ._generator.write.output import Output
from ._project.errors import GenerationError, MissingModule, shown
from ._project.settings import Options, Settings, settings_for
from ._project.workspace import matching

_ADVICE = (
    "An isolated build has only the packages in `requires` of [build-system]: "
    "add what the targets import"
)


class MockgenBuildHook(BuildHookInterface):  # type: ignore[type-arg]
    PLUGIN_NAME = "mockgen"

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        check = self.config.get("check", False)
        if not isinstance(check, bool):
            raise SystemExit("mockgen: the hook's option `check` must be true or false.")
        try:
            settings = settings_for(Options(self.root))
            if self._is_sdist():
                if not os.path.isdir(settings.output) and not self._is_shipped(settings.output):
                    return  # the mocks were left out, along with the tests
                shipped = (each for each in settings.used_in if matching(self.root, each))
                settings = settings._replace(used_in=tuple(shipped))
            (self._check if check else self._refresh)(settings)
        except MissingModule as error:
            raise SystemExit(f"mockgen: {error}\n{_ADVICE}.") from None
        except GenerationError as error:
            raise SystemExit(f"mockgen: {error}") from None
        # So that mocks inside a shipped package are shipped even if git ignores them.
        output = Output(settings.output)
        for path in filter(self._is_shipped, output.files()):
            if path.endswith(".py") and not output.is_the_users(path):
                build_data["artifacts"].append(f"/{self._relative(path)}")

    def _check(self, settings: Settings) -> None:
        plan = run(settings, check=True)
        outdated = [file.path for file in plan.files if file.is_outdated]
        if not self._is_sdist():  # which may lack the tests that ask for them
            outdated += [*plan.orphans, *plan.orphaned_mocks]
        if outdated:
            files = ", ".join(map(shown, dict.fromkeys(outdated)))
            doubt = f"\nIf that changes nothing, the build lacks a package. {_ADVICE}."
            doubt *= bool(degraded(plan, settings))
            raise GenerationError(f"out of date: {files}. Run `mockgen generate`.{doubt}")

    def _refresh(self, settings: Settings) -> None:
        try:
            plan = run(settings, check=True)
            losses = [f"{shown(p)} would lose types or mocks." for p in degraded(plan, settings)]
        except MissingModule as error:
            losses = [str(error)]
        except GenerationError as error:
            # What only the tests need must not keep the project from being installed.
            if not settings.used_in or self._is_shipped(settings.output):
                raise
            losses = [str(error)]
        if losses:
            # None is written, since one file may import from another.
            self.app.display_warning(
                f"mockgen: the mocks are left as they are: {' '.join(losses)}\n"
                f"{_ADVICE}, or run `mockgen generate`."
            )
            return
        plan = run(settings)
        written = [file for file in plan.files if file.is_outdated]
        for warning in (*plan.warnings, *(each for file in written for each in file.warnings)):
            self.app.display_warning(f"mockgen: {warning}")

    def _is_sdist(self) -> bool:
        return os.path.isfile(os.path.join(self.root, "PKG-INFO"))

    def _is_shipped(self, path: str) -> bool:
        return f"{self._relative(path)}/".startswith(
            tuple(f"{package}/" for package in self.build_config.packages)
        )

    def _relative(self, path: str) -> str:
        return os.path.relpath(path, self.root).replace(os.sep, "/")


@hookimpl
def hatch_register_build_hook() -> type[MockgenBuildHook]:
    return MockgenBuildHook
