import pytest


@pytest.mark.parametrize(
    ("arguments", "cost", "reliability"),
    [
        (["bridge.toml"], 20, 0.92772),
        (["bridge.toml", "--links", "1, 3,4,5"], 17, 0.8424),
        (["bridge.toml", "--evaluator", "sdp"], 20, 0.92772),
        (["bridge.toml", "--links", "1,4", "--terminals", "A,D"], 9, 0.81),
        (["bridge.toml", "--links", "1"], 5, 0),
        (["chain.toml", "--links", ""], 0, 0.999**3),
    ],
)
def test_figures(arguments, cost, reliability, ntd):
    ran = ntd("evaluate --json", *arguments)
    design = ran.records[0]["design"]
    assert (ran.code, design["cost"], design["reliability"]) == (0, cost, pytest.approx(reliability, rel=1e-12))


def test_an_estimate_is_never_called_exact(ntd):
    ran = ntd("evaluate bridge.toml --evaluator mc")
    assert ran.out.startswith("Estimate")
    assert "99% confidence" in ran.words


def test_only_links_that_leave_sites_apart_are_called_not_connected(ntd):
    assert ntd("evaluate bridge.toml --links 1").out.startswith("Not connected")
    assert ntd("evaluate bridge.toml --link-reliability 1e-200").out.startswith("Exact")


def test_an_unknown_link_is_named(ntd):
    ran = ntd("evaluate chain.toml --links rign")
    assert (ran.code, ran.out) == (2, "")
    assert "'rign'; did you mean 'ring'?" in ran.err


def test_a_flag_that_does_nothing_here_draws_a_note(ntd):
    ran = ntd("evaluate bridge.toml --method dp")
    assert (ran.code, ran.err) == (0, "note: --method has no effect on this command\n")
