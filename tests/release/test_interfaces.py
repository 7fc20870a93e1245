"""The library, the commands and their output, against those of the release."""

import pytest

from ntdtui.cli.exits import ExitCode
from tests.release import surface
from tests.release.promises import breaches, released


@pytest.mark.parametrize("part", ["library", "commands", "schema"])
def test_nothing_is_changed_or_removed(part):
    assert breaches(released(part), getattr(surface, part)()) == []


def test_exit_codes():
    assert set(released("exit_codes").items()) <= {(code.name, code.value) for code in ExitCode}


@pytest.mark.parametrize("line", released("outputs"))
def test_a_command_keeps_its_exit_code_and_the_shape_of_its_output(line):
    assert breaches(released("outputs")[line], surface.output(line)) == []
