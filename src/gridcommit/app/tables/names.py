"""The tables that a problem is made of. Each is a form's file field, a flag of the command and a workbook's sheet.

The command's help imports this, so it imports nothing.
"""

TABLES = {
    "units": "The thermal units.",
    "demand": "Demand: in all, or for each region or bus.",
    "renewables": "Renewables: a column of output for each, or a row of keys.",
    "storage": "Batteries, pumped hydro and reservoirs.",
    "bids": "Demand that is served only if it pays.",
    "reserves": "Reserve products.",
    "providers": "The plants that may hold each reserve product.",
    "constraints": "Linear rules of your own.",
    "weights": "The terms of each constraint.",
    "buses": "The network's buses.",
    "lines": "Its lines and transformers.",
    "links": "Its HVDC links, or trade between zones.",
    "contingencies": "The lines whose loss it must survive; or the word all.",
    "profiles": "A column for each series of a plant, line or reserve.",
    "availability": "A column of derates for each unit.",
    "status": "A column of fixed statuses for each unit.",
    "outages": "A row for each outage.",
    "series": "A row for each series, with the periods across.",
}
ONCE = ("file", "demand")
"""Any other table may come in several files."""
REPEATED_FIELDS = ("column", "fuel_price")
"""Text fields that may be given several times, or with one value on each line."""
