"""The tests that are set on a mutant: what each costs, and which lines it reaches."""
import json
import math
import os
import re
import shutil
import signal
import subprocess
import tempfile
import threading
from dataclasses import dataclass, field
from pathlib import Path

from mutants import digest
from workshop import LIBRARY, Workshop

WALL_LIMIT_SECONDS = 600  # for a mutant that hangs without using the CPU


@dataclass
class Test:
    source: Path  # from the project's root
    seconds: float = 0.0  # of CPU, with no mutant
    reached: dict[str, list[int]] = field(default_factory=dict)  # lines, by source file

    @property
    def name(self) -> str:
        return f"{self.source.parent.name}/{self.source.stem}"

    @property
    def target(self) -> str:
        return self.source.stem if self.source.suffix == ".c" else "hdmicts"

    def passes(self, workshop: Workshop, library_folder: Path, limit_seconds: int) -> tuple[bool, float]:
        """Stops at the first failure, or at a limit on CPU time. Also returns the CPU time."""
        command = ([str(workshop.build / "tests" / self.target)] if self.source.suffix == ".c" else
                   ["/usr/bin/python3", "-B", str(workshop.source / self.source), "--failfast"])
        with tempfile.TemporaryDirectory() as scratch:
            environment = {**os.environ, "LD_LIBRARY_PATH": str(library_folder), "CMOCKA_TEST_ABORT": "1",
                           "HDMICTS": str(workshop.build / "hdmicts"), "TMPDIR": scratch}
            limits = ["prlimit", f"--cpu={limit_seconds}", "--core=0", f"--as={4 << 30}"]
            process = subprocess.Popen(limits + command, env=environment, cwd=scratch, start_new_session=True,
                                       stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            watchdog = threading.Timer(WALL_LIMIT_SECONDS, os.killpg, (process.pid, signal.SIGKILL))
            watchdog.daemon = True
            watchdog.start()
            _, process.returncode, usage = os.wait4(process.pid, 0)
            watchdog.cancel()
        return process.returncode == 0, usage.ru_utime + usage.ru_stime


def tests_matching(project: Path, pattern: str) -> list[Test]:
    sources = sorted([*project.glob("tests/unit/*/test_*.c"), *project.glob("tests/cli/test_*.py")])
    return [test for test in (Test(source.relative_to(project)) for source in sources) if re.search(pattern, test.name)]


def lines_reached(workshop: Workshop, folder: Path) -> dict[str, list[int]]:
    """Reads and removes gcov's counters. A line with no code of its own goes with the line before it."""
    counters = sorted(folder.glob("*.gcda"))
    reports = Workshop.quietly("gcov", "--json-format", "--stdout", *counters).splitlines() if counters else []
    reached = {}
    for file in (file for report in reports if report.startswith("{") for file in json.loads(report)["files"]):
        counts = {line["line_number"]: line["count"] for line in sorted(file["lines"], key=lambda line: line["count"])}
        if not file["file"].endswith(".c") or not any(counts.values()):
            continue
        lines = set(range(1, len(Path(file["file"]).read_text().splitlines()) + 1))
        for function in file["functions"]:
            count = function["execution_count"]
            for line in range(function["start_line"], function["end_line"] + 1):
                count = counts.get(line, count)
                if not count:
                    lines.discard(line)
        reached[str(Path(file["file"]).relative_to(workshop.source))] = sorted(lines)
    for path in counters:
        path.unlink()
    return reached


def survey(workshop: Workshop, tests: list[Test], paths: list[str], budget_seconds: float) -> list[Test]:
    """Runs each test once with counters in `paths`, and returns those that pass within the budget. What it learns is
    kept until the test or the library changes."""
    limit = math.ceil(min(budget_seconds, WALL_LIMIT_SECONDS))
    usable = []
    state = digest(paths, (workshop.build / "src" / LIBRARY).read_bytes())
    folder = workshop.folder / "survey" / state
    if not (folder / LIBRARY).exists():
        shutil.rmtree(folder.parent, ignore_errors=True)
        folder.mkdir(parents=True)
        objects = {path: folder / f"{path.replace('/', '-')}.o" for path in paths}
        for path, output in objects.items():
            if not workshop.compile(path, output, ("--coverage", "-Og")):
                raise SystemExit(f"mutate: {path} does not compile with --coverage")
        workshop.link(folder, objects, "--coverage")
    for test in tests:
        program = workshop.build / "tests" / test.target if test.source.suffix == ".c" else workshop.source / test.source
        kept = folder / f"{digest(program.read_bytes(), limit)}.json"
        if not kept.exists():
            kept.write_text(json.dumps([*test.passes(workshop, folder, limit), lines_reached(workshop, folder)]))
        passed, test.seconds, test.reached = json.loads(kept.read_text())
        if passed and test.seconds <= limit:
            usable.append(test)
        else:
            why = f"takes over {limit} s" if test.seconds > 0.9 * limit else "FAILS with no mutant"
            print(f"{test.name} is left out: it {why}", flush=True)
    return usable
