"""The library, the commands and their output, against those of each release."""

import pytest

from core.studies import reproduce as studies
from ntdtui.cli.exits import ExitCode
from tests.release import cases, surface
from tests.release.promises import RELEASES, breaches, recordings, released

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


@each_release
@pytest.mark.parametrize("part", ["library", "commands", "schema"])
def test_nothing_is_changed_or_removed(release, part):
    assert breaches(released(release, part), getattr(surface, part)()) == []


@each_release
def test_exit_codes(release):
    assert set(released(release, "exit_codes").items()) <= {(code.name, code.value) for code in ExitCode}


@each_release
def test_all_that_was_recorded_is_still_tried(release):
    assert set(released(release, "outputs")) <= set(cases.COMMANDS)
    assert {path.name for path in (release / "files").iterdir()} <= {*cases.FILES, *cases.SWEEPS}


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
@pytest.mark.parametrize("line", cases.COMMANDS)
def test_a_command_keeps_its_exit_code_and_the_shape_of_its_output(line):
    recorded = recordings("outputs", line)
    assert recorded and breaches(recorded, dict.fromkeys(recorded, surface.output(line))) == []
