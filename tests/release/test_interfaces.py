"""The library, the commands and their output, against those of the release."""

import pytest

from core.frontend import studies
from ntdtui.cli.exits import ExitCode
from tests.release import surface
from tests.release.promises import breaches, released


@pytest.mark.parametrize("part", ["library", "commands", "schema"])
def test_nothing_is_changed_or_removed(part):
    assert breaches(released(part), getattr(surface, part)()) == []


def test_exit_codes():
    assert set(released("exit_codes").items()) <= {(code.name, code.value) for code in ExitCode}


@pytest.fixture(scope="module")
def each_experiment_runs_once():
    """Several command lines print one experiment of the thesis, each in its own form."""
    reproduce, done = studies.reproduce, {}

    def remembered(experiments, settings, *rest, **named):
        key = repr(experiments), settings
        if key not in done:
            done[key] = list(reproduce(experiments, settings, *rest, **named))
        return iter(done[key])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(studies, "reproduce", remembered)
        yield


@pytest.mark.usefixtures("each_experiment_runs_once")
@pytest.mark.parametrize("line", released("outputs"))
def test_a_command_keeps_its_exit_code_and_the_shape_of_its_output(line):
    assert breaches(released("outputs")[line], surface.output(line)) == []
