"""Small seeded problems, as JSON, that mix every key of the format."""

import random

from tests.solver.random_problems import random_unit


def random_grid(seed, size=1):
    """`size` scales the numbers of plants, buses and lines."""
    return _Draw(seed, size).problem()


class _Draw(random.Random):
    def __init__(self, seed, size):
        super().__init__(seed)
        self.size, self.minutes = size, self.choice([60, 60, 30, 90])
        self.periods = min(7, self.choice([1, 2, 3, 3, 4, 5]) + size - 1)
        self.buses = [f"b{n}" for n in range(self.count(0, 0, 0, 1, 2, 3, 3, 4, 4, 5))]

    def count(self, *choices):
        return self.choice(choices) * self.size

    def series(self, *values):
        return self.choice(values) if self.random() < 0.6 else [self.choice(values) for _ in range(self.periods)]

    def some(self, chance, **keys):
        return {key: value for key, value in keys.items() if self.random() < chance}

    def few(self, names, most=3):
        return self.sample(names, min(len(names), self.randint(1, most)))

    def place(self):
        return {"bus": self.choice(self.buses)} if self.buses else {}

    def problem(self):
        problem = {"period_minutes": self.minutes, "reserve_rule": self.choice(["deliverable"] * 2 + ["capacity"])}
        for key, kind, count in (
            ("units", self.unit, self.count(0, 1, 2, 2, 3, 3, 4)),
            ("renewables", self.renewable, self.count(0, 0, 1, 2)),
            ("storage", self.store, self.count(0, 0, 1, 1, 2)),
            ("bids", self.bid, self.count(0, 0, 1)),
        ):
            problem[key] = parts = []
            for n in range(count):
                twin = parts and self.random() < 0.25
                part = parts[-1] | self.some(0.4, **self.place()) if twin else kind() | self.place()
                parts.append(part | {"name": f"{key[0]}{key[-1]}{n}"})
        capacity = 20 + sum(unit["max_mw"] for unit in problem["units"])
        problem |= self.demand(capacity) | self.network(capacity) | self.penalties(problem)
        if "shortfall_penalty" not in problem:
            problem["renewables"] += [
                {"name": f"import-{bus}", "max_mw": self.choice([40, 300]), "cost_linear": self.randint(60, 150)}
                | ({"bus": bus} if bus else {})
                for bus in self.buses or [None]
                if self.random() < 0.75
            ]
        problem["reserves"] = [self.reserve(problem) | {"name": f"r{n}"} for n in range(self.choice([0, 0, 1, 2, 3]))]
        problem["constraints"] = [self.constraint(problem) | {"name": f"c{n}"} for n in range(self.count(0, 0, 1, 2))]
        return {key: value for key, value in problem.items() if value != [] or key == "units"}

    def unit(self):
        unit = random_unit(self, self.periods, convex=True, quadratic=self.random() < 0.4)
        if len(curve := unit.get("cost_curve", [])) > 2 and self.random() < 0.05:
            curve[1]["cost"] += 400
        unit |= self.some(0.2, shutdown_reserve_limit_mw=unit["min_mw"] + self.choice([5, 25]))
        return unit | self.some(0.3, cost_adder=self.series(-20, 0, 7, 30))

    def renewable(self):
        extra = self.some(0.3, min_mw=self.series(0, 5)) | self.some(0.5, cost_linear=self.series(-40, -8, 0, 35))
        return {"max_mw": self.series(5, 20, 45, 90)} | extra

    def bid(self):
        extra = self.some(0.3, min_mw=self.series(0, 4))
        return {"max_mw": self.series(4, 25, 80), "price": self.series(-10, 5, 28, 70)} | extra

    def store(self):
        store = {"discharge_mw": self.series(0, 10, 25, 25, 60), "capacity_mwh": self.series(12, 30, 100)}
        store |= self.some(
            0.6, charge_efficiency=self.choice([0.5, 0.9]), discharge_efficiency=self.choice([0.6, 0.95])
        )
        store |= self.some(0.6, initial_mwh=self.choice([0, 0, 6, 12, 12, 35]))
        return store | self.some(
            0.25,
            charge_mw=self.series(0, 0, 15, 40),
            min_mwh=self.series(0, 3),
            loss_per_hour=self.choice([0.02, 0.02, 0.3, 1]),
            inflow_mw=self.series(0, 8, 50),
            final_mwh=self.choice([0, 0, 9]),
            charge_cost=self.series(-6, 0, 3),
            discharge_cost=self.series(-4, 2, 15),
            simultaneous=True,
        )

    def demand(self, capacity):
        level, swing = self.uniform(0.3, 0.65), self.choice([0.05, 0.25])
        demand = [round(capacity * (level + self.uniform(-swing, swing))) for _ in range(self.periods)]
        if not self.buses:
            return {"demand_mw": demand}
        shares = [self.choice([0, 1, 1, 3]) for _ in self.buses[1:]] + [2]
        if self.random() < 0.5:
            buses = [{"name": bus, "demand_share": share} for bus, share in zip(self.buses, shares)]
            return {"demand_mw": demand, "buses": buses}
        own = [
            [round(mw * share / sum(shares)) for mw in demand] if share else self.series(0, 0, -6) for share in shares
        ]
        return {"buses": [{"name": bus, "demand_mw": mw} for bus, mw in zip(self.buses, own)]}

    def network(self, capacity):
        if len(self.buses) < 2:
            return {}
        tree = [(bus, self.choice(self.buses[:n])) for n, bus in enumerate(self.buses) if n and self.random() < 0.88]
        pairs = tree + [self.sample(self.buses, 2) for _ in range(self.count(0, 1, 2, 3))]
        scale = capacity / self.size
        lines = [self.line(scale) | self.ends(pair) | {"name": f"l{n}"} for n, pair in enumerate(pairs)]
        if lines and self.random() < 0.12:
            self.choice(lines)["reactance"] = -0.0137  # no network of the other reactances cancels it
        links = [self.link() | self.ends(self.buses) | {"name": f"k{n}"} for n in range(self.count(0, 0, 1, 2))]
        outages = self.choice([[], "all", "all", self.few([line["name"] for line in lines])])
        return {"lines": lines, "links": links, "contingencies": outages}

    def ends(self, buses):
        return dict(zip(("from_bus", "to_bus"), self.sample(buses, 2)))

    def line(self, scale):
        limits = [round(scale * share) for share in (0.05, 0.12, 0.12, 0.25, 0.25, 0.5)]
        line = {"reactance": self.choice([0.1, 0.1, 0.2, 0.55])} | self.some(0.8, limit_mw=self.series(*limits, 1e7))
        line |= self.some(0.4, emergency_limit_mw=self.series(*limits[2:], round(scale), 1e7))
        return line | self.some(0.04, limit_mw=0) | self.some(0.15, overload_penalty=self.choice([0, 4, 60]))

    def link(self):
        link = self.some(0.35, efficiency=0.9, cost_linear=self.series(-3, 0, 2, 12))
        floors = (0, 3) if link else (-30, -5, 0, 3)
        return link | {"max_mw": self.series(5, 20, 60)} | self.some(0.25, min_mw=self.series(*floors))

    def penalties(self, problem):
        keys = ("shortfall_penalty", "surplus_penalty", "reserve_penalty", "overload_penalty")
        chosen = self.some(0.45, **{key: self.choice([0, 15, 80, 80, 1000, 1000]) for key in keys})
        spinning = [{}, {}, {"reserve_fraction": 0.1}, {"reserve_mw": self.series(0, 5, 15)}]
        return chosen | (self.choice(spinning) if problem["units"] or "reserve_penalty" in chosen else {})

    def reserve(self, problem):
        reserve = {"requirement_mw": self.series(0, 3, 8, 20), "direction": self.choice(["up", "up", "down"])}
        offers = [
            self.choice(
                [name, {"name": name} | self.some(0.6, max_mw=self.choice([4, 15]), price=self.randint(-3, 20))]
            )
            for name in self.few(_plants(problem), 5 * self.size)
        ]
        reserve |= self.some(0.6, providers=offers, penalty=self.choice([0, 25, 300]))
        return reserve | self.some(0.4, response_minutes=self.choice([10, 30]), sustain_hours=self.choice([0, 0.25, 2]))

    def constraint(self, problem):
        names = {"output": _plants(problem), "on": _names(problem, "units"), "flow": _names(problem, "lines", "links")}
        weights = {"output": (1, 1, 0.5, -1, 0), "on": (10, 25, -10), "flow": (1, -1, 0.5)}
        keys = self.few(["output", "output", *(key for key in names if names[key])], 2)
        rule = {key: {name: self.choice(weights[key]) for name in self.few(names[key])} for key in keys}
        rule |= self.some(0.4, window_hours=self.randint(1, self.periods + 1) * self.minutes / 60)
        hours = rule.get("window_hours", 1)
        count = -(-self.periods // round(hours * 60 / self.minutes)) if "window_hours" in rule else self.periods
        sides = {"min": (-20, 0, 5, 12), "max": (12, 25, 60)}
        for side in self.choice([["min"], ["max"], ["max"], ["min", "max"]]):
            bounds = [self.choice(sides[side]) * hours for _ in range(count)]
            rule[side] = self.choice([bounds, bounds[0]])
        return rule | self.some(0.45, penalty=self.choice([0, 6, 200]))


def _names(problem, *keys):
    return [part["name"] for key in keys for part in problem.get(key, [])]


def _plants(problem):
    return _names(problem, "units", "renewables", "storage", "bids")
