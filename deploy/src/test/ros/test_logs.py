"""Flight logs, read by rosbags with its own definitions of ROS 2's messages. deploy/ros-check runs this."""

import collections
import json
import math
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from rosbags.highlevel import AnyReader
from rosbags.interfaces import QosDurability, QosReliability
from rosbags.typesys import Stores, get_typestore

ROS = get_typestore(Stores.ROS2_JAZZY)

# A room of 4 m by 3 m inside its walls, turned in the world, with an unknown corner.
CELL = 0.05
ORIGIN = (-1.0, -1.5, 0.3)
ROOM = np.full((62, 82), 100, np.int8)
ROOM[1:-1, 1:-1] = 0
ROOM[:1, :10] = -1
TASK = """
[map]
file = "room.yaml"
[lidar]
type = "ld06"
port = "/dev/ttyUSB1"
position = [0.08, -0.03]
[goal]
x = 1.2
y = 0.9
heading = 2
"""


def write_room(folder):
    shades = np.select([ROOM == 100, ROOM == 0], [0, 254], 205).astype(np.uint8)
    (folder / "room.pgm").write_bytes(b"P5 82 62 255\n" + shades[::-1].tobytes())
    (folder / "room.yaml").write_text(
        f"image: room.pgm\nresolution: {CELL}\norigin: {list(ORIGIN)}\n"
        "negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"
    )
    (folder / "task.toml").write_text(TASK)
    return folder / "task.toml"


class Run:
    """A simulation's CSV, and the standard messages of its log by topic."""

    def __init__(self, folder, *arguments):
        log, csv = folder / "run.mcap", folder / "run.csv"
        done = subprocess.run(["./sidestep", "sim", *arguments, "--log", log, "--csv", csv], stdout=subprocess.DEVNULL)
        assert done.returncode in (0, 1), arguments
        self.rows = np.genfromtxt(csv, delimiter=",", names=True)
        self.topics = collections.defaultdict(list)
        with AnyReader([log]) as reader:
            self.connections = {connection.topic: connection for connection in reader.connections}
            for connection, _, data in reader.messages():
                kind = connection.msgtype
                if kind in ROS.types:
                    # The definition in the log is ROS's own, and the bytes are those that ROS would write.
                    assert reader.typestore.hash_rihs01(kind) == ROS.hash_rihs01(kind), kind
                    message = ROS.deserialize_cdr(data, kind)
                    assert bytes(ROS.serialize_cdr(message, kind)) == bytes(data), kind
                else:
                    message = reader.deserialize(data, kind)
                self.topics[connection.topic].append(message)
        self.body = [message.transforms[0] for message in self.topics["/tf"]]
        self.start = self.body[0].header.stamp

    def seconds(self, message):
        stamp = message.header.stamp
        return stamp.sec - self.start.sec + (stamp.nanosec - self.start.nanosec) / 1e9

    def states(self, message, *names):
        return [np.interp(self.seconds(message), self.rows["t"], self.rows[name]) for name in names]


def xyz(vector):
    return [vector.x, vector.y, vector.z]


def wxyz(quaternion):
    return [quaternion.w, *xyz(quaternion)]


def about_z(angle):
    return [math.cos(angle / 2), 0, 0, math.sin(angle / 2)]


def moved(points, x, y, angle):
    """Points are complex numbers."""
    return points * np.exp(1j * angle) + complex(x, y)


def from_walls(points):
    inside = moved(points - complex(*ORIGIN[:2]), -CELL, -CELL, -ORIGIN[2])
    return abs(np.array([inside.real, inside.real - 4, inside.imag, inside.imag - 3])).min(axis=0)


