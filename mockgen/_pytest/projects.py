"""The projects whose tests a session runs. In a monorepo, pytest's root need not be one."""

from __future__ import annotations

import os
from contextlib import suppress

import pytest

from .._project.errors import GenerationError
from .._project.workspace import projects_at


def project_folder(config: pytest.Config) -> str:
    return str(config.rootpath if config.inipath else config.invocation_params.dir)


def session_projects(config: pytest.Config) -> list[str]:
    """Those with a config, at the paths that were given or else at the working directory."""
    here = str(config.invocation_params.dir)
    given = getattr(config.known_args_namespace, "file_or_dir", ())
    paths = [os.path.abspath(os.path.join(here, str(each).partition("::")[0])) for each in given]
    folders = [p if os.path.isdir(p) else os.path.dirname(p) for p in paths if os.path.exists(p)]
    found: list[str] = []
    for folder in dict.fromkeys(folders or [here]):
        with suppress(GenerationError):  # a run of the generator will say what is wrong
            found += projects_at(folder)
    return list(dict.fromkeys(found)) or [project_folder(config)]
