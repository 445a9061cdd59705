"""Stops the wheels, Nav2 and docking when the robot node that started this dies or hangs."""

import json
import os
import select
import signal
import sys
import time

import rclpy
from action_msgs.srv import CancelGoal
from rclpy.client import Client

from swarmsplit.nodes.robot.hardware.wheels import Wheels
from swarmsplit.ros.shutdown import destroy_at_stop
from swarmsplit.ros.startup import start_rclpy

_SILENCE, _PERIOD = 0.5, 0.1  # seconds
_STOPS = 10  # Nav2 may take a moment to give up, and a base may listen best-effort.


def main() -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):  # It ends when its pipe does.
        signal.signal(number, signal.SIG_IGN)
    bases = json.loads(sys.argv[1])
    start_rclpy(["--ros-args", "-p", f"use_sim_time:={str(bases[0]['sim']).lower()}"])
    node = rclpy.create_node("watchdog", namespace=bases[0]["space"])
    destroy_at_stop(node)
    wheels = [Wheels(node, base["topic"], base["stamped"], base["frame"]) for base in bases]
    cancels: list[list[Client]] = [
        [node.create_client(CancelGoal, service) for service in base["cancels"]] for base in bases
    ]

    def stop(moving: list[int]) -> None:
        for number in moving:
            node.get_logger().error(f"the robot node is silent; stopping {bases[number]['topic']}")
        for _ in range(_STOPS if moving else 0):
            for number in moving:
                rclpy.spin_once(node, timeout_sec=0)  # For simulated time.
                wheels[number].stop()
                for cancel in cancels[number]:
                    cancel.call_async(CancelGoal.Request())
            time.sleep(_PERIOD)
            if not has_ended and select.select([0], [], [], 0)[0]:
                break

    os.write(1, b"ready")
    latest, text, has_ended = b"", b"", False
    while not has_ended:
        if select.select([0], [], [], _SILENCE)[0]:
            *lines, text = (text + (chunk := os.read(0, 65536))).split(b"\n")
            latest, has_ended = lines[-1] if lines else latest, not chunk
            if not has_ended:
                continue
        stop([number for number, flag in enumerate(latest) if flag == ord("1")])
        # A node that was only slow says anew which robots move. One that has died says nothing.
        if not select.select([0], [], [], 0)[0]:
            latest = b""


if __name__ == "__main__":
    main()
