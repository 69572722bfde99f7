"""`patch_value` and `patch_items` on targets that do more than hold a value."""

import configparser
import sys
from importlib.machinery import ExtensionFileLoader
from types import ModuleType
from unittest import mock

import pydantic
import pytest
from multidict import CIMultiDict, MultiDict

from mockgen import MisuseError, MockTestCase, patch_items, patch_value, scope


def test_a_mapping_that_ignores_case_or_computes_its_values():
    headers, config = CIMultiDict(Host="real"), configparser.ConfigParser()
    config.read_dict({"site": {"home": "%(root)s/home", "root": "/real"}})
    with scope():
        patch_items(headers, {"host": "fake"})
        patch_items(config["site"], {"root": "/fake"})
        assert (headers["Host"], config["site"]["home"]) == ("fake", "/fake/home")
    assert (dict(headers), config.get("site", "home", raw=True)) == (
        {"Host": "real"},
        "%(root)s/home",
    )


@pytest.mark.parametrize("mapping", [configparser.ConfigParser(), MultiDict([("a", 1), ("a", 2)])])
def test_a_mapping_that_cannot_be_restored_is_refused(mapping):
    with pytest.raises(MisuseError, match=r"one section|several values"):
        patch_items(mapping, {})


def test_an_extension_that_was_loaded_meanwhile_stays():
    extension = ModuleType("compiled")
    extension.__loader__ = ExtensionFileLoader("compiled", "compiled")
    with scope():
        patch_items(sys.modules)
        sys.modules.update(compiled=extension, plain=ModuleType("plain"))
    assert (sys.modules.pop("compiled"), "plain" in sys.modules) == (extension, False)


def test_a_field_of_a_model_is_unset_again():
    settings = pydantic.create_model("Settings", retries=(int, 3))()
    with scope():
        patch_value(settings, "retries", 0)
    assert settings.model_dump(exclude_unset=True) == {}


def test_under_a_decorator_of_unittest_mock():
    values = {}

    class Case(MockTestCase):
        @mock.patch.dict(values, outer=1)
        def runTest(self):
            patch_items(values, {"inner": 2})
            assert values == {"outer": 1, "inner": 2}

    assert Case().run().wasSuccessful()
    assert values == {}
