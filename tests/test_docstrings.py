"""Every example in a docstring runs."""

import doctest
import importlib
import pkgutil

import pytest

import certificates
import exactlp

MODULES = [
    name
    for package in (certificates, exactlp)
    for name in (
        package.__name__,
        *(
            module.name
            for module in pkgutil.walk_packages(package.__path__, package.__name__ + ".")
        ),
    )
]


@pytest.mark.parametrize("name", MODULES)
def test_examples_run(name, workdir):
    module = importlib.import_module(name)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.testmod(module, optionflags=flags).failed == 0
