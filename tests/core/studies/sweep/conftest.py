import pytest

from core.studies.sweep.local import LocalRunner
from core.studies.sweep.plan import SweepPlan
from core.studies.sweep.row import Row
from core.studies.sweep.running import run_sweep
from core.studies.sweep.store import create_sweep


@pytest.fixture
def plan():
    """Makes a plan of quick runs: by default 2 sizes × (2 λ + Beko) × 2 seeds."""

    def make(**changes):
        usual = {
            "ks": (2,),
            "ms": (4, 8),
            "lambdas": (0.25, 0.5),
            "methods": ("cccp", "beko"),
            "seeds": (0, 1),
        }
        return SweepPlan(**usual | {"starts": 2, "max_bits": 20_000} | changes)

    return make


@pytest.fixture
def finished():
    """Stores a plan and runs it, unbroken, on one core."""

    def run(plan):
        sweep = create_sweep(plan)
        assert run_sweep(sweep, LocalRunner(1)).state == "finished"
        return sweep

    return run


@pytest.fixture
def made_up():
    """Stores a plan whose first rows, in order, have these metrics, or this "ber"."""

    def store(plan, results):
        sweep, lines = create_sweep(plan), []
        for number, result in enumerate(results, 1):
            case, seed = plan.place(number)
            ber, metrics = result.pop("ber", []), {"med": 1.0, "diversity": 2} | result
            lines.append(
                Row(number=number, case=case, seed=seed, metrics=metrics, ber=ber, document={}).to_line()
            )
        sweep.journal.path.write_bytes(b"".join(lines))
        return sweep

    return store
