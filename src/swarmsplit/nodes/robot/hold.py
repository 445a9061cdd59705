"""Whether an operator keeps a robot from moving."""

from swarmsplit.nodes.robot.body import Condition
from swarmsplit.nodes.robot.planner_watch import PlannerWatch
from swarmsplit.records.roster import Hold, State
from swarmsplit.ros.emergency_stop import EmergencyStop


def hold_condition(
    hold: Hold, planner: PlannerWatch, fleet: EmergencyStop, *own: EmergencyStop
) -> Condition | None:
    """Return the condition of a robot that must stand, given its plan's ``hold`` and its stops."""
    hold = Hold.STOPPED if fleet.engaged else hold
    if hold:
        words = f"the fleet is {hold.name.lower()}; `swarmsplit fleet resume` lets it go on"
        if hold is Hold.PAUSED:  # A base also pauses its fleet when it ends, or meets another.
            ended = planner.is_silent and "the base has ended; start it again with --resume"
            words = ended or planner.problem() or words
        return Condition(State.STOPPED, words, waiting=True, hold=hold)
    for stop in own:
        if stop.engaged:
            words = f"emergency stop; publish false on {stop.topic} to release it"
            return Condition(State.STOPPED, words, trouble=True)
    return None
