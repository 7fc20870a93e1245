"""The design that --links and --cancel name."""

from core import Design, InputError, Network, Scenario
from core.io.draft import counted, some
from core.report.designs import exactly
from ntdtui.cli.outcome import with_caveats

Words = tuple[str, ...] | None


def given_design(network: Network, links: Words, cancel: Words) -> Design | list[str] | None:
    """What `evaluate` and `analyze` take for their links. With --cancel alone, nothing is built."""
    from core.io.scenario.rules import named_links

    ids = None if links is None else named_links(network, links)
    if not cancel:
        return ids
    leases = network.with_only(link for link in network.links if link.existing)
    cancelled = leases.select(named_links(leases, cancel))
    if fixed := [link.id for link in cancelled if not link.cancellable]:
        raise InputError(f"--cancel: {some(fixed)} cannot be cancelled; add --cancellable, or use --without")
    built = [link for link in network.select(ids or ()) if not link.existing]
    taken = {link.choice for link in built} - {None}
    kept = (link for link in leases.links if link not in cancelled and link.choice not in taken)
    return exactly(network, [link.id for link in (*built, *kept)])


def with_put_back_note(scenario: Scenario, links: Words, design: Design) -> Scenario:
    """Whoever lists some built links may think that the others are left out."""
    from core.io.scenario.rules import named_links

    network = scenario.network
    listed = set(named_links(network, links or ()))
    built = [link.id for link in design.links if link.existing]
    if listed.isdisjoint(built) or not (back := [id for id in built if id not in listed]):
        return scenario
    note = f"--links puts back {counted(len(back), 'built link')} that it does not name: {some(back)} (--without)"
    return with_caveats(scenario, note)
