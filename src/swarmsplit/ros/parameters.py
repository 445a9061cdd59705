"""The parameters of all nodes. They are listed here so that ``--help`` needs no running node."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T", bool, int, float, str, list[str], list[float])


@dataclass(frozen=True)
class Parameter(Generic[T]):
    name: str
    default: T
    description: str
    choices: tuple[str, ...]
    sign: str
    """``"+"`` for a number above 0, ``"0+"`` if it may also be 0, or empty for any value."""


BY_NODE: dict[str, list[Parameter]] = defaultdict(list)


def _of(
    nodes: str, name: str, default: T, text: str, *choices: str, sign: str = ""
) -> Parameter[T]:
    parameter = Parameter(name, default, text, choices, sign)
    for node in nodes.split():
        BY_NODE[node].append(parameter)
    return parameter


def _positive(nodes: str, name: str, default: float, text: str) -> Parameter[float]:
    return _of(nodes, name, default, text, sign="+")


# fmt: off
MISSION = _of("planner monitor arena site stations robots", "mission", "",
              "A mission file, or the name of a shipped one.")
EXIT_WHEN_FINISHED = _of("planner monitor robot markers recorder", "exit_when_finished", False,
                         "Exit once the mission's last round is over.")
METRES_PER_UNIT = _positive("arena robot markers", "metres_per_unit", 0.1,
                            "The side of a floor tile, in metres.")
SECONDS_PER_STEP = _positive("arena robot markers", "seconds_per_step", 0.1,
                             "The length of one step, in seconds.")
STAMPED = _of("arena robot", "stamped", False, "Whether cmd_vel is a TwistStamped, not a Twist.")
PARTS = _of("arenas robots", "parts", 1, "How many processes share the nodes.")
PART = _of("arenas robots", "part", 1, "Which of those processes this is, counted from 1.")

STATE = _of("planner monitor", "state", "", "A file that lets the planner carry on after a "
            "restart; none if empty. The monitor then follows no other planner.")
ROSTER = _of("planner", "roster", "mission", "Plan for the mission's robots, or for those whose "
             "heartbeats are heard.", "mission", "heartbeats")
LOST_AFTER = _positive("planner", "lost_after", 5.0,
                       "Seconds without a heartbeat before a robot counts as lost.")
MUSTER_TIME = _of("planner", "muster_time", 10.0,
                  "Seconds to wait for the whole fleet before the first plan.", sign="0+")
EXCUSE_AFTER = _positive("planner", "excuse_after", 60.0,
                         "Seconds without progress before a team goes on without a robot.")
# ROS cannot tell the type of an empty list, so [""] stands for one.
WAIT_FOR = _of("planner", "wait_for", [""], "Nodes that must subscribe before the first plan.")

OUT = _of("monitor site", "out", "", "The run folder, new or to carry on in; none if empty.")
SOURCE = _of("monitor", "source", "arenas", "Where outcomes come from: simulated arenas, a fleet's "
             "votes and reports, or a replay.", "arenas", "fleet", "replay")
ROUND_TIMEOUT = _positive("monitor", "round_timeout", 10_800.0,
                          "Seconds after which a real team's round ends as a time-out.")
ABANDON_AFTER = _positive("monitor", "abandon_after", 60.0,
                          "Seconds to wait for a real team whose members are all lost.")

TASK = _of("arena", "task", "", "The task's name, or the form that it has in topics.")
MODE = _of("arena", "mode", "lockstep", "Wait for every robot at each step, or run in real time "
           "with a real robot's topics.", "lockstep", "realtime")
GUI = _of("arena site", "gui", False, "Open PyBullet's window.")
REAL_TIME_FACTOR = _of("arena site", "real_time_factor", 0.0, "Simulated seconds for each real "
                       "second, in lockstep; 0 is as fast as possible.", sign="0+")
PATIENCE = _positive("arena site", "patience", 120.0,
                     "Seconds to wait for a robot's answer to a step.")
STATE_RATE = _positive("arena site", "state_rate", 25.0, "The most snapshots published in a "
                       "second. A site adds one for each simulated second.")

NAME = _of("robot", "name", "", "The robot's name in plans; by default that of its namespace.")
TYPE = _of("robot", "type", "", "Its type in a mixed fleet, unless its name tells.")
FLEET = _of("robot", "fleet", "", "The planner's namespace; by default the one above the robot's.")
BODY = _of("robot", "body", "", "What it drives; by default hardware for robot, and simulated for "
           "robots.", "simulated", "hardware")
RULE = _of("robot", "rule", [""], "Python files with decision rules of your own, which it runs.")
HEARTBEAT_PERIOD = _positive("robot", "heartbeat_period", 1.0, "Seconds between heartbeats.")
PROFILE = _of("robot", "robot", "", "The kind of robot, whose parameters become the defaults: "
              "turtlebot3, turtlebot4, thymio or epuck.")
BASE_TIMEOUT = _positive("robot", "base_timeout", 30.0,
                         "Seconds without the planner before the robot stands still.")
BATTERY_LOW = _of("robot", "battery_low", 0.2, "The share of charge at which the robot leaves its "
                  "task; 0 for never.", sign="0+")
BATTERY_FULL = _positive("robot", "battery_full", 0.8, "The share of charge at which it returns.")
CHARGER = _of("robot", "charger", [0.0] * 2, "Where Nav2 takes it to charge: x, y, and perhaps "
              "a heading. If this is not set, it waits where it is.")
DOCK_ACTION = _of("robot", "dock_action", "", "The action that drives it from charger onto its "
                  "dock; none if empty.")
UNDOCK_ACTION = _of("robot", "undock_action", "", "The action that drives it off its dock when it "
                    "has work; none if empty.")
DOCKED_TOPIC = _of("robot", "docked_topic", "", "What says that it is on its dock: a Bool, or a "
                   "message with the field is_docked.")
LOAD_SERVICE = _of("robot", "load_service", "", "A Trigger service that loads it at a station. If "
                   "this is empty, it waits for the vehicle's load_time.")
UNLOAD_SERVICE = _of("robot", "unload_service", "", "The same for unloading, and unload_time.")
SCAN_TOPIC = _of("robot", "scan_topic", "scan", "The LaserScan, or Range, that sees obstacles.")
PROXIMITY_TOPICS = _of("robot", "proximity_topics", [""],
                       "Range sensors that face ahead, in place of the scan.")
ODOM_TOPIC = _of("robot", "odom_topic", "odom", "The Odometry.")
POSE_TOPIC = _of("robot", "pose_topic", "amcl_pose", "The PoseWithCovarianceStamped on the map.")
GROUND_TOPIC = _of("robot", "ground_topic", "ground", "The ground sensor: Illuminance or Range.")
CMD_VEL_TOPIC = _of("robot", "cmd_vel_topic", "cmd_vel", "Where the base takes its velocities.")
SENSOR_TIMEOUT = _positive("robot", "sensor_timeout", 0.5, "Seconds until a reading is too old.")
SCAN_YAW = _of("robot", "scan_yaw", 0.0, "Radians from the robot's front to the scan's zero angle.")
SCAN_OFFSET = _of("robot", "scan_offset", 0.0, "Metres from the scanner to the rim.", sign="0+")
SCAN_NAN_IS_CLEAR = _of("robot", "scan_nan_is_clear", False,
                        "Whether a scan of nothing but NaN is open floor, and not a dead scanner.")
GROUND_THRESHOLD = _of("robot", "ground_threshold", 0.5, "The lowest reading that counts as white.")
GROUND_INVERTED = _of("robot", "ground_inverted", False, "Whether high readings are black. For a "
                      "Range they are, unless this is set.")
ODOM_ORIGIN = _of("robot", "odom_origin", [0.0] * 3, "The odom frame on the map (x, y, yaw), "
                  "until a pose comes on pose_topic.")
START = _of("robot", "start", "arrival", "Start work on arrival, or only when the start service is "
            "called.", "arrival", "operator")
ARRIVAL_DISTANCE = _positive("robot", "arrival_distance", 1.8, "Half the side of the square that a "
                             "task with a position has, unless it states its area; in metres.")
WALLS = _of("robot", "walls", False, "Whether real walls keep the robot in its area, so that it "
            "needs no pose once it is there.")
MAP_FRAME = _of("robot", "map_frame", "map", "The frame of goal_pose.")
BASE_FRAME = _of("robot", "base_frame", "base_link", "The frame of a stamped cmd_vel.")

MARKER_RATE = _positive("markers", "marker_rate", 10.0, "The most messages a second on each topic.")
FRAME = _of("markers site stations", "frame", "map",
            "The frame of the scene and of the fleet's map.")
BAG = _of("recorder", "bag", "", "The bag's folder, new or to add to.")
SPLIT_SIZE = _positive("recorder", "split_size", 64.0, "Megabytes after which a new file begins.")
MAX_SIZE = _of("recorder", "max_size", 0.0, "Megabytes beyond which the oldest files are deleted; "
               "0 keeps all.", sign="0+")
# fmt: on
