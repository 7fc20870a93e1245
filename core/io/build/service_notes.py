"""What is said of delays and weights where the problem uses them, and of SLAs where it does not."""

from core.data.floors import unused_floors_note
from core.data.network import Network
from core.data.parts import DELAY_A_KM
from core.data.problem import Problem, measure_of
from core.io.draft import Report, counted, some


def note_service(problem: Problem, network: Network, report: Report) -> None:
    if note := unused_floors_note(network, problem):
        say = report.notes.append if problem.hubs else report.warn
        say(note)
    if problem.traffic_factor != 1:
        effect = "" if problem.routes_traffic else ", which here changes only the loads of an analysis"
        report.warn(f"all traffic is multiplied by {problem.traffic_factor:.15g}{effect}")
    if problem.uses_delay:
        report.take(report.when_used("delay"))
        _note_delays(network, report)
    if not problem.demands and (measure_of(problem).uses_traffic or problem.min_throughput):
        report.take(report.when_used("weight"))
        _note_weights(problem, network, report)


def _note_delays(network: Network, report: Report) -> None:
    if bare := sum(link.delay is None and link.length is not None for link in network.links):
        report.assume(
            f"delay of {counted(bare, 'link')}: assumed {DELAY_A_KM:g} ms a km, that of light in fibre "
            "(give the links a delay)"
        )


def _note_weights(problem: Problem, network: Network, report: Report) -> None:
    terminals = set(problem.terminals_in(network))
    bare = [node.name for node in network.nodes if node.name in terminals and node.weight is None]
    if len(bare) == len(terminals):
        whose = "site" if problem.hubs else "pair of sites"
        note = report.warn if problem.routes_traffic else report.notes.append
        note(f"each {whose} has a traffic of 1, as there are no demands or weights (--demands-file)")
        return
    if bare:
        report.assume(f"weight of {counted(len(bare), 'site')}: assumed 1, as none is given ({some(bare, 3)})")
    if problem.routes_traffic:
        what = "each site's weight" if problem.hubs else "the product of two sites' weights"
        report.warn(f"took {what} for its traffic, in the unit of the links' bandwidth (--demands-file)")
