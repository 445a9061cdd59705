"""How far each robot may drive now, whatever has held up the others.

The engine plans moves one after another. A move keeps the lag of ``spacing`` behind each earlier
move that it could touch, by where that robot really is. The earliest never waits, so all get done.
"""

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from swarmsplit.tasks.transport.roadmap import Roadmap

_DONE = 1e-6  # metres or seconds
_STRAIGHT = 1 - 1e-12  # The cosine between two pieces that need no turn.


class Piece(NamedTuple):
    number: int
    x: float
    y: float
    dx: float
    dy: float
    start: float
    end: float
    """In metres along its edge."""


@dataclass(eq=False, slots=True)
class Move:
    """An edge to drive, or without ``pieces`` a stop to load or unload."""

    robot: int
    edge: int
    """For a stop, what the engine has logged in its place."""
    length: float
    """Metres, or the seconds of a stop."""
    pieces: list[Piece]
    before: "Move | None"
    """The robot's last move."""
    done: float = 0.0
    follows: list[tuple["Move", Piece, Piece, float]] = field(default_factory=list)
    """Earlier moves, each with its piece, the own piece that could touch it, and the lag."""
    is_final: bool = False
    """Whether it is over, and all that it follows too. Until then it can be taken back."""


class RightOfWay:
    def __init__(self, roads: Roadmap) -> None:
        self._graph, lags = roads.graph, roads.lags
        order = np.argsort(lags.later, kind="stable")
        self._first = np.searchsorted(lags.later[order], np.arange(len(lags.first)))
        self._earlier = np.repeat(np.arange(len(lags.first) - 1), np.diff(lags.first))[order]
        self._metres = lags.metres[order]
        self._in_use = np.zeros(len(lags.first), np.bool_)
        self._users: dict[int, list[tuple[Move, Piece]]] = defaultdict(list)
        self._latest: dict[int, Move] = {}
        self.open: list[Move] = []
        """Those that are not final, in the order of their planning."""
        self.ahead: dict[int, deque[Move]] = defaultdict(deque)
        """By robot, those that are not over."""

    def add_edge(self, robot: int, edge: int) -> Move:
        first, end = self._graph.first_piece[edge : edge + 2].tolist()
        pieces, length = [], 0.0
        for number, (x, y, dx, dy, own) in enumerate(self._graph.pieces[first:end].tolist(), first):
            pieces.append(Piece(number, x, y, dx, dy, length, length := length + own))
        move = self._add(robot, edge, length, pieces)
        for piece in pieces:
            start, stop = self._first[piece.number : piece.number + 2].tolist()
            for k in (start + self._in_use[self._earlier[start:stop]].nonzero()[0]).tolist():
                move.follows += [
                    (other, theirs, piece, float(self._metres[k]))
                    for other, theirs in self._users[self._earlier[k]]
                    if other.robot != robot
                ]
            self._users[piece.number].append((move, piece))
            self._in_use[piece.number] = True
        return move

    def add_stop(self, robot: int, what: int, seconds: float) -> None:
        self._add(robot, what, seconds, [])

    def way(self, robot: int) -> tuple[float, float, float] | None:
        """Return the x and y that a robot heads for, and the metres that it may drive there."""
        last, metres = None, 0.0
        for move, piece in self._pieces_ahead(robot):
            if last and piece.dx * last.dx + piece.dy * last.dy < _STRAIGHT:
                break
            last, limit = piece, piece.end
            for other, theirs, own, lag in move.follows:
                if own is piece and other.done < theirs.end:
                    limit = min(limit, own.start + max(other.done - theirs.start, 0.0) - lag)
            metres += max(limit - max(move.done, piece.start), 0.0)
            if limit < piece.end:
                break
        if last is None:
            return None
        length = last.end - last.start
        return last.x + length * last.dx, last.y + length * last.dy, metres

    def left(self, robot: int) -> tuple[float, float | None]:
        """Return the metres that a robot has yet to drive, and the seconds of a stop, if any."""
        metres, seconds = 0.0, None
        for move in self.ahead[robot]:
            if move.pieces:
                metres += move.length - move.done
            else:
                seconds = (seconds or 0.0) + move.length - move.done
        return metres, seconds

    def update(self, poses: list[list[float]], seconds: float) -> Iterator[Move]:
        """Take in where the robots are after a step of ``seconds``. Yield the stops that end."""
        for robot, moves in self.ahead.items():
            if moves and not moves[0].pieces:
                moves[0].done += seconds * _is_final(moves[0].before)
                continue
            x, y, _ = poses[robot]
            while moves and (move := moves[0]).pieces:
                for _, left, bottom, dx, dy, start, end in move.pieces:
                    if start <= move.done < end:
                        come = start + (x - left) * dx + (y - bottom) * dy
                        move.done = end if come > end - _DONE else max(come, move.done)
                if move.done < move.length:
                    break
                moves.popleft()
        for move in self.open:
            if move.done > move.length - _DONE and _is_final(move.before):
                if not move.pieces:
                    self.ahead[move.robot].remove(move)
                    yield move
                if all(other.is_final for other, *_ in move.follows):
                    self._close(move)
        self.open = [move for move in self.open if not move.is_final]

    def cancel(self, robot: int) -> list[Move]:
        """A robot stays where it is. Return the moves that follow its own, which are taken back.

        Their robots retrace them in reverse order, which is as safe as the way there was.
        """
        void: dict[Move, None] = {}
        for move in self.open:
            earlier = move.before, *(other for other, *_ in move.follows)
            if move.robot == robot or any(other in void for other in earlier):
                void[move] = None
        for move in reversed(void):
            self._latest[move.robot] = move.before or move
            if move in self.ahead[move.robot]:
                self.ahead[move.robot].remove(move)
            self._close(move)
        self.open = [move for move in self.open if not move.is_final]
        others = [move for move in void if move.robot != robot]
        for move in reversed(others):
            if move.pieces and move.done:
                back = self.add_edge(move.robot, int(self._graph.opposite[move.edge]))
                back.done = max(back.length - move.done, 0.0)
        return others

    def _pieces_ahead(self, robot: int) -> Iterator[tuple[Move, Piece]]:
        for move in self.ahead[robot]:
            if not move.pieces:
                return
            for piece in move.pieces:
                if move.done < piece.end:
                    yield move, piece

    def _add(self, robot: int, edge: int, length: float, pieces: list[Piece]) -> Move:
        self._latest[robot] = move = Move(robot, edge, length, pieces, self._latest.get(robot))
        self.open.append(move)
        self.ahead[robot].append(move)
        return move

    def _close(self, move: Move) -> None:
        move.is_final, move.before, move.follows = True, None, []
        for piece in move.pieces:
            users = self._users[piece.number]
            users.remove((move, piece))
            self._in_use[piece.number] = bool(users)


def _is_final(move: Move | None) -> bool:
    return move is None or move.is_final
