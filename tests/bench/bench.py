"""Usage: bench.py BUILD_FOLDER [--quick]. Measures speed and memory, and prints the tables of
docs/development/performance.md, which explains each figure. --quick only tries the benchmark out, on small files."""
import json
import os
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterable, NamedTuple, Sequence, Union

import evidence_bytes

Command = Sequence[Union[str, Path]]
ROUNDS = 5
SLOW_ROUNDS = 3
FIELDS = {"2160p": 30, "islands": 60, "text": 60, "vcd": 12, "design": 6}
QUICK_FIELDS = {"2160p": 4, "islands": 8, "text": 8, "vcd": 3, "design": 3}
FEWEST_FIELDS = 3  # that `check` will judge
LEVELS = ("avx512", "avx2", "neon", "scalar")
CDF = Path(__file__).resolve().parents[2] / "cdf-examples/everything.json"


def at_level(level: str) -> dict[str, str]:
    return {**os.environ, "HDMICTS_KERNELS": level}


class Took(NamedTuple):
    wall: float
    cpu: float  # of all threads; other users of a shared machine disturb it less


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(command: Command, level: str = "", status: int = 0) -> Took:
    start, cpu = time.perf_counter(), children_cpu()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, env=at_level(level))
    if done.returncode != status:
        sys.exit(f"{' '.join(map(str, command))} gave exit status {done.returncode}\n{done.stderr.decode()}")
    return Took(time.perf_counter() - start, children_cpu() - cpu)


@dataclass
class Bench:
    build: Path
    scratch: Path
    quick: bool
    machine: str = ""
    by_level: list[list[str]] = field(default_factory=list)
    at_fastest: list[list[str]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.hdmicts = self.build / "hdmicts"
        self.fields = QUICK_FIELDS if self.quick else FIELDS
        probe: Command = [self.hdmicts, "check", "--list"]
        self.levels = [level for level in LEVELS
                       if subprocess.run(probe, capture_output=True, env=at_level(level)).returncode == 0]

    def capture(self, kind: str, fields: int = 0) -> Path:
        path, fields = self.scratch / kind, fields or self.fields[kind]
        print(f"{kind}, {fields} fields", file=sys.stderr)
        with path.open("wb") as out:
            subprocess.run([self.build / "tests/bench/make_capture", kind, str(fields)], stdout=out, check=True)
            os.fsync(out.fileno())  # write-back would otherwise run during the measurements
        return path

    def beside_cat(self, path: Path, *commands: Command, level: str = "", status: int = 0) -> list[Took]:
        """The medians of cat and of each command. They take turns, so that a change in load falls on all alike."""
        rounds = 1 if self.quick else SLOW_ROUNDS if level == "scalar" else ROUNDS
        samples = [[timed(["cat", path]), *(timed(command, level, status) for command in commands)]
                   for _ in range(rounds)]
        return [Took(*map(statistics.median, zip(*column))) for column in zip(*samples)]

    def add_by_level(self, title: str, target: str, figures: Iterable[float], unit: str = "") -> None:
        self.by_level.append([title, target, *(f"{figure:.2f}{unit}" for figure in figures)])


def peak_megabytes(command: Command, copies_piped: Sequence[Path] = ()) -> tuple[float, float]:
    """Peak resident memory, and wall time."""
    start = time.perf_counter()
    source = subprocess.Popen(["cat", "/dev/null", *copies_piped], stdout=subprocess.PIPE)
    # A child of this interpreter would start with the interpreter's own peak.
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdin=source.stdout, capture_output=True, check=True)
    source.wait()
    return int(done.stderr.split()[-1]) / 1024, time.perf_counter() - start


def describe_machine(bench: Bench, path: Path) -> None:
    one, two = bench.beside_cat(path, ["sh", "-c", 'cat "$0" & cat "$0"; wait', path])
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    bench.machine = (f"{len(os.sched_getaffinity(0))} cores of {model[1] if model else os.uname().machine}. `cat` read "
                     f"{path.stat().st_size / 1e6 / one.wall:,.0f} MB/s, and two at once got {two.cpu / two.wall:.1f} cores.")


