"""Shorthand for the tests of `hdmicts run`."""
import subprocess
import time
from pathlib import Path

from harness import BINARY, FULL_CDF, hdmicts_json

# Iterations in a small format and with no switch, which take milliseconds.
QUICK = ("--test", "HF1-53", "--iter", "hdr-off", "--iter", "st2084-off")
ONE_QUICK = ("--test", "HF1-53", "--iter", "hdr-off")
WITH_SWITCH = ("--test", "HF1-53", "--iter", "st2084")


def command(*options, cdf=FULL_CDF, device="sim"):
    fewest_fields = ["--fields", 3] if str(device).startswith("sim") and "--fields" not in options else []
    return ["run", *(["--cdf", cdf] if cdf else []), *(["--device", device] if device else []), *fewest_fields, *options]


def run(*options, cdf=FULL_CDF, device="sim", **process_options):
    return hdmicts_json(*command(*options, cdf=cdf, device=device), **process_options)


def start(*options):
    arguments = [BINARY, *map(str, command(*options, "--format", "json"))]
    return subprocess.Popen(arguments, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)


def iterations(report):
    return {iteration["id"]: iteration for test in report["tests"] for iteration in test["iterations"]}


def verdicts(report):
    return {name: iteration["verdict"] for name, iteration in iterations(report).items()}


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


def read_pid(path):
    wait_until(lambda: path.exists() and path.read_text().endswith("\n"))
    return int(path.read_text())


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False
