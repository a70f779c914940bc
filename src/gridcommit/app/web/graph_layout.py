"""Graphviz, as a program of its own: it writes to standard error, is not safe in threads, and cannot be interrupted.

Reads `[nodes, edges]` as JSON, and writes an `[x, y]` for each node.
"""

import json
import sys

import pygraphviz

MOST_FOR_STRESS = 300  # neato's drawing is the clearer, but its time grows with the square of the nodes


def main() -> None:
    nodes, edges = json.load(sys.stdin)
    graph = pygraphviz.AGraph(overlap="true", splines="none", pack="true", start="1")
    graph.node_attr["shape"] = "point"
    graph.add_nodes_from(range(nodes))
    graph.add_edges_from(edges)
    graph.layout("neato" if nodes <= MOST_FOR_STRESS else "sfdp")
    json.dump([[float(part) for part in graph.get_node(n).attr["pos"].split(",")] for n in range(nodes)], sys.stdout)


if __name__ == "__main__":
    main()