class Logs(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.room = Run(cls.folder, "examples/roomba.toml", write_room(cls.folder))

    def test_the_transform_and_the_pose_are_the_state_at_every_tick(self):
        run = self.room
        assert_allclose([run.seconds(each) for each in run.body], run.rows["t"], atol=1e-8)
        for body, pose in zip(run.body, run.topics["/robot_pose"], strict=True):
            x, y, heading = run.states(body, "x", "y", "heading")
            self.assertEqual((body.header.frame_id, body.child_frame_id), ("map", "base_link"))
            self.assertEqual(pose.header, body.header)
            assert_allclose([xyz(body.transform.translation), xyz(pose.pose.position)], [[x, y, 0]] * 2, atol=1e-6)
            assert_allclose(
                [wxyz(body.transform.rotation), wxyz(pose.pose.orientation)], [about_z(heading)] * 2, atol=1e-6
            )

    def test_every_topic_is_cdr_and_those_that_are_written_once_are_latched(self):
        offers = {topic: each.ext.offered_qos_profiles for topic, each in self.room.connections.items()}
        self.assertEqual({each.ext.serialization_format for each in self.room.connections.values()}, {"cdr"})
        self.assertEqual({topic for topic in offers if offers[topic]}, {"/tf_static", "/map", "/path"})
        for topic in "/tf_static", "/map", "/path":
            (qos,) = offers[topic]
            self.assertEqual(
                (qos.reliability, qos.durability), (QosReliability.RELIABLE, QosDurability.TRANSIENT_LOCAL)
            )

    def test_an_event_is_json_in_a_string(self):
        self.assertEqual(self.room.connections["/events"].msgtype, "std_msgs/msg/String")
        self.assertEqual(json.loads(self.room.topics["/events"][-1].data)["outcome"], "arrived")

    def test_the_map_is_the_file(self):
        (grid,) = self.room.topics["/map"]
        self.assertEqual((grid.header.frame_id, self.room.seconds(grid)), ("map", 0))
        assert_array_equal(grid.data.reshape(grid.info.height, grid.info.width), ROOM)
        assert_allclose(grid.info.resolution, CELL)
        assert_allclose(xyz(grid.info.origin.position), [*ORIGIN[:2], 0])
        assert_allclose(wxyz(grid.info.origin.orientation), about_z(ORIGIN[2]))

    def test_the_path_leads_from_the_start_to_the_goal_and_the_robot_keeps_to_it(self):
        path = self.room.topics["/path"][0]
        points = np.array([complex(*xyz(each.pose.position)[:2]) for each in path.poses])
        self.assertEqual({each.header.frame_id for each in [path, *path.poses]}, {"map"})
        assert_allclose(points[[0, -1]], [0, 1.2 + 0.9j], atol=0.02)
        driven = self.room.rows["x"] + 1j * self.room.rows["y"]
        self.assertLess(abs(driven[:, None] - points).min(axis=1).max(), 0.1)

    def test_each_fix_is_at_the_antenna(self):
        settings = ("--set", "goal.x=2", "--set", "gnss.origin=[47.5,15.25]")
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        run = Run(folder, "examples/mower.toml", "--emulate", *settings)
        last = run.topics["/fix"][-1]
        self.assertAlmostEqual(len(run.topics["/fix"]) / run.rows["t"][-1], 5, delta=0.5)
        self.assertEqual(last.status.status, 2)
        # A degree of longitude is 75,344 m long there.
        self.assertAlmostEqual((last.longitude - 15.25) * 75344, 2.15, delta=0.1)

    def test_every_scan_ends_on_the_walls(self):
        run = self.room
        (lidar,) = run.topics["/tf_static"][0].transforms
        self.assertEqual((lidar.header.frame_id, lidar.child_frame_id), ("base_link", "laser"))
        assert_allclose(
            xyz(lidar.transform.translation) + wxyz(lidar.transform.rotation), [0.08, -0.03, 0, 1, 0, 0, 0], atol=1e-9
        )
        self.assertAlmostEqual(len(run.topics["/scan"]) / run.rows["t"][-1], 10, delta=1)
        for scan in run.topics["/scan"]:
            self.assertEqual(scan.header.frame_id, "laser")
            bearings = scan.angle_min + scan.angle_increment * np.arange(len(scan.ranges))
            self.assertAlmostEqual(bearings[-1], scan.angle_max, places=4)
            # Nearer than the rim are the lidar's own posts.
            seen = (scan.ranges > 0.3) & (scan.ranges <= scan.range_max)
            ends = moved(scan.ranges[seen] * np.exp(1j * bearings[seen]), 0.08, -0.03, 0)
            off = from_walls(moved(ends, *run.states(scan, "x", "y", "heading")))
            self.assertGreater(len(off), 250)
            self.assertLess(np.percentile(off, 90), 0.04)

    def test_with_no_map_the_one_that_is_built_has_the_walls(self):
        task = self.folder / "unmapped.toml"
        task.write_text(TASK.replace("[map]\nfile", "[sim]\nworld"))
        run = Run(self.folder, "examples/roomba.toml", task, "--save-map", self.folder / "built.yaml")
        grid = run.topics["/map"][-1]
        rows, columns = np.nonzero(grid.data.reshape(grid.info.height, grid.info.width) == 100)
        cells = (columns + 0.5 + 1j * (rows + 0.5)) * grid.info.resolution
        self.assertGreater(len(cells), 200)
        self.assertLess(from_walls(moved(cells, *xyz(grid.info.origin.position)[:2], 0)).max(), 0.1)

    def test_a_car_has_its_outline(self):
        run = Run(self.folder, "examples/car.toml", "--set", "goal.x=0.3")
        footprint = run.topics["/footprint"][0]
        self.assertEqual(footprint.header.frame_id, "base_link")
        assert_allclose(
            sorted(xyz(corner) for corner in footprint.polygon.points),
            [[x, y, 0] for x in (-0.07, 0.35) for y in (-0.095, 0.095)],
            atol=1e-6,
        )

    def test_a_submarine_has_its_depth_and_attitude(self):
        goal = "goal={x=1, y=1, z=-1, heading=1}"
        run = Run(self.folder, "examples/submarine.toml", "--set", goal, "--set", "arrival.timeout=3")
        self.assertLess(run.body[-1].transform.translation.z, -0.01)
        for body in run.body:
            state = run.states(body, "x", "y", "z", "q0", "q1", "q2", "q3")
            assert_allclose(xyz(body.transform.translation) + wxyz(body.transform.rotation), state, atol=1e-4)

    def test_equations_in_millimetres_are_shown_in_metres(self):
        run = Run(self.folder, "examples/paper/cart.toml", "--set", "arrival.timeout=0.2")
        assert_allclose(xyz(run.body[0].transform.translation), [0, 0.5, 0])


if __name__ == "__main__":
    unittest.main()
