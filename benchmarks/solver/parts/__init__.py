"""The parts of the benchmark, in the order in which they run."""

from benchmarks.solver.parts.alone import LargeAirline, LongRuns, MainTable, Records, Stopped
from benchmarks.solver.parts.curve import Curve
from benchmarks.solver.parts.peer import Challenge, Operations, Speed, Storms
from benchmarks.solver.parts.switches import Ablation, Threads

PARTS = {
    part.name: part
    for part in (
        Records(),
        Challenge(),
        Speed(),
        Operations(),
        Storms(),
        LargeAirline(),
        Stopped(),
        Threads(),
        Ablation(),
        Curve(),
        MainTable(),
        LongRuns(),
    )
}
