"""Time and memory to read and evaluate sparse networks of growing size, beside NetworkX's readers.

    python -m tests.benchmarks.reading [SITES...]

Each network is a chain of rings with chords, as long-haul networks are. NetworkX only parses; ntd also
checks every value, measures the links and fills in their costs and reliabilities.
"""

import json
import random
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import networkx as nx
import openpyxl

from core import evaluate, load
from core.io.output import export

SIZES = (1_000, 10_000)
PEERS = {
    "gml": nx.read_gml,
    "graphml": nx.read_graphml,
    "json": lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="links"),
    "csv": lambda path: nx.parse_edgelist(path.read_text().splitlines()[1:], delimiter=",", data=[("km", float)]),
    "xlsx": None,
    "toml": None,
}


def sparse_graph(sites):
    rng, graph = random.Random(sites), nx.Graph()
    for site in range(sites):
        graph.add_node(f"s{site}", Longitude=round(100 * site / sites, 5), Latitude=round(45 + rng.random() / 10, 5))
    for site in range(1, sites):
        graph.add_edge(f"s{site - 1}", f"s{site}", km=round(rng.uniform(5, 90), 1))
        if site >= 12 and rng.random() < 0.3:
            graph.add_edge(f"s{site - rng.randint(2, 12)}", f"s{site}", km=round(rng.uniform(20, 300), 1))
    return graph


def write_all(graph, folder):
    paths = {name: folder / f"{len(graph)}.{name}" for name in PEERS}
    table = [("from", "to", "km"), *graph.edges(data="km")]
    nx.write_gml(graph, paths["gml"])
    nx.write_graphml(graph, paths["graphml"])
    paths["json"].write_text(json.dumps(nx.node_link_data(graph, edges="links")))
    paths["csv"].write_text("".join(",".join(map(str, row)) + "\n" for row in table))
    book = openpyxl.Workbook()
    for row in table:
        book.active.append(row)
    book.save(paths["xlsx"])
    export(paths["toml"], load(paths["gml"]))
    return paths


def measure(function, argument):
    """The least processor time of three runs, and the peak of Python's and NumPy's memory in a fourth, in MiB."""
    seconds = []
    for _ in range(3):
        start = time.process_time()
        function(argument)
        seconds.append(time.process_time() - start)
    tracemalloc.start()
    function(argument)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{min(seconds):8.3f} {peak / 2**20:7.1f}"


def main(sizes):
    print(f"{'step':9} {'sites':>7} {'links':>7} {'ntd s':>8} {'MiB':>7} {'NetworkX':>8} {'MiB':>7}")
    with tempfile.TemporaryDirectory() as folder:
        graphs = [sparse_graph(sites) for sites in sizes]
        files = [write_all(graph, Path(folder)) for graph in graphs]
        for name, peer in PEERS.items():
            for graph, paths in zip(graphs, files, strict=True):
                assert len(load(paths[name]).network.links) == graph.size()
                theirs = measure(peer, paths[name]) if peer else ""
                print(f"{name:9} {len(graph):7} {graph.size():7} {measure(load, paths[name])} {theirs}")
        for graph, paths in zip(graphs, files, strict=True):
            network = load(paths["gml"]).network
            kind = evaluate(network).evaluation
            print(f"{'evaluate':9} {len(graph):7} {graph.size():7} {measure(evaluate, network)} {kind:>8}")


if __name__ == "__main__":
    main([int(word) for word in sys.argv[1:]] or SIZES)
