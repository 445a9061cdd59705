"""The keys of a mission file, their types and their limits.

A key of type ``Given`` has a reader of its own, and comes out as an entry.
"""

from pydantic import BaseModel, Field

from swarmsplit.curves.curve import MAX_ROBOTS
from swarmsplit.files.schema import Given
from swarmsplit.mission.mission import FOREVER, Learning, Mission, RobotType, Task
from swarmsplit.tasks.random_numbers import SEEDS

VERSION = 1
MAX_TASKS = 50_000
MAX_NAMED_ROBOTS = 100_000
MAX_ROUNDS = FOREVER


class MissionSchema(BaseModel):
    version: int = VERSION
    robots: Given | None = None
    tasks: Given = Field(...)
    site: Given | None = None
    epsilon: float = Field(Mission.epsilon, ge=0)
    move_cost: float = Field(Mission.move_cost, ge=0, le=1e100)
    objective: Given = None
    rounds: Given = None
    round_time: float | None = Field(None, ge=0.1, le=1e9)
    move_time: float | None = Field(None, ge=0, le=1e9)
    unit: Given | None = None
    seed: int = Field(Mission.seed, ge=0, lt=SEEDS)
    model: Given | None = None
    learning: Given | None = None


class TypeSchema(BaseModel):
    count: int | None = Field(None, ge=0, le=MAX_ROBOTS)
    names: Given | None = None
    cost: float = Field(RobotType.cost, gt=0, le=1e12)
    sensor_error: float | None = Field(None, ge=0, le=1)


class TaskSchema(BaseModel):
    name: Given = Field(...)
    curve: Given | None = None
    weight: float = Field(Task.weight, gt=0)
    min_robots: int = Field(Task.min_robots, ge=0, le=MAX_ROBOTS)
    max_robots: int | None = Field(None, ge=1, le=MAX_ROBOTS)
    skill: Given | None = None
    demand: Given | None = None
    world: Given | None = None
    controller: Given = None
    interference: bool = Task.interference
    position: Given | None = None
    area: Given | None = None
    prior_strength: float | None = Field(None, gt=0, le=1e9)


class LearningSchema(BaseModel):
    enabled: bool = Learning.enabled
    prior_strength: float = Field(Learning.prior_strength, gt=0)
    half_life: float | None = Field(None, gt=0)
    explore: bool = Learning.explore
    ground_truth: bool = Learning.ground_truth
    max_loss: float = Field(Learning.max_loss, ge=0, le=1)
    min_gain: float = Field(Learning.min_gain, ge=0, le=1e9)
