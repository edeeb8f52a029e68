"""A copy of the project, built with a shared library, so that a mutant costs one object and one link."""
import functools
import json
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

COPIED = ("CMakeLists.txt", "cmake", "include", "src", "tests", "cdf-examples", "edid-templates", "docs", "LICENSE")
LIBRARY = "libhdmicts_core.so"
# An index past the end of an array stops a test, as it does in CI under the sanitizers.
MUTANT_FLAGS = ("-O1", "-w", "-fsanitize=bounds", "-fsanitize-undefined-trap-on-error")


def mirror(original: Path, copy: Path) -> None:
    """Leaves equal files alone, so that they are not built again."""
    if original.is_dir():
        copy.mkdir(parents=True, exist_ok=True)
        for name in {path.name for path in (*original.iterdir(), *copy.iterdir())} - {"__pycache__"}:
            mirror(original / name, copy / name)
    elif original.exists():
        if not copy.exists() or copy.read_bytes() != original.read_bytes():
            shutil.copy(original, copy)
    elif copy.is_dir():
        shutil.rmtree(copy)
    else:
        copy.unlink()


class Workshop:
    def __init__(self, project: Path, folder: Path, targets: list[str], jobs: int) -> None:
        self.folder = folder
        self.source = folder / "source"
        self.build = folder / "build"
        self.source.mkdir(parents=True, exist_ok=True)
        for name in COPIED:
            mirror(project / name, self.source / name)
        if not (self.build / "build.ninja").exists():
            self.quietly("cmake", "-G", "Ninja", "-S", self.source, "-B", self.build, "-DHDMICTS_TESTS=ON",
                         "-DHDMICTS_LIBRARY=SHARED", "-DCMAKE_C_FLAGS=-fno-semantic-interposition")
        self.quietly("ninja", "-C", self.build, "-j", str(jobs), *targets)
        link = self.quietly("ninja", "-C", self.build, "-t", "commands", "-s", f"src/{LIBRARY}")
        self.link_command = shlex.split(link.split("&&")[1]) + (["-fuse-ld=gold"] if shutil.which("ld.gold") else [])
        self.compile_commands = {Path(entry["file"]): shlex.split(entry["command"])
                                 for entry in json.loads((self.build / "compile_commands.json").read_text())}

    @staticmethod
    def quietly(*command: str | Path) -> str:
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        if done.returncode:
            raise SystemExit(done.stdout)
        return done.stdout

    def compile(self, path: str, output: Path, flags: tuple[str, ...], text: str | None = None) -> bool:
        """Compiles a source file as the build does, or `text` in its place."""
        source = self.source / path
        command = self.compile_commands[source]
        given = [str(source)] if text is None else ["-iquote", str(source.parent), "-x", "c", "-"]
        return subprocess.run([*command[:command.index("-o")], *flags, "-o", str(output), "-c", *given], input=text,
                              text=True, cwd=self.build, capture_output=True).returncode == 0

    def link(self, folder: Path, objects: dict[str, Path], *flags: str) -> None:
        """Makes a library in `folder`, with `objects` in place of those of their source files."""
        changes = {f"src/{LIBRARY}": folder / LIBRARY}
        for path, replacement in objects.items():
            command = self.compile_commands[self.source / path]
            changes[command[command.index("-o") + 1]] = replacement
        subprocess.run([*(changes.get(word, word) for word in self.link_command), *flags], cwd=self.build, check=True)

    def machine_code(self, path: str, text: str, output: Path) -> bytes | None:
        return output.read_bytes() if self.compile(path, output, MUTANT_FLAGS, text) else None

    @functools.cache
    def original_code(self, path: str) -> bytes | None:
        with tempfile.NamedTemporaryFile(dir=self.folder, suffix=".o") as output:
            return self.machine_code(path, (self.source / path).read_text(), Path(output.name))
