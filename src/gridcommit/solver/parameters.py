"""The solver's tuned numbers, stage by stage. Sizes are in unit-periods, and prices are shares of the energy price.

None of them can make a schedule invalid or a bound false. Those that are compiled into a kernel stand beside it.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Sizes:
    small: int = 10_000  # up to here an exact dispatch costs little more than a decode
    slow: int = 20_000  # from here the forward dispatch is worth offering while the exact one is awaited
    large: int = 100_000  # from here an exact dispatch is too slow to wait for
    long: int = 96  # periods beyond which exact prices are too slow to wait for
    threaded: int = 8_000  # below this, waking a thread costs more than it saves
    rules_in_a_program: int = 600  # of stores: the simplex slows with size, and each call has a fixed cost
    remembered: int = 4_000_000  # cells of recent answers to prices that are kept


@dataclass(frozen=True)
class RowParameters:
    lines_in_a_period: int = 30  # added at once: mending the worst overloads mends most others
    woken_at_once: int = 20  # buses that may first shed load or dump it


@dataclass(frozen=True)
class AscentParameters:
    free_passes: int = 30  # without ramps, at a tenth of the cost of one with them
    ramped_passes: int = 50
    plain_passes: tuple[int, int] = (20, 25)  # of each kind, where column generation finishes the climb cheaply
    free_step: float = 0.1
    ramped_step: float = 0.03
    warm_passes: int = 15  # from an earlier job's prices
    warm_step: float = 0.01
    grow: float = 1.2  # Rprop's usual factors, but for a gentler fall: the slopes jump
    shrink: float = 0.6
    patience: int = 8  # passes the same way, after which a price is taken to be far off: a spike
    hurry: float = 1.8
    least_size: float = 0.2  # of the typical price: steps are measured by this where energy is nearly free
    worth_repeating: float = 0.002  # a climb that raised the bound by this share is followed by another
    most_repeats: int = 6
    screen_every: int = 10  # passes, whose mean flows are then checked against the line limits
    most_recent: int = 12  # answers that are kept: together they stand in for a mix of plans


@dataclass(frozen=True)
class MasterParameters:
    box: float = 0.01  # prices move this far in a step, at first
    grow: float = 1.5  # where a step that gained reached the edge
    shrink: float = 0.9
    beyond: float = 5.0  # boxes by which a price at the edge is guessed to go on
    steps_in_a_stage: int = 40


@dataclass(frozen=True)
class CoreParameters:
    radius: float = 0.1  # prices move this far in a step, at first
    grow: float = 4.0  # where they reach the edge: a line's price may have to climb to its penalty
    band: float = 0.08  # outputs that a change in price this large would not move are pinned
    shake: float = 0.015  # statuses that a change this large overturns are free from the start
    long_up_to: int = 50_000  # on a long horizon, a larger core takes longer than it is worth
    long_steps: int = 2  # and only the first steps of any are
    spare_mw: float = 5.0  # a line with more room than this is left out of the next program
    rebuild_from: float = 0.3  # of what lies beyond the edge: while the box hides less, the program is only repriced
    steps_in_a_stage: int = 20


@dataclass(frozen=True)
class PricingParameters:
    settled: float = 5e-6  # of the bound: no more than this is left to gain
    first_share_of_gap: float = 0.05  # the first stage leaves no more than this to gain,
    first_at_most: float = 1e-4  # and never more than this
    most_stages: int = 12
    most_samples: int = 32  # commitments drawn from the mix
    shakes: tuple[float, float, int] = (0.004, 0.5, 16)  # the least and most change in prices, and how many are tried
    least_doubt: float = 0.02  # so that any status may be drawn now and then


@dataclass(frozen=True)
class DispatchParameters:
    elastic_price: float = 1e4  # times the typical price: a hard rule is missed only where it cannot be kept
    zooms: int = 5  # each lays tangents three times as densely, which brings prices to the true marginal cost
    hopeless: float = 0.002  # a decoded commitment that is proved this much dearer than the best is given up
    hopeless_at_first: float = 0.03  # or, while there is no best, than the bound
    core_from: int = 200_000  # entries in the lines' rows from which most outputs are better pinned


@dataclass(frozen=True)
class DiveParameters:
    share_of_gap: float = 0.5  # that all roundings together may cost before they are tried both ways
    least_gap: float = 0.001  # a job that asks for less gets it from the later search
    first_batch: int = 4  # units rounded at once


@dataclass(frozen=True)
class GeneticParameters:
    population: int = 20  # small, as every child is descended to a local optimum
    most_generations: int = 40
    founders: int = 4  # elites that found a population
    patience: int = 5  # generations without gain, after which a population is given up
    undecided: int = 80  # units that take turns beside those that the mix splits
    more_undecided: int = 20  # for each round without gain
    loyalties: tuple[float, ...] = (2.0, 0.5, 1.0)  # to the prices, round by round: no one value suits all fleets
    fines: tuple[float, float] = (0.3, 10.0)  # the range of the first fine on a missed rule
    elites: int = 20
    elites_of_a_lineage: int = 3  # more would crowd out the other lineages
    attempts: int = 8  # at ever wider margins, for a first valid forward dispatch
    exact_attempts: int = 3  # and for a first valid exact one
    flexibility: float = 0.25  # of its range, by which a store is taken to move at the value of its energy
    rescue_after: int = 8  # generations of `brkga` without a valid schedule


@dataclass(frozen=True)
class RecombinationParameters:
    first_size: int = 150  # statuses set free
    least_size: int = 30
    effort: int = 2500  # simplex iterations that a search should take; sizes follow this, never the clock
    grow: float = 1.25
    shrink: float = 0.75
    settling: int = 3  # periods either side of a free one in which outputs may move
    moving_units: int = 40  # whose outputs may move, beside those with a free status


@dataclass(frozen=True)
class CountingParameters:
    alike: float = 1.35  # units that differ in size by less than this factor are counted together
    least_size: float = 0.1  # of the largest unit: a smaller one is no lump
    share_of_gap: float = 0.3  # that the counts are solved to: mending their solution loses the rest
    least_gap: float = 0.001  # a job that asks for less gets it from the whole model
    freed_around: int = 2  # periods either side of a split status


@dataclass(frozen=True)
class HybridParameters:
    counts_from: int = 1_000  # free statuses; with fewer, a class has too few units to gain from
    counts_up_to: int = 8_000  # with more, a node takes too long, and each unit is too small a share to matter
    rounds_before_counts: int = 1  # without gain
    whole_up_to: int = 25_000  # free statuses; beyond that, the whole model takes gigabytes and proves little
    free_for_each_round: int = 300  # the larger the whole model, the more rounds without gain come before it
    most_rounds_before_whole: int = 12
    nearly: float = 2.5  # gaps: this near, HiGHS's first cuts are likely to close it
    rounds_when_nearly: int = 2
    proof_from_gap: float = 5e-4  # the search's own schedule is seldom further than this from the optimum
    rest: int = 3  # rounds without evolution on a grid, after it gained nothing or a dive beat its decoder
    progress: float = 1e-5  # the fall in cost that counts as a gain
    exhausted_after: int = 100  # rounds without one


@dataclass(frozen=True)
class WindowParameters:
    from_periods: int = 336  # up to a fortnight of hours, one search does better than several
    from_hours: float = 168
    ahead_hours: float = 24  # that a window looks ahead: a "day" below
    kept_days: int = 2  # of each window
    dispatched_days: int = 7  # with the commitment held, a window can be longer
    guide_blocks: int = 1500  # few enough for a quick linear program, and enough to tell night from day
    share_of_gap: float = 0.3  # that a window is solved to: the joins lose the rest
    first_share_of_time: float = 0.6  # by when every window should have a schedule
    later_share_of_time: float = 0.5  # of what is left, for each later sweep
    rounds: int = 1  # of evolution and recombination for a window, in each later sweep
    least_gain: float = 0.1  # of the gap, for a sweep to be worth another
    ascent_step: float = 0.005  # the windows' prices are good but for the joins
    ascent_passes: int = 15


@dataclass(frozen=True)
class Parameters:
    sizes: Sizes = Sizes()
    rows: RowParameters = RowParameters()
    ascent: AscentParameters = AscentParameters()
    master: MasterParameters = MasterParameters()
    core: CoreParameters = CoreParameters()
    pricing: PricingParameters = PricingParameters()
    dispatch: DispatchParameters = DispatchParameters()
    dive: DiveParameters = DiveParameters()
    genetic: GeneticParameters = GeneticParameters()
    recombination: RecombinationParameters = RecombinationParameters()
    counting: CountingParameters = CountingParameters()
    hybrid: HybridParameters = HybridParameters()
    windows: WindowParameters = WindowParameters()


DEFAULTS = Parameters()
