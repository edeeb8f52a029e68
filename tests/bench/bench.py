"""Usage: bench.py BUILD_FOLDER. Measures speed and memory; docs/development/performance.md explains each figure."""
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, NamedTuple, Sequence, Union

Command = Sequence[Union[str, Path]]
ROUNDS = 7
SCALAR_ROUNDS = 3
FIELDS = 30
LEVELS = ("scalar", "avx2", "avx512", "neon")
CDF = Path(__file__).resolve().parents[2] / "cdf-examples/everything.json"


@dataclass
class Bench:
    build: Path
    scratch: Path

    @property
    def hdmicts(self) -> Path:
        return self.build / "hdmicts"

    def capture(self, kind: str, fields: int) -> Path:
        path = self.scratch / kind
        with path.open("wb") as out:
            subprocess.run([self.build / "tests/bench/make_capture", kind, str(fields)], stdout=out, check=True)
            os.fsync(out.fileno())  # write-back would otherwise run during the measurements
        return path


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


def medians(*measures: Callable[[], Took], level: str = "") -> list[Took]:
    """Takes turns, so that a change in the machine's load falls on all of them alike."""
    samples = [[measure() for measure in measures] for _ in range(SCALAR_ROUNDS if level == "scalar" else ROUNDS)]
    return [Took(*map(statistics.median, zip(*column))) for column in zip(*samples)]


def against_cat(took: Took, cat: Took) -> str:
    return f"{took.wall / cat.wall:5.2f} x cat ({took.cpu / cat.cpu:5.2f} x its CPU)"


def cores_delivered(path: Path) -> None:
    one, two = medians(lambda: timed(["cat", path]), lambda: timed(["sh", "-c", 'cat "$0" & cat "$0"; wait', path]))
    print(f"  cat reads {path.stat().st_size / 4e6 / one.wall:.0f} M characters a second; "
          f"two at once get {two.cpu / two.wall:.1f} cores")


def runnable_levels(bench: Bench) -> list[str]:
    probe = [bench.hdmicts, "check", "--list"]
    return [level for level in LEVELS if subprocess.run(probe, capture_output=True, env=at_level(level)).returncode == 0]


def raw_2160p(bench: Bench, levels: list[str]) -> None:
    path = bench.capture("2160p", FIELDS)
    check = [bench.hdmicts, "check", path, "--rate", "594M"]
    run = [bench.hdmicts, "run", "--cdf", CDF, "--iter", "vic97", "--capture", path, "--rate", "594M"]
    print(f"Scrambled 2160p60, random pixels, {FIELDS} fields, {path.stat().st_size / 1e9:.2f} GB (target: at most 2 x cat)")
    cores_delivered(path)
    for level in levels:
        cat, ran, checked = medians(lambda: timed(["cat", path]), lambda: timed(run, level), lambda: timed(check, level),
                                    level=level)
        print(f"  {level:7} run {against_cat(ran, cat)}   check {against_cat(checked, cat)}   "
              f"{FIELDS / 60 / checked.wall:5.2f} x real time")
    growth(bench, path, check)
    picture = medians(lambda: timed([bench.hdmicts, "decode", path, "--picture", bench.scratch / "picture.png"]))[0]
    print(f"  decode --picture {picture.wall:.2f} s, {picture.cpu:.2f} s of CPU (target: under 1 s)")
    path.unlink()


def peak_megabytes(command: Command, copies_piped: Sequence[Path] = ()) -> tuple[float, float]:
    """Peak resident memory, and wall time."""
    start = time.perf_counter()
    source = subprocess.Popen(["cat", "/dev/null", *copies_piped], stdout=subprocess.PIPE)
    # A child of this interpreter would start with the interpreter's own peak.
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdin=source.stdout, capture_output=True, check=True)
    source.wait()
    return int(done.stderr.split()[-1]) / 1024, time.perf_counter() - start


def growth(bench: Bench, path: Path, check: Command) -> None:
    piped = [bench.hdmicts, "check", "-", "--rate", "594M"]
    (once, short), (tenfold, long) = peak_megabytes(piped, [path]), peak_megabytes(piped, [path] * 10)
    print(f"  peak memory {peak_megabytes(check)[0]:.0f} MB (target: under 64). From a pipe {once:.0f} MB; ten times "
          f"the length takes {tenfold / once:.2f} x the memory and {long / short:.1f} x the time")


def islands_1080p(bench: Bench, levels: list[str]) -> None:
    fields = 2 * FIELDS
    path = bench.capture("islands", fields)
    decode = [bench.hdmicts, "decode", path, "--format", "json"]
    packets = json.loads(subprocess.run(decode, capture_output=True, check=True).stdout)["packet_counts"]["0x02"]
    print(f"1080p60, blanking full of audio: {fields} fields, {packets:,} packets (target: 3 x real time)")
    check = [bench.hdmicts, "check", path, "--rate", "148.5M"]
    for level in levels:  # so much audio has no valid clock regeneration, hence findings
        cat, checked = medians(lambda: timed(["cat", path]), lambda: timed(check, level, status=1), level=level)
        print(f"  {level:7} check {against_cat(checked, cat)}   {fields / 60 / checked.wall:5.2f} x real time "
              f"({checked.cpu / (fields / 60):.2f} s of CPU for each second)")
    path.unlink()


def text_forms(bench: Bench) -> None:
    for kind, fields, title, target in (("text", 60, "Text, three columns", 450), ("vcd", 6, "VCD of the lanes alone", 200),
                                        ("design", 4, "VCD of a whole design", 400)):
        path = bench.capture(kind, fields)
        check = [bench.hdmicts, "check", path]
        cat, checked = medians(lambda: timed(["cat", path]), lambda: timed(check))
        size, memory = path.stat().st_size / 1e6, peak_megabytes(check)[0]
        print(f"{title}, {size:.0f} MB (target: {target} MB/s)")
        print(f"  {size / checked.wall:.0f} MB/s ({size / checked.cpu:.0f} in CPU time)   {against_cat(checked, cat)}")
        bench.capture(kind, 2 * fields)
        print(f"  peak memory {memory:.0f} MB; twice the length takes {peak_megabytes(check)[0] / memory:.2f} x that")
        path.unlink()


def simulator(bench: Bench, levels: list[str]) -> None:
    print("The simulator, every required iteration of a full CDF (target: under 10 s)")
    for level in levels:
        took = timed([bench.hdmicts, "run", "--cdf", CDF, "--device", "sim"], level)
        print(f"  {level:7} {took.wall:5.1f} s ({took.cpu:.1f} s of CPU)")


def main(build: Path) -> None:
    with tempfile.TemporaryDirectory(dir=build) as scratch:
        bench = Bench(build, Path(scratch))
        levels = runnable_levels(bench)
        raw_2160p(bench, levels)
        islands_1080p(bench, levels)
        text_forms(bench)
        simulator(bench, levels)
    print("The analyzer's stream, from memory (target: 400 MB/s)", flush=True)
    subprocess.run([build / "tests/usb/intake_benchmark"], check=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve() if len(sys.argv) == 2 else sys.exit(__doc__))
