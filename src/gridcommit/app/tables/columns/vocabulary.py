"""What people call the columns of a units table. Patterns match a name in lower case, letters and digits only."""

import re
from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import NamedTuple

from gridcommit.app.tables.spelling.headers import readings, squash
from gridcommit.app.tables.spelling.measures import Measure, known

_PARTS = {
    "MIN": "(min|minimum|minimal|minimale|minimo|minima|lower|mindest)",
    "MAX": "(max|maximum|maximal|maximale|maximo|maxima|upper)",
    "POWER": "(pi?|pgi?|pgen|g|mw|(active|real)?power(output|generation)?|out(put)?|gen(eration)?|cap(acity)?"
    "|load(ing)?|production|leistung|last|puissance|potencia)",
    "PLANT": "(unit|gen|generator|generatingunit|plant|powerplant|resource|station|asset|block|machine|renewable)",
    "START": "(start(up|ing)?s?|su|anfahr)",
    "STOP": "(shut(down|off)?|stop|sd|abfahr)",
    "COST": "(costs?|price|kosten)",
    "UP": "(up|on|run|running|online|operating)",
    "DOWN": "(down|dn|dw|off|offline|outage|shutdown)",
    "TIME": "(time|times|duration|t)",
    "INITIAL": "(ini|init|initial|initially|current|prior|previous)",
    "RAMP": "(ramp|ramping|gradient)(rate|limit)?",
    "LIMIT": "(rate|limit|ratelimit|max|capability)?",
    "HEATRATE": "(heatrate|hr)",
    "BAND": "(band|block|segment|seg|point)?",
}
BUS = "(bus|node)(id|name|no|number|num)?|busofconnection|genbus"
# A header's key is the first that fits. Keys that the contract lacks are inputs from which its keys are worked out.
_PATTERNS = {
    "name": "(PLANT|genco)?(name|label)|nom|nombre|bezeichnung|nazwa",
    "unique_id": "PLANT?uid|duid|PLANT(code|key)",
    "plant": "PLANTs?|kraftwerk|anlage|centrale?|unidad|unite",
    "id": "PLANT?(id|no|nr|num|number|index|idx)|i|slno|sno",
    "count": "count|quantity|qty|(number|num|no|n)(of)?units|unitcount",
    "unit_size": "capsize",
    "kind": "kind",
    "bus": BUS,
    "fuel": "fuel(type|name)?|primaryfuel|carrier|energysource|brennstoff|combustible",
    "technology": "tech(nology)?|PLANT?type|category",
    "build_limit": "(pnom|(installed|new)cap(acity)?)(MIN|MAX|opt|mod|set)"
    "|(MIN|MAX)(build|built|invest(ment)?|expansion|new|installable)(cap(acity)?|limit)?",
    "min_share": "partloadmin|minpartload|minloadfactor|minstablefactor",
    "min_mw": "POWER?MIN(limit|i)?|MIN(stable|operating|technical|economic)?POWER?(level|limit)?|msg|msl|sel|lsl|lol"
    "|eco(nomic)?MIN|technicalMIN|POWERMINimum|lowsustainedlimit|stableexportlimit|plow|lb",
    "max_mw": "POWER?MAX(limit|i)?|MAX(operating|economic)?POWER(level|limit)?|mel|hsl|uol|eco(nomic)?MAX"
    "|highsustainedlimit|MAXexportlimit|phigh|ub",
    "capacity": "(inst(alled)?|existing|rated|nameplate|nominal|net|gross|registered|unit|power)?(capacity|cap)"
    "|(rated|nominal)power|pnom|rating|size|nameplate|(nenn|netto)?leistung|mw",
    "available_mw": "avail(able|ability)?(POWER|factor)?|derated(POWER)?|MAXavail(able)?",
    "in_service": "inservice|active|enabled|genstatus",
    "cost_quadratic": "COST?quad(ratic)?(fuel)?(COST|term)?(coeff?(icient)?)?|marginalcostquadratic|COSTsquared",
    "cost_linear": "COST?lin(ear)?(fuel)?(COST|term)?(coeff?(icient)?)?|mc|srmc|grenzkosten|variablekosten"
    "|(marginal|variable|var|incremental|incr?|energy|offer|bid|shortrunmarginal)COST|COST(var|variable|marginal)",
    "cost_constant": "COST?const(ant)?(COST|term)?(coeff?(icient)?)?|noload(COST)?|COST(noload|fixed)|nlc"
    "|leerlaufkosten|(fixed|fix|standby|idle|commitment|hourly)(running|operating)?COST",
    "cost_adder": "COSTadder|adder",
    "cost_equation": "(fuel|running|production)?COST(curve)?(equation|function|polynomial)",
    "heat_equation": "(HEATRATE|heat(input)?|fuel(input|use)|inputoutput|io)(curve)?(equation|function|polynomial)",
    "cost": "(running|operating|operation|production|generation|gen|unit)?COST",
    "fuel_cost": "fuelcosts?|brennstoffkosten",
    "fuel_price": "(fuel|gas)price|brennstoffpreis",
    "heat_rate": "(avg|average|full(load)?|net|incremental|incr?|marginal)?HEATRATE|ihr",
    "efficiency": "(thermal|net|electrical)?eff(iciency)?|eta|wirkungsgrad",
    "no_load_heat": "noload(heat|fuel)(input|use|rate)?|HEATRATEbase|baseHEATRATE",
    "vom": "vom(COST|charge)?|var(iable)?(om|oandm|opex)(COST)?|om(var(iable)?)?COST|nonfuel(variable)?COST",
    "cost_curve": "(COST|production|fuelcost)curve|curve|piecewise(COST|production)",
    "hot_start_cost": "hotSTART?COST|START(COST)?hot(COST)?|COSThot(START)?|hsc|hc|hcost|sch|suh|heissstartkosten",
    "warm_start_cost": "warmSTART?COST|START(COST)?warm(COST)?|COSTwarm(START)?|wsc|warmstartkosten",
    "cold_start_cost": "coldSTART?COST|START(COST)?cold(COST)?|COSTcold(START)?|csc|cc|ccost|scc|kaltstartkosten",
    "hot": "hotSTART?",
    "warm": "warmSTART?",
    "cold": "coldSTART?",
    "start_cost": "STARTCOST|COSTSTART|suc|sc|stc|csu",
    "start": "START",
    "other_start_cost": "nonfuelSTARTCOST",
    "start_fuel": "START(heat|fuel)(use|input)?",
    "hot_start_fuel": "START(heat|fuel)hot|hotSTART(heat|fuel)",
    "warm_start_fuel": "START(heat|fuel)warm|warmSTART(heat|fuel)",
    "cold_start_fuel": "START(heat|fuel)cold|coldSTART(heat|fuel)",
    "cold_start_hours": "coldSTART?TIME|tcold|tcs|csh|cst|cshours?|chour|cooling(down)?time",
    "warm_after": "warm(START)?after|hottowarm(time)?|STARTtimewarm|warmSTART?TIME",
    "cold_after": "cold(START)?after|(hot|warm)tocold(time)?|STARTtimecold",
    "startup_costs": "START(COST)?(tiers|curve|steps)",
    "shutdown_cost": "(nonfuel)?STOPCOST|COSTSTOP|sdc|csd",
    "stop": "STOP",
    "min_up_hours": "TIME?MINUPTIME?|TIME?UPTIME?MIN|MINTIMEUP|mut|mu|ut|tu|tup|ton|uptime|mrt"
    "|MIN(betriebs|lauf)(zeit|dauer)|mnzt",
    "min_down_hours": "TIME?MINDOWNTIME?|TIME?DOWNTIME?MIN|MINTIMEDOWN|mdt|md|dt|td|tdown|tdn|toff|downtime"
    "|MINstillstands?(zeit|dauer)|mzt",
    "initial_hours": "INITIAL(TIME|condition|onoff)|(hours|time)in(state|status)|t0|tini(t)?|x0|h0|inih",
    "status": "INITIAL?(status|state|st|commitment)|INITIALon|(status|state)(t?0|INITIAL)|u0|v0|uini(t)?|is|onoff"
    "|unitont0|anfangszustand|ic",
    "initial": "INITIAL",
    "hours_on": "(hours|time)(on|up|online)(t0|before)?|uptime(before|t0)|INITIAL(uptime|hourson|ontime)",
    "hours_off": "(hours|time)(off|down|offline)(t0|before)?|downtime(before|t0)|INITIAL(downtime|hoursoff|offtime)",
    "initial_mw": "INITIAL(POWER|dispatch)|POWER(t?0|INITIAL)",
    "ramp_up_mw_per_hour": "MAX?(RAMPup|up(ward)?RAMP)LIMIT|rur?|ur|rup|runuprate",
    "ramp_down_mw_per_hour": "MAX?(RAMP(down|dn)|down(ward)?RAMP)LIMIT|rdr?|dr|rdown|rdn|rundownrate",
    "min_up_and_down": "MINUP(and)?DOWNTIME?",
    "least_ramp": "rampratemin",
    "ramp": "MAX?RAMP(up(and)?down)?LIMIT|rr|laststeigerung",
    "ramp_30": "ramp30",
    "startup_limit_mw": "START(limit|RAMP|capability|POWER)|RAMPSTARTLIMIT|MAXSTARTPOWER?|sur",
    "shutdown_limit_mw": "STOP(limit|RAMP|capability|POWER)|RAMPSTOPLIMIT|MAXSTOPPOWER?|sdr",
    "shutdown_reserve_limit_mw": "STOPreservelimit",
    "must_run": "must(run|on)(flag|status)?|alwayson|mr|forcedon",
    "committable": "committable",
    "fixed_status": "(fixed|forced)(status|commitment)",
    "base_unit": "base(unit|load|loadunit)",
    "outage_start": "(outage|maintenance|out)(start|from|begin)",
    "outage_end": "(outage|maintenance|out)(end|to|until)",
    "letter": "(fuel|dispatch|production|generation|running|operating)?COST?(function|curve)?(coeff?(icient)?s?)?"
    "(?P<n>[abc]|alpha|beta|gamma|[abck]\\d)i?(COST|coeff?(icient)?)?",
    "point_mw": "(curve|point|break(point)?|block|segment|seg|band|offer)?(mw|p|power|output(pct)?|point|quantity)"
    "(?P<n>\\d+)"
    "|(curve|point|block|segment|seg|band)(?P<m>\\d+)(mw|power|output|size)?|loadpointBAND(?P<k>\\d+)",
    "point_cost": "(curve|point)?cost(?P<n>\\d+)|(curve|point)(?P<m>\\d+)cost",
    "point_price": "(price|offerprice|bid|mc|(marginal|incr?|incremental)cost)(?P<n>\\d+)"
    "|(block|segment|seg|band)(?P<m>\\d+)COST",
    "point_heat_rate": "(HEATRATEavg|(avg|average|net)?HEATRATE)BAND(?P<n>\\d+)",
    "point_incremental_heat_rate": "(HEATRATE(incr?|incremental)|(incr?|incremental)HEATRATE|ihr)BAND(?P<n>\\d+)",
    "tier_after": "START(after|lag|delay)(hours)?(?P<n>\\d+)|afterhours(?P<m>\\d+)",
    "tier_cost": "STARTCOST(?P<n>\\d+)",
}
_PART = re.compile("|".join(sorted(_PARTS, key=len, reverse=True)))
# Names that mean one thing or another by their unit; the first meaning is for a header without one.
ByUnit = Mapping[str, tuple[str, Mapping[str, str | None]]]
_BY_UNIT: ByUnit = {
    "hot": ("hot_start_cost", {"h": None}),
    "warm": ("warm_start_cost", {"h": "warm_after"}),
    "cold": ("cold_start_cost", {"h": "cold_start_hours"}),
    "start": ("start_cost", {"MW": "startup_limit_mw", "MW/h": "startup_limit_mw", "h": None}),
    "stop": ("shutdown_cost", {"MW": "shutdown_limit_mw", "MW/h": "shutdown_limit_mw", "h": None}),
    "initial": ("status", {"MW": "initial_mw", "h": "initial_hours"}),
    "cost": ("cost", {"$/MWh": "cost_linear", "$/h": "cost_constant", "$/MMBtu": "fuel_price"}),
    "fuel_cost": ("fuel_cost", {"$/MMBtu": "fuel_price"}),
    "fuel": ("fuel", {"$/MMBtu": "fuel_price", "$/MWh": "fuel_cost"}),
}
TAG = re.compile(r"tags?\s*[:._]\s*(.+)", re.IGNORECASE | re.DOTALL)


