"""Which result rests on which, following the paper's proofs, and a layered drawing of that."""

import itertools
import statistics
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import networkx as nx

from paper_repro.verify.ids import is_named_result, is_ours, paper_order, whole_id
from paper_repro.verify.ledger import Entry

BOX_WIDTH, BOX_HEIGHT = 204, 62
_ROW_HEIGHT, _GAP, _BEND_WIDTH = 106, 20, 4


def dependencies(claims: Sequence[Entry]) -> nx.DiGraph:
    """An edge leads from a whole claim to each one whose proof uses it."""
    graph = nx.DiGraph()
    graph.add_nodes_from(whole_id(entry["id"]) for entry in claims)
    for entry in claims:
        user = whole_id(entry["id"])
        graph.add_edges_from((key, user) for key in map(whole_id, entry["uses"]) if key != user)
    return graph


def named_results_after(graph: nx.DiGraph, claim_id: str) -> list[str]:
    """The named results whose printed proofs lean on the claim, directly or not."""
    return sorted(
        filter(is_named_result, nx.descendants(graph, whole_id(claim_id))), key=paper_order
    )


@dataclass(frozen=True)
class Drawing:
    width: float
    height: float
    boxes: list[tuple[Entry, float, float]]  # with the centre of each, in reading order
    arrows: list[tuple[str, str, str]]  # from, to, SVG path

    def uses(self, claim_id: str) -> list[str]:
        return [start for start, end, _ in self.arrows if end == claim_id]

    def used_by(self, claim_id: str) -> list[str]:
        return [end for start, end, _ in self.arrows if start == claim_id]


def draw(claims: Sequence[Entry]) -> Drawing:
    """The named results and every other whole claim that is not true as printed."""
    shown = {
        entry["id"]: entry
        for entry in claims
        if "/" not in entry["id"]
        and not is_ours(entry["id"])
        and (is_named_result(entry["id"]) or entry["verdict"] != "holds")
    }
    if not shown:
        return Drawing(0, 0, [], [])
    reachable = nx.transitive_closure_dag(dependencies(claims))
    graph = nx.DiGraph()
    graph.add_nodes_from(shown)
    graph.add_edges_from(edge for edge in reachable.edges if set(edge) <= shown.keys())
    graph = nx.transitive_reduction(graph)

    row_of = _rows(graph)
    # An arrow that skips rows gets a bend in each, so that it passes between the boxes.
    routes = {
        (start, end): [
            start,
            *((start, end, k) for k in range(row_of[start] + 1, row_of[end])),
            end,
        ]
        for start, end in sorted(graph.edges)
    }
    rows: list[list[Hashable]] = [[] for _ in range(max(row_of.values()) + 1)]
    for key in shown:
        rows[row_of[key]].append(key)
    for route in routes.values():
        for bend in route[1:-1]:
            rows[bend[2]].append(bend)
    links = nx.Graph(pair for route in routes.values() for pair in itertools.pairwise(route))
    x = _untangle(rows, links)
    width = 2 * max(map(abs, x.values())) + BOX_WIDTH + _GAP
    centre = {
        node: (x[node] + width / 2, (k + 0.5) * _ROW_HEIGHT)
        for k, row in enumerate(rows)
        for node in row
    }
    return Drawing(
        width,
        len(rows) * _ROW_HEIGHT,
        [(shown[key], *centre[key]) for key in sorted(shown, key=lambda key: centre[key][::-1])],
        [(*ends, _path([centre[node] for node in route])) for ends, route in routes.items()],
    )


def _rows(graph: nx.DiGraph) -> dict[str, int]:
    row_of = {key: k for k, row in enumerate(nx.topological_generations(graph)) for key in row}
    for key in graph:  # a result that needs nothing sits just above its first use
        if not graph.in_degree(key) and graph.out_degree(key):
            row_of[key] = min(row_of[user] for user in graph.successors(key)) - 1
    return row_of


def _untangle(rows: list[list[Hashable]], links: nx.Graph) -> dict[Hashable, float]:
    """Sort each row by the mean position of its neighbours, sweeping down and up."""
    x = {node: position for row in rows for node, position in _spread(row).items()}
    for row in [*rows, *reversed(rows)] * 6:
        row.sort(key=lambda node: statistics.fmean(x[k] for k in links.adj.get(node) or [node]))
        x |= _spread(row)
    return x


def _spread(row: list[Hashable]) -> dict[Hashable, float]:
    widths = [(BOX_WIDTH if isinstance(node, str) else _BEND_WIDTH) + _GAP for node in row]
    ends = itertools.accumulate(widths)
    return {
        node: end - width / 2 - sum(widths) / 2
        for node, width, end in zip(row, widths, ends, strict=True)
    }


def _path(centres: list[tuple[float, float]]) -> str:
    steps = []
    for (x0, y0), (x1, y1) in itertools.pairwise(centres):
        middle = (y0 + y1) / 2
        steps.append(
            f"{x0:.0f} {y0 + BOX_HEIGHT / 2:.0f} C{x0:.0f} {middle:.0f} {x1:.0f} {middle:.0f} "
            f"{x1:.0f} {y1 - BOX_HEIGHT / 2:.0f}"
        )
    return "M" + " L".join(steps)
