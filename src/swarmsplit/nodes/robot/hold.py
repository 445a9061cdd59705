"""Whether an operator keeps a robot from moving."""

from swarmsplit.nodes.robot.body import Condition
from swarmsplit.records.roster import Hold, State
from swarmsplit.ros.emergency_stop import EmergencyStop


def hold_condition(hold: Hold, fleet: EmergencyStop, *own: EmergencyStop) -> Condition | None:
    """Return the condition of a robot that must stand, given its plan's ``hold`` and its stops."""
    hold = Hold.STOPPED if fleet.engaged else hold
    if hold:
        words = f"the fleet is {hold.name.lower()}; `swarmsplit fleet resume` lets it go on"
        return Condition(State.STOPPED, words, hold is Hold.STOPPED, waiting=True, hold=hold)
    for stop in own:
        if stop.engaged:
            words = f"emergency stop; publish false on {stop.topic} to release it"
            return Condition(State.STOPPED, words, trouble=True)
    return None
