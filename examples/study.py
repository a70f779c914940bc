"""A planner's study of the example grid: the base case, an outage, what it changes, and the next day.

Usage: python examples/study.py

Writes outage.html, a report with the map, and tomorrow.html, a plot.
"""

import gridcommit

grid = gridcommit.example("island-grid")
base = gridcommit.solve(grid, time_limit_seconds=30)
print(base)

# Where is power dearest, and which line is to blame?
print(base.prices.mean().round(2).sort_values().to_string())
print("Most congested:", base.frame("lines", "price").sum().idxmax())

# The harbour's gas plant trips from 16:00 to 22:00.
trip = [False if 16 <= hour < 22 else None for hour in range(grid.periods)]
tripped = grid.change(name="Harbour gas trips", units=[{"name": "Harbour gas", "fixed_status": trip}])
outage = gridcommit.solve(tripped, warm_start=base, time_limit_seconds=30)
print(base.compare(outage))
outage.save("outage.html")

# Tomorrow is colder, and begins as the outage left the units and the battery.
colder = grid.change(name="Tomorrow", demand_mw=base.periods["demand_mw"] * 1.05).after(outage)
tomorrow = gridcommit.solve(colder, time_limit_seconds=30)
print(tomorrow.output.iloc[::4].round().to_string())
tomorrow.plot().write_html("tomorrow.html")

print(tomorrow, "is valid." if gridcommit.check(colder, tomorrow) else "is not valid.")
