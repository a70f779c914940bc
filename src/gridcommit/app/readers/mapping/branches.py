"""Lines with phase shifts and limits on their angles, and links that run either way at a cost."""

from gridcommit.app.readers.mapping.conversion import Part, Words
from gridcommit.app.readers.mapping.plants import Terms, add_injection, positive_part, weighted
from gridcommit.app.readers.mapping.record import Record
from gridcommit.app.readers.mapping.series import Series, combine, highest, is_zero, lowest, scale
from gridcommit.schema.network import NO_LIMIT_MW

NEXT_TO_NONE = 1e-6  # of the median reactance: it stands in for 0, and still leaves the flows well conditioned


def small_reactance(reactances: list[float]) -> float:
    given = sorted(abs(reactance) for reactance in reactances if reactance) or [1.0]
    return max(NEXT_TO_NONE * given[len(given) // 2], 1e-12)


def add_link(record: Record, link: Part, low: Series, high: Series, cost: Series, words: Words) -> Terms:
    """A lossless link. Flow against it earns its cost back, which takes a second link."""
    forward, backward = positive_part(high), positive_part(scale(low, -1))
    if lowest(low) >= 0 or (is_zero(cost) and lowest(high) >= 0):
        least = combine(lambda mw: max(mw, -NO_LIMIT_MW), low)
        return {record.add("links", link | {"min_mw": least, "max_mw": forward, "cost_linear": cost}, words): 1.0}
    name = record.add("links", link | {"min_mw": positive_part(low), "max_mw": forward, "cost_linear": cost}, words)
    reverse = {"name": f"{name} reverse", "from_bus": link["to_bus"], "to_bus": link["from_bus"]}
    reverse |= {"min_mw": positive_part(scale(high, -1)), "max_mw": backward, "cost_linear": scale(cost, -1)}
    return {name: 1.0, record.add("links", reverse, words): -1.0}


def add_lossy_link(
    record: Record, link: Part, span: tuple[Series, Series], cost: Series, efficiency: float, words: Words
) -> None:
    """No native link makes energy, as a heat pump does, or a lossy link run backwards. A plant tied to its flow can."""
    low, high = span
    if 0 < efficiency < 1 and lowest(low) >= 0:
        lossy = {"min_mw": low, "max_mw": positive_part(high), "cost_linear": cost, "efficiency": efficiency}
        record.add("links", link | lossy, words)
        return
    flow = add_link(record, link, low, high, cost, words)
    if gain := efficiency - 1:
        one, other = scale(low, gain), scale(high, gain)
        labels = {"name": f"{next(iter(flow))} gain", "bus": link["to_bus"]}
        made = add_injection(record, labels, combine(min, one, other), combine(max, one, other), 0.0, words)
        tie = {"name": labels["name"], "output": made, "flow": weighted(flow, -gain), "min": 0.0, "max": 0.0}
        record.add("constraints", tie)
        record.warn(f'with this {words["efficiency"]} it can make energy, which a plant named "… gain" shows')


def add_line(record: Record, line: Part, shift_mw: Series, words: Words) -> str:
    """`shift_mw` is the flow that its phase shift drives backwards when both its ends have one angle.

    A shifted line gets half the reactance and ends at a bus of its own. From there on, a line with the other half runs
    beside a fixed link, whose flow turns the angle. So the line's own flow, limits and loss all stay true.
    """
    if is_zero(shift_mw):
        return record.add("lines", line, words)
    name = f"{line.get('name', record.name)} shift"
    middle = record.add("buses", {"name": name})
    half = {"reactance": line["reactance"] / 2}
    beyond = {"name": name, "from_bus": middle, "to_bus": line["to_bus"]}
    own = record.add("lines", line | half | {"to_bus": middle}, words)
    record.add("lines", beyond | half, words)
    driven = scale(shift_mw, -2)
    if max(highest(driven), -lowest(driven)) > NO_LIMIT_MW:
        record.lacks("a phase shift across so small a reactance")
    add_link(record, beyond | {"name": f"{name} link"}, driven, driven, 0.0, words)
    record.conversion.ignored.add(record.origin, 'the phase shift adds a bus, a line and a link named "… shift"')
    return own


def add_bounded_line(record: Record, line: Part, shift_mw: Series, span: tuple[float, float], words: Words) -> str:
    """`span` bounds the angle between its ends, as the flows that those angles would drive with no shift."""
    limit = NO_LIMIT_MW if line.get("limit_mw") is None else line["limit_mw"]
    low, high = (combine(lambda end, by: min(max(end - by, -NO_LIMIT_MW), NO_LIMIT_MW), end, shift_mw) for end in span)
    if highest(low) <= -highest(limit) and lowest(high) >= highest(limit):
        return add_line(record, line, shift_mw, words)
    if low == scale(high, -1):
        return add_line(record, line | {"limit_mw": combine(min, limit, high)}, shift_mw, words)
    name = add_line(record, line, shift_mw, words)
    record.add("constraints", {"name": f"{name} angle", "flow": {name: 1.0}, "min": low, "max": high}, words)
    return name
