#!/usr/bin/env python3
"""Drives a served robot round a square.

    ./sidestep run examples/roomba.toml --emulate --serve
    python3 examples/client.py [URL]
"""
import json
import os
import sys
import urllib.error
import urllib.request

URL = (sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8642").rstrip("/")
TOKEN = os.environ.get("SIDESTEP_TOKEN")
# A goal is kept while a person pauses it, drives by hand or sees to a stop.
UNDER_WAY = {"moving", "paused", "manual", "disarmed"}


def call(route, body=None):
    request = urllib.request.Request(
        f"{URL}/api/{route}",
        data=None if body is None else json.dumps(body).encode(),
        headers={"Authorization": f"Bearer {TOKEN}"} if TOKEN else {},
    )
    try:
        return urllib.request.urlopen(request, timeout=30)
    except urllib.error.HTTPError as refusal:
        sys.exit(json.load(refusal)["error"])
    except urllib.error.URLError as failure:
        sys.exit(f"{URL}: {failure.reason}; is sidestep running with --serve?")


def go_to(**goal):
    """Sends a goal, and returns the state in which the robot was done with it."""
    order = json.load(call("goal", goal))["id"]
    with call("stream") as stream:
        for line in stream:
            if line.startswith(b"data:"):
                state = json.loads(line[5:])
                if state["goal"]["id"] >= order and state["status"] not in UNDER_WAY:
                    return state
    sys.exit("the run has ended")


if __name__ == "__main__":
    try:
        for x, y, degrees in [(0.3, 0, 90), (0.3, 0.3, 180), (0, 0.3, 270), (0, 0, 0)]:
            end = go_to(x=x, y=y, heading=f"{degrees} deg")
            print(f"{end['status']} at ({end['state']['x']:.3f}, {end['state']['y']:.3f})")
            if end["status"] != "arrived":
                sys.exit(1)
    except KeyboardInterrupt:
        call("cancel", {})
