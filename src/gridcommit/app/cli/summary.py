"""A schedule as a screenful of text."""

from collections.abc import Iterator

from gridcommit.app.cli.exits import printable
from gridcommit.app.library.results import figures
from gridcommit.app.library.results.outcome import Outcome, describe
from gridcommit.schema.job import Job
from gridcommit.schema.solution import Schedule

_STOPS = {
    "gap": "the gap was reached",
    "time_limit": "the time limit was reached",
    "generations": "the last generation was reached",
    "cancelled": "interrupted; this is the best schedule so far",
    "exhausted": "nothing was left to try",
}
_CHART_ROWS, _CHART_PERIODS = 30, 72
# Less than this is a solver's rounding.
_IDLE_MW = 1e-4


def summary(outcome: Outcome) -> str:
    return "\n".join(map(printable, _lines(outcome)))


def job_line(job: Job) -> str:
    cost = "" if job.progress.cost is None else f"{job.progress.cost:,.2f}"
    misses = {"unserved": job.unserved_mwh, "overload": job.overload_mwh}
    notes = [f"[{mwh:,.6g} MWh {kind}]" for kind, mwh in misses.items() if mwh]
    notes += [job.name or "", *(f"{key}:{value}" for key, value in job.tags.items())]
    when = f"{job.created_at.astimezone():%Y-%m-%d %H:%M}"
    return printable(f"{job.id}  {when}  {job.status:<9}  {cost:>16}  {'  '.join(filter(None, notes))}".rstrip())


def _lines(outcome: Outcome) -> Iterator[str]:
    """The line `Total cost: N` is for scripts as well, so its number is plain."""
    schedule, statistics = outcome.schedule, outcome.statistics
    yield describe(outcome.name, outcome.problem)
    yield from _chart(schedule, outcome.problem.period_minutes / 60)
    yield from (f"{label.upper()}: {text}" for label, text in figures.alarms(outcome).items())
    yield f"Total cost: {schedule.total_cost:.2f}"
    yield from (f"  {part:<11}{cost:>18,.2f}" for part, cost in schedule.costs if round(cost, 2))
    if schedule.lower_bound is not None and schedule.gap is not None:
        yield f"Lower bound: {schedule.lower_bound:.2f} (gap {schedule.gap:.4%})"
    yield from (f"{label}: {text}" for label, text in figures.prices(schedule).items())
    if schedule.lines:
        binding = figures.binding_lines(schedule)
        yield "Binding lines:" + " none" * (not binding)
        yield from (f"  {line}" for line in binding)
    if len(statistics.runs) > 1:
        spread = f"best {statistics.best:,.2f}, average {statistics.average:,.2f}, worst {statistics.worst:,.2f}"
        yield f"Runs: {len(statistics.runs)} ({spread})"
    yield f"Stopped after {sum(run.seconds for run in statistics.runs):.2f} s: {_STOPS[schedule.stop_reason]}"


def _chart(schedule: Schedule, hours: float) -> Iterator[str]:
    """Who runs when, if that fits a screen. A store shows + as it charges and # as it discharges."""
    units, stores = schedule.units, schedule.storage
    if not 0 < len(units) + len(stores) <= _CHART_ROWS or len(schedule.periods.demand_mw) > _CHART_PERIODS:
        if running := [sum(period) for period in zip(*(unit.on for unit in units))]:
            yield f"Units running: {min(running):,} to {max(running):,}"
        return
    rows = [(unit.name, ["#" if on else "." for on in unit.on], unit.output_mw) for unit in units]
    for store in stores:
        net = [out - taken for out, taken in zip(store.discharge_mw, store.charge_mw)]
        signs = ["#" if mw > _IDLE_MW else "+" if mw < -_IDLE_MW else "." for mw in net]
        rows.append((store.name, signs, store.discharge_mw))
    width = min(20, max(len(name) for name, _, _ in rows))
    yield ""
    yield from (
        f"  {name:<{width}.{width}}  {''.join(signs)}  {sum(mw) * hours:>9,.0f} MWh" for name, signs, mw in rows
    )
    yield ""
