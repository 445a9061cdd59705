"""One trial, from vote to vote."""

from swarmsplit.tasks.compiler import call_at, switch
from swarmsplit.tasks.vote.belief import Poll, conclude, count, happens, insist
from swarmsplit.tasks.vote.controllers import CONTROLLERS
from swarmsplit.tasks.vote.engine.crowding import catch_up, jostle
from swarmsplit.tasks.vote.engine.marking import mark_opinion
from swarmsplit.tasks.vote.engine.roaming import roam
from swarmsplit.tasks.vote.engine.state import (
    Bodies,
    Crowd,
    Neighbours,
    Records,
    RuleLink,
    TeamState,
    unsigned,
)
from swarmsplit.tasks.vote.model import RobotModel
from swarmsplit.tasks.vote.opinion import BLACK, NONE, WHITE
from swarmsplit.tasks.vote.walk import FOREVER

FAILED = -1
_vote = switch([controller.vote for controller in CONTROLLERS.values()])
_LOCAL = tuple(controller.local for controller in CONTROLLERS.values())


def decide(
    team: TeamState,
    bodies: Bodies,
    crowd: Crowd,
    near: Neighbours,
    polls: Records,
    controller: int,
    link: RuleLink,
    model: RobotModel,
) -> tuple[int, int]:
    """Run a team that is ready at step 0, and return its decision and the steps that it took.

    The decision is ``FAILED`` if a rule raised an exception.
    """
    robots, interference, local = len(team.due), bodies.radius > 0, _LOCAL[controller]
    everyone, heard, nobody = polls[0], polls[1], polls[2]
    polls[0] = nobody
    count(everyone, NONE, NONE, robots)
    now = settled = 0
    while True:
        before, now = now, FOREVER
        for seat in range(robots):
            now = min(now, team.due[seat])
        if now >= model.timeout:
            return NONE, model.timeout
        if interference:
            jostle(team, bodies, crowd, near, before, now, model)
        voters = _list_voters(team, now)

        for entry in range(voters):
            seat = team.voters[entry]
            if interference:
                catch_up(team, bodies, crowd, seat, now, model)
            else:
                roam(team, bodies, seat, now, model)
        if link.address and not _tick(team, bodies, link, now, model):
            return FAILED, now
        for entry in range(0 if link.address else voters):
            seat = team.voters[entry]
            belief, ballot = team.beliefs[seat], team.ballots[seat]
            belief.due = now
            conclude(belief)
            if local:
                polls[1] = nobody
                _listen(team, bodies, seat, now, heard, model)
            else:
                polls[1] = everyone
                count(heard, ballot.opinion, ballot.first_opinion, -1)
            if local or heard.silent == 0:
                _vote(controller, belief, heard, model)
                insist(belief)
                team.due[seat] = max(belief.due, now + 1)
            else:
                team.due[seat] = FOREVER

        was_silent = everyone.silent > 0
        settled += _publish(team, bodies, voters, now, everyone)
        if settled == robots and max(everyone.black, everyone.white) == robots:
            return (BLACK if everyone.black else WHITE), now + 1
        if settled == robots and model.faulty > 0:
            decision = _among_the_sound(team)
            if decision != NONE:
                return decision, now + 1
        if was_silent and everyone.silent == 0:
            _recall(team, now + 1)


def _tick(team: TeamState, bodies: Bodies, link: RuleLink, now: int, model: RobotModel) -> bool:
    """Let every robot's rule take its turn, and return whether all went well."""
    speakers, odd = 0, now // model.tick_interval & 1
    for seat in range(len(team.due)):
        team.speakers[speakers] = seat
        speakers += team.ballots[seat].sending
    for seat in range(len(team.due)):
        heard = 0
        for entry in range(speakers):
            link.senders[heard] = other = team.speakers[entry]
            heard += _within(bodies, seat, other, model.radio_range) & (other != seat)
        arrays = link.states.ctypes.data, team.beliefs.ctypes.data, link.senders.ctypes.data
        messages = link.messages[1 - odd].ctypes.data, link.messages[odd].ctypes.data
        if call_at(link.address, (*arrays, *messages, seat, heard, now, model.message_loss)):
            return False
        team.due[seat] = now + model.tick_interval
    return True


def _among_the_sound(team: TeamState) -> int:
    """Return the opinion of the robots that are not faulty, if they share one."""
    shared = NONE
    for seat in range(len(team.due)):
        ballot = team.ballots[seat]
        if not ballot.faulty:
            if shared != NONE and shared != ballot.opinion:
                return NONE
            shared = ballot.opinion
    return shared


def _list_voters(team: TeamState, now: int) -> int:
    voters = 0
    for seat in range(len(team.due)):
        team.voters[unsigned(voters)] = seat
        voters += team.due[seat] == now
    return voters


def _listen(
    team: TeamState, bodies: Bodies, seat: int, now: int, heard: Poll, model: RobotModel
) -> None:
    """Poll the robots in radio range, moving only those that may have come that close."""
    nearby, speed = 0, 0.0 if bodies.radius > 0 else model.speed
    for other in range(len(team.due)):  # A branch here would often be mispredicted.
        reach = model.radio_range + (now - team.clock[other]) * speed
        team.speakers[unsigned(nearby)] = other
        nearby += _within(bodies, seat, other, reach) & (other != seat)
    for entry in range(nearby):
        other = team.speakers[entry]
        if bodies.radius == 0 and team.clock[other] < now:
            roam(team, bodies, other, now, model)
        ballot, audible = team.ballots[other], _within(bodies, seat, other, model.radio_range)
        audible = audible and not happens(team.beliefs[seat], model.message_loss)
        count(heard, ballot.opinion, ballot.first_opinion, audible)


def _within(bodies: Bodies, seat: int, other: int, distance: float) -> bool:
    dx, dy = bodies.x[other] - bodies.x[seat], bodies.y[other] - bodies.y[seat]
    return dx * dx + dy * dy <= distance * distance


def _publish(team: TeamState, bodies: Bodies, voters: int, now: int, everyone: Poll) -> int:
    """Let the voters' new ballots be heard, and return how many more robots are now settled."""
    settled = 0
    for entry in range(voters):
        seat = team.voters[entry]
        old, new = team.ballots[seat], team.beliefs[seat]
        mark_opinion(bodies, now + 1, seat, old.opinion, new.opinion)
        count(everyone, old.opinion, old.first_opinion, -1)
        count(everyone, new.opinion, new.first_opinion, 1)
        settled += int(new.settled) - int(old.settled)
        old.opinion, old.first_opinion, old.settled = new.opinion, new.first_opinion, new.settled
        old.sending, old.faulty = new.sending, new.faulty
    return settled


def _recall(team: TeamState, step: int) -> None:
    """Schedule the votes that were put off for a silent member."""
    for seat in range(len(team.due)):
        if team.due[seat] == FOREVER:
            team.due[seat] = step
