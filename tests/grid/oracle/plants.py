"""Renewables, bids and stores."""

from tests.grid.oracle.program import Plant


def add_flexible(program, plant, sign):
    """A renewable (+1) or a bid (-1)."""
    lows, highs = program.series(plant, "min_mw"), program.series(plant, "max_mw")
    mw, nothing = [program.variable(low, high) for low, high in zip(lows, highs)], [0] * len(lows)
    for amount, price in zip(mw, program.series(plant, "cost_linear" if sign > 0 else "price")):
        program.pay(amount * sign * price * program.hours)
    more, less = [high - now for high, now in zip(highs, mw)], [now - low for low, now in zip(lows, mw)]
    if sign > 0:
        return Plant(plant.get("bus"), mw, mw, nothing, {"up": more, "down": less})
    return Plant(plant.get("bus"), mw, nothing, mw, {"up": less, "down": more})


def add_store(program, store):
    """Its key `held_at_0` is the tests' own: for `charge_mw` and `discharge_mw`, whether that is 0 in each period."""
    most_out, most_in = program.series(store, "discharge_mw"), program.series(store, "charge_mw", store["discharge_mw"])
    lows, highs = program.series(store, "min_mwh"), program.series(store, "capacity_mwh")
    gain_in, gain_out = store.get("charge_efficiency", 1), store.get("discharge_efficiency", 1)
    charge, discharge = [program.variable(0, mw) for mw in most_in], [program.variable(0, mw) for mw in most_out]
    level, hours = [program.variable(low, high) for low, high in zip(lows, highs)], program.hours
    program.require(level[-1], low=store.get("final_mwh", store.get("initial_mwh", 0)))
    for t, before in enumerate([store.get("initial_mwh", level[-1]), *level[:-1]]):
        inflow = program.variable(0, program.series(store, "inflow_mw")[t])
        gained = charge[t] * gain_in - discharge[t] * (1 / gain_out) + inflow
        program.require(level[t] - before * (1 - store.get("loss_per_hour", 0)) ** hours - gained * hours, 0, 0)
        program.pay(charge[t] * program.series(store, "charge_cost")[t] * hours)
        program.pay(discharge[t] * program.series(store, "discharge_cost")[t] * hours)
        for key, held in store.get("held_at_0", {}).items():
            program.require((charge if key == "charge_mw" else discharge)[t] * held[t], high=0)
        if not store.get("simultaneous"):
            charging = program.variable(0, 1, integer=True)
            program.require(charge[t] - charging * most_in[t], high=0)
            program.require(discharge[t] + charging * most_out[t], high=most_out[t])
    net = [out - taken for out, taken in zip(discharge, charge)]
    room = {"up": [mw - now for mw, now in zip(most_out, net)], "down": [mw + now for mw, now in zip(most_in, net)]}
    energy = {
        "up": [(mwh - low) * gain_out for mwh, low in zip(level, lows)],
        "down": [(high - mwh) * (1 / gain_in) if pump else 1e6 for mwh, high, pump in zip(level, highs, most_in)],
    }
    return Plant(store.get("bus"), net, discharge, charge, room, energy=energy)
