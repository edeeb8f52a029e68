"""Starts a launcher (see launcher.h), and runs the unmodified binary on its emulated USB bus."""
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Optional, Sequence

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import BINARY, FULL_CDF, PROJECT  # noqa: E402

LAUNCHER = os.environ.get("LAUNCHER", str(PROJECT / "build/tests/usb/soft_analyzer"))
PATIENCE = 240  # seconds: nothing here may depend on how busy the machine is


class Rig:
    """A context manager. Each argument describes a chip; afterwards `chips` tells what was done to each."""

    def __init__(self, *chips: str, launcher: str = LAUNCHER) -> None:
        # umockdev's library is preloaded ahead of ASan's. Its socket's path must be short.
        asan = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
        self.environment = dict(os.environ, ASAN_OPTIONS=asan, HDMICTS_USB_TIMEOUT=str(PATIENCE))
        own = dict(self.environment, TMPDIR="/tmp", ASAN_OPTIONS=asan + ":detect_leaks=0")
        self.launcher = subprocess.Popen(["umockdev-wrapper", launcher, *chips], env=own, text=True,
                                         stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.clients: list[subprocess.Popen] = []
        self.chips: list[dict[str, int]] = []
        while line := self.launcher.stdout.readline().rstrip("\n"):
            name, value = line.split("=", 1)
            self.environment[name] = value
        self.hook = self.environment["BENCH_HOOK"]

    def __enter__(self) -> "Rig":
        return self

    def __exit__(self, *exception: object) -> None:
        for client in self.clients:
            with client:
                client.kill()
        try:
            self.chips = [json.loads(line) for line in self.launcher.communicate(timeout=PATIENCE)[0].splitlines()]
        finally:
            self.launcher.kill()
        assert self.launcher.returncode == 0, f"the launcher ended with {self.launcher.returncode}"

    def send(self, line: str) -> None:
        subprocess.run(f"$BENCH_SEND {line}", shell=True, env=self.environment, check=True, timeout=PATIENCE)

    def await_stream(self, client: subprocess.Popen, size: int = 1) -> None:
        """Returns once `client` has taken that many bytes of a stream from the chip."""
        deadline = time.monotonic() + PATIENCE
        while subprocess.run(f"$BENCH_SEND sent {size}", shell=True, env=self.environment, timeout=PATIENCE).returncode:
            assert client.poll() is None and time.monotonic() < deadline, "the stream did not get that far"
            time.sleep(0.05)

    def start(self, *arguments: object, program: str = BINARY, through: Sequence[str] = (),
              **options: Any) -> subprocess.Popen:
        options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        client = subprocess.Popen([*through, program, *map(str, arguments)], env=self.environment, text=True,
                                  **options)
        self.clients.append(client)
        return client

    def hdmicts(self, *arguments: object, **options: Any) -> subprocess.CompletedProcess:
        return finish(self.start(*arguments, **options))

    def start_run(self, *arguments: object, hook: Optional[str] = None, **options: Any) -> subprocess.Popen:
        """`hdmicts run` with JSON output. The CDF declares everything, unless one is given."""
        defaults = {"--cdf": FULL_CDF, "--edid-timeout": PATIENCE, "--link-timeout": PATIENCE,
                    "--dut-timeout": PATIENCE, "--settle": 0, "--fields": 3}
        added = [word for name, value in defaults.items() if name not in arguments for word in (name, value)]
        return self.start("run", *arguments, *added, "--format", "json", "--dut-cmd", hook or self.hook, **options)

    def run_json(self, *arguments: object, **options: Any) -> tuple[int, dict]:
        done = finish(self.start_run(*arguments, **options))
        assert done.stdout, f"exit {done.returncode} without a report: {done.stderr}"
        return done.returncode, json.loads(done.stdout)


def finish(client: subprocess.Popen) -> subprocess.CompletedProcess:
    out, err = client.communicate(timeout=4 * PATIENCE)
    assert "Sanitizer" not in err and "runtime error" not in err, err
    return subprocess.CompletedProcess(client.args, client.returncode, out, err)


def iterations(report: dict) -> dict[str, dict]:
    return {iteration["id"]: iteration for test in report["tests"] for iteration in test["iterations"]}


def failed_steps(iteration: dict) -> list[str]:
    return [step["step"] for step in iteration["steps"] if step["verdict"] == "FAIL"]
