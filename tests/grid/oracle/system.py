"""What ties the plants together: reserves, the network and the user's constraints."""

import math

from tests.grid.oracle.program import Sum


def bus_demands(program):
    """A problem without buses has one, named None."""
    problem, buses = program.problem, program.problem.get("buses")
    if not buses:
        return {None: problem["demand_mw"]}
    if "demand_mw" not in problem:
        return {bus["name"]: program.series(bus, "demand_mw") for bus in buses}
    total = sum(bus.get("demand_share", 0) for bus in buses)
    return {bus["name"]: [mw * bus.get("demand_share", 0) / total for mw in problem["demand_mw"]] for bus in buses}


def add_reserves(program, plants):
    problem, units = program.problem, [name for name, plant in plants.items() if plant.on]
    spinning = [max(0, sum(mw)) * problem.get("reserve_fraction", 0) for mw in zip(*bus_demands(program).values())]
    own = {
        "name": None,
        "requirement_mw": problem.get("reserve_mw", spinning),
        "penalty": problem.get("reserve_penalty"),
    }
    for t in program.periods:
        holdings = {}
        for reserve in [own, *problem.get("reserves", [])]:
            total = program.miss(reserve.get("penalty"), program.hours)
            for provider in reserve.get("providers", units):
                offer = {"name": provider} if isinstance(provider, str) else provider
                held = program.variable(0, offer.get("max_mw", math.inf))
                program.pay(held * offer.get("price", 0) * program.hours)
                holdings.setdefault((offer["name"], reserve.get("direction", "up")), []).append((reserve, held))
                total += held
            needed = program.nudged("reserve", reserve["name"], program.series(reserve, "requirement_mw"))
            program.require(total, low=needed[t])
        for (name, way), holding in holdings.items():
            _limit_holding(program, plants[name], way, t, holding)


def _limit_holding(program, plant, way, t, holding):
    program.require(sum(held for _, held in holding) - plant.room[way][t], high=0)
    if plant.energy:
        mwh = sum(held * reserve.get("sustain_hours", program.hours) for reserve, held in holding)
        program.require(mwh - plant.energy[way][t], high=0)
    timed = [(reserve["response_minutes"], held) for reserve, held in holding if "response_minutes" in reserve]
    for minutes, _ in timed if plant.ramp.get(way) is not None else []:
        program.require(sum(held for other, held in timed if other <= minutes), high=plant.ramp[way] * minutes / 60)


def add_network(program, plants):
    """Returns the flow on each line and link, with the network intact."""
    problem, lines = program.problem, program.problem.get("lines", [])
    listed = [line["name"] for line in lines] if problem.get("contingencies") == "all" else problem.get("contingencies")
    remainders = [[line for line in lines if line["name"] != lost] for lost in listed or []]
    remainders = [rest for rest in remainders if len(_islands(program, rest)) == len(_islands(program, lines))]
    flows = {branch["name"]: [] for branch in lines + problem.get("links", [])}
    for t in program.periods:
        entering = _add_buses(program, plants, t)
        for link in problem.get("links", []):
            flows[link["name"]].append(_add_link(program, link, t, entering))
        penalties = {line["name"]: line.get("overload_penalty", problem.get("overload_penalty")) for line in lines}
        overloads = {name: program.miss(penalty, program.hours) for name, penalty in penalties.items()}
        for in_service in [lines, *remainders]:
            for line, flow in zip(in_service, _add_power_flow(program, in_service, entering)):
                limits = line.get("limit_mw", math.inf)
                if in_service is lines:
                    flows[line["name"]].append(flow)
                limits = program.series({} if in_service is lines else line, "emergency_limit_mw", limits)
                if (limit := program.nudged("line", line["name"], limits)[t]) < 1e7 - 1:
                    program.require(flow - overloads[line["name"]], high=limit)
                    program.require(flow + overloads[line["name"]], low=-limit)
    return flows


def _add_buses(program, plants, t):
    entering = {}
    for bus, demands in bus_demands(program).items():
        demand, here = program.nudged("bus", bus, demands)[t], [plant for plant in plants.values() if plant.bus == bus]
        made, taken = sum(plant.made[t] for plant in here), sum(plant.taken[t] for plant in here)
        shortfall = program.miss(program.problem.get("shortfall_penalty"), program.hours, max(0, demand))
        surplus = program.miss(program.problem.get("surplus_penalty"), program.hours)
        program.require(surplus - made, high=max(0, -demand))
        entering[bus] = shortfall - surplus + made - taken - demand
    return entering


def _add_link(program, link, t, entering):
    high, costs, gain = (
        program.series(link, "max_mw")[t],
        program.series(link, "cost_linear"),
        link.get("efficiency", 1),
    )
    flow = program.variable(program.series(link, "min_mw", 0 if gain < 1 or any(costs) else -high)[t], high)
    program.pay(flow * costs[t] * program.hours)
    entering[link["from_bus"]] -= flow
    entering[link["to_bus"]] += flow * gain
    return flow


def _add_power_flow(program, lines, entering):
    references = {min(island, key=str) for island in _islands(program, lines)}
    angle = {bus: Sum() if bus in references else program.variable(-math.inf) for bus in entering}
    flows = [(angle[line["from_bus"]] - angle[line["to_bus"]]) * (1 / line["reactance"]) for line in lines]
    for bus, mw in entering.items():
        leaving = sum(flow * ((line["from_bus"] == bus) - (line["to_bus"] == bus)) for line, flow in zip(lines, flows))
        program.require(mw - leaving, 0, 0)
    return flows


def _islands(program, lines):
    islands = [{bus["name"]} for bus in program.problem.get("buses", [])] or [{None}]
    for line in lines:
        ends = {line["from_bus"], line["to_bus"]}
        joined = set().union(*(island for island in islands if island & ends))
        islands = [island for island in islands if not island & ends] + [joined]
    return islands


def add_constraint(program, rule, plants, flows):
    terms = [(weight, plants[name].output) for name, weight in rule.get("output", {}).items()]
    terms += [(weight, plants[name].on) for name, weight in rule.get("on", {}).items()]
    terms += [(weight, flows[name]) for name, weight in rule.get("flow", {}).items()]
    length = round(rule.get("window_hours", program.hours) / program.hours)
    value_hours, penalty_hours = (program.hours, 1) if "window_hours" in rule else (1, program.hours)
    lows = program.nudged("constraint", rule["name"], program.series(rule, "min", -math.inf))
    highs = program.nudged("constraint", rule["name"], program.series(rule, "max", math.inf))
    for first, low, high in zip(program.periods[::length], lows, highs):
        value = sum(weight * value_hours * mw for weight, series in terms for mw in series[first : first + length])
        under, over = (program.miss(rule.get("penalty"), penalty_hours) for _ in range(2))
        program.require(under - over + value, low, high)
