"""Makes small breakages in a copy of the project, and lists those that the tests miss.

docs/development/mutation.md has the method."""
import argparse
import json
import math
import os
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from mutants import Mutant, mutants_of
from suite import Test, survey, tests_matching
from workshop import Workshop

PROJECT = Path(__file__).resolve().parents[2]
FOLDER = PROJECT / "build-mutate"
MODULES = ["src/hdmi", "src/decode", "src/rules"]
NEAREST_TESTS = r"^(hdmi|decode|rules|media|report|runner|sim)/|^cli/test_(run|decode_check|reports|hook)$"
CAUGHT, MISSED, SAME, INVALID = "caught", "missed", "compile to the same code", "do not compile"


class Trials:
    def __init__(self, workshop: Workshop, tests: list[Test], budget_seconds: float) -> None:
        self.workshop, self.tests, self.budget_seconds = workshop, tests, budget_seconds
        self.catches: Counter[tuple[str, str]] = Counter()

    def likeliest_first(self, mutant: Mutant) -> list[Test]:
        """The tests that reach its line, by their cost for each mutant of this file that they have caught."""
        reaching = [test for test in self.tests if mutant.line in test.reached.get(mutant.path, ())]
        if not any(mutant.path in test.reached for test in self.tests):
            reaching = self.tests  # a file of tables alone has no lines to reach
        return sorted(reaching, key=lambda test: test.seconds / (1 + self.catches[mutant.path, test.name]))

    def run(self, mutant: Mutant) -> tuple[str, str]:
        """The outcome, and a remark on it."""
        broken = mutant.applied_to((self.workshop.source / mutant.path).read_text())
        with tempfile.TemporaryDirectory(dir=FOLDER) as name:
            folder = Path(name)
            code = self.workshop.machine_code(mutant.path, broken, folder / "mutant.o")
            if code is None:
                return INVALID, ""
            self.workshop.link(folder, {mutant.path: folder / "mutant.o"})
            outcome = self.set_tests_on(mutant, folder)
        return (SAME, "") if outcome[0] == MISSED and code == self.workshop.original_code(mutant.path) else outcome

    def set_tests_on(self, mutant: Mutant, library_folder: Path) -> tuple[str, str]:
        tests = self.likeliest_first(mutant)
        fitting: list[Test] = []
        for test in sorted(tests, key=lambda test: test.seconds):
            if sum(chosen.seconds for chosen in fitting) + test.seconds <= self.budget_seconds:
                fitting.append(test)
        for test in (test for test in tests if test in fitting):
            if not test.passes(self.workshop, library_folder, math.ceil(4 * test.seconds) + 2)[0]:
                self.catches[mutant.path, test.name] += 1
                return CAUGHT, test.name
        if not tests:
            return MISSED, "none of the tests reaches the line"
        return MISSED, f"{len(fitting)} of the {len(tests)} tests that reach the line were run"


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev mutate", description=__doc__)
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", default=MODULES, help="C files or folders to break (%(default)s)")
    add("--seed", type=int, default=1, help="which sample to draw (%(default)s)")
    add("--one-in", type=int, default=8, metavar="N", help="draw one in N of the possible mutants (%(default)s)")
    add("--seconds", type=float, default=5, help="of CPU, for the tests of one mutant; inf for all (%(default)s)")
    add("--tests", default=NEAREST_TESTS, metavar="REGEX", help="the unit and cli tests to use (%(default)s)")
    add("--again", action="store_true", help="try only those that earlier runs have not caught")
    add("--list", action="store_true", help="show the sample, and run nothing")
    add("--jobs", type=int, default=os.cpu_count(), help="mutants at a time (%(default)s)")
    return parser.parse_args()


def show(mutant: Mutant, remark: str) -> None:
    print(f"{mutant.path}:{mutant.line}: {mutant.edit.kind} {mutant.name}{remark}\n"
          f"    - {mutant.before}\n    + {mutant.after}", flush=True)


def c_files(paths: list[str]) -> list[str]:
    files = {file.resolve() for path in paths for file in (PROJECT / path, *(PROJECT / path).rglob("*.c"))}
    return sorted(str(file.relative_to(PROJECT)) for file in files
                  if file.suffix == ".c" and file.is_file() and file.is_relative_to(PROJECT / "src"))


def main() -> None:
    options = arguments()
    paths = c_files(options.paths)
    possible = [mutant for path in paths for mutant in mutants_of(path, (PROJECT / path).read_text())]
    sample = [mutant for mutant in possible if mutant.drawn(options.seed, max(options.one_in, 1))]
    tests = tests_matching(PROJECT, options.tests)
    if not sample or not tests:
        raise SystemExit(f"mutate: no test matches {options.tests}" if sample else
                         f"mutate: no mutant was drawn from the {len(paths)} C files under src/ in {options.paths}")
    print(f"{len(sample)} of {len(possible)} possible mutants, against {len(tests)} test programs", flush=True)
    if options.list:
        for mutant in sample:
            show(mutant, "")
        return

    workshop = Workshop(PROJECT, FOLDER, sorted({test.target for test in tests}), options.jobs)
    tests = survey(workshop, tests, c_files([*MODULES, *paths]), options.seconds)
    record = FOLDER / "outcomes.json"
    outcomes = json.loads(record.read_text()) if options.again and record.exists() else {}
    untried = [mutant for mutant in sample if outcomes.get(mutant.name, [MISSED])[0] == MISSED]
    with ThreadPoolExecutor(options.jobs) as pool:
        for mutant, (outcome, remark) in zip(untried, pool.map(Trials(workshop, tests, options.seconds).run, untried)):
            outcomes[mutant.name] = [outcome, remark]
            record.write_text(json.dumps(outcomes))
            if outcome == MISSED:
                show(mutant, f" was missed; {remark}")

    counts = Counter(outcomes[mutant.name][0] for mutant in sample)
    tried = counts[CAUGHT] + counts[MISSED]
    print(f"{counts[CAUGHT]} of {tried} caught ({counts[CAUGHT] / max(tried, 1):.1%}), {counts[MISSED]} missed. "
          f"Not counted: {counts[SAME]} that {SAME}, {counts[INVALID]} that {INVALID}.")


if __name__ == "__main__":
    main()
