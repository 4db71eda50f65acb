#!/usr/bin/env python3
"""Plays a camera for an emulated robot: posts its true pose at 5 Hz, 200 ms late.

    ./sidestep run examples/roomba.toml examples/slipping.toml --emulate --serve
    python3 examples/camera.py [URL]
"""
import json
import random
import time

from client import call

while True:
    state = json.load(call("state"))
    seen_at = time.time()
    time.sleep(0.2)
    if state["status"] == "starting":
        continue
    true = state["true_state"]
    if state["status"] != "moving":
        print(f"{state['status']}, truly at ({true['x']:.4f}, {true['y']:.4f})")
        break
    call(
        "pose",
        {
            "x": random.gauss(true["x"], 0.001),
            "y": random.gauss(true["y"], 0.001),
            "heading": random.gauss(true["heading"], 0.002),
            "unix_time": seen_at,
        },
    ).close()
