"""The thesis's two example networks, and ways to run the DP's parts alone."""

from core import Link, Network, Observer, Settings, TableRow, TableStarted, solve
from core.engines.dp.dp_model import DpModel
from tests.support import ledger_of

FIGURE_2_1 = Network(
    Link(*link)
    for link in [(1, 2, 5, 0.9, 8), (1, 3, 3, 0.6, 3), (2, 3, 2, 0.7, 6), (2, 4, 4, 0.9, 5), (3, 4, 6, 0.9, 4)]
)
FIGURE_2_2 = Network(
    Link(*link)
    for link in [
        (1, 2, 5, 0.9, 8),
        (1, 3, 3, 0.6, 3),
        (2, 4, 2, 0.7, 6),
        (2, 5, 4, 0.9, 5),
        (3, 5, 6, 0.9, 4),
        (4, 5, 4, 0.6, 4),
        (4, 6, 2, 0.7, 6),
        (5, 6, 3, 0.9, 8),
    ]
)


def dp_model_of(network, problem):
    return DpModel(ledger_of(network, problem).criteria, lambda: None)


def ids(model, links):
    """Link numbers in one string, as in "245"."""
    return "".join(link.id for link in model.links_of(links))


class Tables(Observer):
    wants_table = True

    def __init__(self):
        self.starts, self.rows = [], []

    def notify(self, event):
        if isinstance(event, TableStarted):
            self.starts.append(event)
        elif isinstance(event, TableRow):
            self.rows.append(event)


def by_dp(network, problem, observer=None, **settings):
    return solve(network, problem, Settings(method="dp", time_limit=600, **settings), observer)