class Meaning(NamedTuple):
    key: str
    """A numbered column's key ends in its number or letter, as in `point_mw 2` and `letter a`."""
    measure: Measure | None
    remark: str = ""


class Vocabulary:
    """The headers of one kind of table."""

    def __init__(self, patterns: Mapping[str, str], by_unit: ByUnit) -> None:
        self._patterns, self._by_unit = patterns, by_unit
        self.meaning = lru_cache(maxsize=4096)(self._meaning)

    @cached_property
    def _compiled(self) -> dict[str, re.Pattern[str]]:
        spelled = (_PART.sub(lambda part: f"(?:{_PARTS[part[0]]})", text) for text in self._patterns.values())
        return dict(zip(self._patterns, map(re.compile, spelled)))

    def _meaning(self, title: str, group: str = "") -> Meaning | None:
        """What a header stands for. Under a spanning header, the two together come first."""
        if tag := TAG.fullmatch(title):
            return Meaning(f"tag {tag[1]}", None)
        if title == "#":
            return Meaning("id", None)
        for text in (f"{group} {title}", f"{title} {group}", title) if group else (title,):
            for name, unit, remark in readings(text):
                key = self._key(squash(name))
                # "Start cost (hot)" and "a (quadratic)" say in brackets what the name leaves open.
                lettered = (key or "").startswith("letter")
                if fuller := remark and (self._key(squash(name + remark)) or (lettered and self._key(squash(remark)))):
                    key, remark = fuller, ""
                if key and key in self._by_unit:
                    plain, others = self._by_unit[key]
                    fits = (k for form, k in others.items() if unit and unit.dimension == known(form).dimension)
                    key = next(fits, plain)
                if key:
                    return Meaning(key, unit, remark)
        return None

    def _key(self, name: str) -> str | None:
        for key, pattern in self._compiled.items():
            if found := pattern.fullmatch(name):
                number = next(filter(None, found.groupdict().values()), None)
                return key if number is None else f"{key} {number.lstrip('0') or 0}"
        return None


UNITS = Vocabulary(_PATTERNS, _BY_UNIT)
meaning = UNITS.meaning
