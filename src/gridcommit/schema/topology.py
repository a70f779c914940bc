"""Which lines hold a network together."""

from gridcommit.schema.problem import Problem


def line_ends(problem: Problem) -> list[tuple[int, int]]:
    """Each line's two buses, by number."""
    number = {bus.name: index for index, bus in enumerate(problem.buses)}
    return [(number[line.from_bus], number[line.to_bus]) for line in problem.lines]


def bus_groups(problem: Problem) -> list[str]:
    """For each bus, the name of one that stands for all that lines and links join to it."""
    parent = {bus.name: bus.name for bus in problem.buses}

    def root(bus: str) -> str:
        while parent[bus] != bus:
            parent[bus] = parent[parent[bus]]
            bus = parent[bus]
        return bus

    for branch in (*problem.lines, *problem.links):
        parent[root(branch.from_bus)] = root(branch.to_bus)
    return [root(bus.name) for bus in problem.buses]


def listed_outages(problem: Problem) -> list[int]:
    """The numbers of the lines in `contingencies`, radial or not."""
    if problem.contingencies == "all":
        return list(range(len(problem.lines)))
    names = set(problem.contingencies)
    return [index for index, line in enumerate(problem.lines) if line.name in names]


def radial_lines(ends: list[tuple[int, int]], buses: int) -> set[int]:
    """The lines whose loss would split an island: the graph's bridges, by Tarjan's depth-first search."""
    leaving: list[list[tuple[int, int]]] = [[] for _ in range(buses)]
    for line, (one, other) in enumerate(ends):
        leaving[one].append((line, other))
        leaving[other].append((line, one))
    depth, highest_reached, radial = [-1] * buses, [0] * buses, set()
    for root in range(buses):
        if depth[root] >= 0:
            continue
        depth[root], path = 0, [(root, -1)]
        while path:
            bus, arrived_by = path[-1]
            if leaving[bus]:
                line, other = leaving[bus].pop()
                if depth[other] < 0:
                    depth[other] = highest_reached[other] = len(path)
                    path.append((other, line))
                elif line != arrived_by:
                    highest_reached[bus] = min(highest_reached[bus], depth[other])
                continue
            path.pop()
            if path and highest_reached[bus] == depth[bus]:
                radial.add(arrived_by)
            elif path:
                parent = path[-1][0]
                highest_reached[parent] = min(highest_reached[parent], highest_reached[bus])
    return radial