def raw_2160p(bench: Bench) -> None:
    path = bench.capture("2160p")
    describe_machine(bench, path)
    check: Command = [bench.hdmicts, "check", path, "--rate", "594M"]
    run: Command = [bench.hdmicts, "run", "--cdf", CDF, "--iter", "vic97", "--capture", path, "--rate", "594M"]
    took = [bench.beside_cat(path, run, check, level=level) for level in bench.levels]
    target = "under 1.3 at the fastest level"
    bench.add_by_level("Raw 2160p60, `run --capture`, against `cat`", target, (r.wall / cat.wall for cat, r, _ in took))
    bench.add_by_level("Raw 2160p60, `check`, against `cat`", target, (c.wall / cat.wall for cat, _, c in took))
    bench.add_by_level("The same in CPU time", "", (c.cpu / cat.cpu for cat, _, c in took))
    bench.add_by_level("The same, times real time", "", (bench.fields["2160p"] / 60 / c.wall for _, _, c in took))

    piped: Command = [bench.hdmicts, "check", "-", "--rate", "594M"]
    samples = [(*peak_megabytes(piped, [path]), *peak_megabytes(piped, [path] * 10))
               for _ in range(1 if bench.quick else SLOW_ROUNDS)]
    once, short, tenfold, long = map(statistics.median, zip(*samples))
    cat, picture = bench.beside_cat(path, [bench.hdmicts, "decode", path, "--picture", bench.scratch / "picture.png"])
    bench.at_fastest += [
        ["Raw 2160p60, peak memory", "under 64 MB", f"{peak_megabytes(check)[0]:.0f} MB", ""],
        ["Ten times its length, from a pipe", "the same memory, linear time",
         f"{tenfold / once:.2f} times the memory, {long / short:.1f} times the time", ""],
        ["Its picture, `decode --picture`", "under 1 s", f"{picture.wall:.2f} s", f"{picture.wall / cat.wall:.1f}"]]
    path.unlink()


def islands_1080p(bench: Bench) -> None:
    path, seconds = bench.capture("islands"), bench.fields["islands"] / 60
    decode: Command = [bench.hdmicts, "decode", path, "--format", "json"]
    packets = json.loads(subprocess.run(decode, capture_output=True, check=True).stdout)["packet_counts"]["0x02"]
    check: Command = [bench.hdmicts, "check", path, "--rate", "148.5M"]
    took = [bench.beside_cat(path, check, level=level, status=1) for level in bench.levels]  # random audio has findings
    bench.add_by_level(f"1080p60 with {packets:,} audio packets, `check`, times real time", "at least 3 with `avx2`",
                       (seconds / checked.wall for _, checked in took))
    bench.add_by_level("The same, against `cat`", "", (checked.wall / cat.wall for cat, checked in took))
    bench.add_by_level("The same, seconds of CPU for each second", "", (checked.cpu / seconds for _, checked in took))
    path.unlink()


def text_forms(bench: Bench) -> None:
    for kind, title, target in (("text", "Text, three columns", 450), ("vcd", "VCD of the lanes alone", 200),
                                ("design", "VCD of a whole design", 400)):
        check: Command = [bench.hdmicts, "check", bench.scratch / kind]
        short_size = bench.capture(kind, FEWEST_FIELDS).stat().st_size
        short_memory = peak_megabytes(check)[0]
        path = bench.capture(kind)
        cat, checked = bench.beside_cat(path, check)
        size, memory = path.stat().st_size, peak_megabytes(check)[0]
        bench.at_fastest += [
            [f"{title}, {size / 1e6:.0f} MB", f"{target} MB/s", f"{size / 1e6 / checked.wall:.0f} MB/s",
             f"{checked.wall / cat.wall:.1f}"],
            ["Its peak memory", "does not grow",
             f"{memory:.0f} MB, {memory / short_memory:.2f} times that for {short_size / 1e6:.0f} MB", ""]]
        path.unlink()


def simulator(bench: Bench) -> None:
    print("the simulator", file=sys.stderr)
    run: Command = [bench.hdmicts, "run", "--cdf", CDF, "--device", "sim", *(["--iter", "vic97"] if bench.quick else [])]
    bench.add_by_level("The simulator, every required iteration", "under 10 s",
                       (timed(run, level).wall for level in bench.levels), " s")


def usb_intake(bench: Bench) -> None:
    said = subprocess.run([bench.build / "tests/usb/intake_benchmark"], capture_output=True, text=True, check=True).stdout
    bench.at_fastest.append(["The USB driver's intake from memory", "400 MB/s", re.findall(r"\d+ MB/s", said)[0], ""])


def evidence(bench: Bench) -> list[list[str]]:
    print("evidence", file=sys.stderr)
    path = bench.scratch / "evidence.hcap"
    timed([bench.hdmicts, "capture", "--device", "sim", "--vic", "97", "--seconds", "0.1" if bench.quick else "2", "-o", path])
    return evidence_bytes.rows(path)


def print_table(rows: list[list[str]]) -> None:
    lines = ["|" + "".join(f" {cell} |" if cell else " |" for cell in row) for row in rows]
    print("", lines[0], "|---" * len(rows[0]) + "|", *lines[1:], sep="\n")


def main(build: Path, quick: bool) -> None:
    with tempfile.TemporaryDirectory(dir=build) as scratch:
        bench = Bench(build, Path(scratch), quick)
        for measure in raw_2160p, islands_1080p, text_forms, simulator, usb_intake:
            measure(bench)
        evidence_rows = evidence(bench)
    print("A quick trial, whose figures mean nothing." if quick else f"Measured on {bench.machine}")
    print_table([["", "Target", *(f"`{level}`" for level in bench.levels)], *bench.by_level])
    print_table([[f"With `{bench.levels[0]}`", "Target", "Measured", "Against `cat`"], *bench.at_fastest])
    print_table(evidence_rows)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["--quick"]):
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), quick=len(sys.argv) == 3)
