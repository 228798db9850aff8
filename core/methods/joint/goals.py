"""The goals of a joint search, listed once. The command line, the pages and sweeps offer whatever is here."""

from core.methods.joint.bound_goal import BoundGoal
from core.methods.joint.goal import Goal
from core.methods.joint.med_goal import MedGoal

GOALS: dict[str, Goal] = {
    goal.name: goal
    for goal in (
        MedGoal(
            "med",
            "Best superimposed MED",
            "The search moves the two closest sums of the users' codewords as far apart as it can.",
            "awgn",
        ),
        BoundGoal(
            "awgn",
            "Best BER in AWGN",
            "The search lowers the union bound on the BER when there is no fading.",
            "awgn",
        ),
        BoundGoal(
            "downlink",
            "Best BER in the downlink",
            "The search lowers the union bound on the BER when all users of a resource fade together.",
            "downlink",
        ),
        BoundGoal(
            "uplink",
            "Best BER in the uplink",
            "The search lowers the union bound on the BER when each user fades independently.",
            "uplink",
        ),
    )
}
