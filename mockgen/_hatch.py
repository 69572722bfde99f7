"""The build hook behind `[tool.hatch.build.hooks.mockgen]`."""

from __future__ import annotations

import os
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder
from hatchling.plugin import hookimpl

from ._generator.losses import degraded
from ._generator.run import run
from ._generator.write.output import INIT, Output
from ._project.config import as_setting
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
            if self._is_from_sdist():
                if not os.path.isdir(settings.output) and not self._ships_mocks(settings):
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
                build_data["artifacts"].append(f"/{as_setting(path, self.root)}")

    def _check(self, settings: Settings) -> None:
        plan = run(settings, check=True)
        outdated = [file.path for file in plan.files if file.is_outdated]
        if not self._is_from_sdist():  # which may lack the tests that ask for them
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
            is_needed = self.target_name != "sdist" and self._ships_mocks(settings)
            if is_needed or not settings.used_in:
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

    def _is_from_sdist(self) -> bool:
        return os.path.isfile(os.path.join(self.root, "PKG-INFO"))

    def _ships_mocks(self, settings: Settings) -> bool:
        return self._is_shipped(os.path.join(settings.output, INIT))

    def _is_shipped(self, path: str) -> bool:
        """Whether the package would hold a file if git ignored nothing.

        An sdist needs only the mocks that the wheel ships, since a wheel may be built from it.
        """
        try:
            return all(_takes(each, os.path.relpath(path, self.root)) for each in self._selections)
        except ValueError:  # the project has no wheel, as hatchling finds nothing to put in one
            return False

    @cached_property
    def _selections(self) -> list[Any]:
        kinds = (WheelBuilder, SdistBuilder) if self.target_name == "sdist" else (WheelBuilder,)
        builders = [kind(self.root) for kind in kinds]
        for builder in builders:
            builder.target_config["ignore-vcs"] = True
        return [builder.config for builder in builders]


def _takes(config: Any, relative: str) -> bool:
    """Whether a builder with this config selects a file, which need not exist yet."""

    def is_in(places: Iterable[str]) -> bool:
        return any(Path(config.root, relative).is_relative_to(each) for each in places)

    if is_in(config.force_include):
        return True
    is_listed = is_in(config.only_include)
    is_reached = is_listed or not config.only_include
    return is_reached and config.include_path(relative, explicit=is_listed)


@hookimpl
def hatch_register_build_hook() -> type[MockgenBuildHook]:
    return MockgenBuildHook
