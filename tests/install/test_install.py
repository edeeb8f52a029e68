"""What `cmake --install` and the .deb give a user. $BUILD_DIR is a finished build."""
import os
import pty
import re
import select
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

BUILD = Path(os.environ["BUILD_DIR"]).resolve()
COMPLETION = "share/bash-completion/completions/hdmicts"
MAN_PAGE = "share/man/man1/hdmicts.1"
FILES = ["bin/hdmicts", MAN_PAGE, COMPLETION, "lib/udev/rules.d/60-hdmicts.rules",
         "share/hdmicts/cdf-examples/everything.json", "share/hdmicts/edid-templates/uhd.txt",
         "share/hdmicts/schema/run.schema.json", "share/doc/hdmicts/docs/cdf.md", "share/doc/hdmicts/copyright"]

scratch = tempfile.TemporaryDirectory()
PREFIX = Path(scratch.name) / "a prefix"
HOME = Path(scratch.name) / "home"
ENVIRONMENT = {**os.environ, "PATH": f"{PREFIX}/bin:{os.environ['PATH']}", "HOME": str(HOME), "LC_ALL": "C.UTF-8",
               "TERM": "dumb", "INPUTRC": os.devnull}


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, cwd=HOME, env=ENVIRONMENT, timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def keeping_manifest(*command):
    """The build folder's record of a real installation must outlive the test."""
    manifest = BUILD / "install_manifest.txt"
    before = manifest.read_bytes() if manifest.exists() else None
    try:
        run(*command)
    finally:
        if before is not None:
            manifest.write_bytes(before)


def setUpModule():
    unittest.addModuleCleanup(scratch.cleanup)
    (HOME / "results").mkdir(parents=True)
    keeping_manifest(os.environ.get("CMAKE", "cmake"), "--install", BUILD, "--prefix", PREFIX)
    shutil.copy(PREFIX / "share/hdmicts/cdf-examples/streaming-box.json", HOME / "my box.json")


def options_by_command():
    commands = re.findall(r"^  (\w+) ", run("hdmicts", "--help").stdout.split("Examples:")[0], re.M)
    assert {"run", "cdf", "edid"} <= set(commands)
    return {name: re.findall(r"^  (?:-\w,|   ) (--[\w-]+)", run("hdmicts", name, "--help").stdout, re.M)
            for name in commands}


class Installed(unittest.TestCase):
    def test_every_file_is_there(self):
        self.assertEqual([name for name in FILES if not (PREFIX / name).is_file()], [])

    def test_the_binary_works_from_another_folder(self):
        self.assertIn("PASS", run("hdmicts", "run", "--cdf", "my box.json", "--iter", "vic97", "--device", "sim").stdout)

    def test_the_man_page_is_clean_and_complete(self):
        # What `man --warnings` runs; in minimal containers man itself is a stub.
        done = run("groff", "-man", "-ww", "-Tutf8", "-P-cbou", PREFIX / MAN_PAGE)
        self.assertEqual(done.stderr, "")
        sections = dict(re.findall(r"^   (\w+)\n((?:(?:    .*)?\n)+)", done.stdout, re.M))
        for command, options in options_by_command().items():
            for option in set(options) - {"--help", "--version"}:
                self.assertIn(option, sections[command])
        self.assertIn("HF1-53", done.stdout)


class Completion(unittest.TestCase):
    """Presses keys in a real interactive bash."""

    @classmethod
    def setUpClass(cls):
        startup = HOME / ".bashrc"
        startup.write_text(f"""source '{PREFIX / COMPLETION}'
            unset HISTFILE
            bind -x '"\\C-t": echo "<<$READLINE_LINE>>"; READLINE_LINE='\n""")
        cls.terminal, inside = pty.openpty()
        cls.bash = subprocess.Popen(["bash", "--rcfile", startup, "-i"], stdin=inside, stdout=inside, stderr=inside,
                                    cwd=HOME, env=ENVIRONMENT, start_new_session=True)
        os.close(inside)
        cls.addClassCleanup(os.close, cls.terminal)
        cls.addClassCleanup(cls.bash.wait)
        cls.addClassCleanup(cls.bash.kill)
        cls.read_until(r"[$#] $")

    @classmethod
    def read_until(cls, pattern):
        shown = ""
        while not re.search(pattern, shown, re.S):
            assert select.select([cls.terminal], [], [], 60)[0], shown
            shown += os.read(cls.terminal, 65536).decode()
        return re.search(pattern, shown, re.S)

    def line_after(self, keys):
        os.write(self.terminal, f"hdmicts {keys}\x14".encode())
        return self.read_until(r"<<hdmicts (.*)>>.*[$#] $")[1]

    def offered(self, typed):
        return self.line_after(typed + "\x1b*").split()[len(typed.split(" ")) - 1:]

    def test_commands_and_options_are_those_of_help(self):
        commands = options_by_command()
        self.assertCountEqual(self.offered("help "), commands)
        for command, options in commands.items():
            self.assertCountEqual(self.offered(f"{command} --"), options)

    def test_one_tab(self):
        for typed, completed in [
                ("pl", "plan "), ("cdf in", "cdf init "), ("cdf check my", r"cdf check my\ box.json "),
                ("run --test hf1-3", "run --test HF1-34 "), ("run --format j", "run --format json "),
                ("run --format=j", "run --format=json "), ("run --cdf=my", r"run --cdf=my\ box.json "),
                ("run --out r", "run --out results/"), ("run --device f", "run --device ftdi "),
                ("run --device rep", "run --device replay:"), ("run --device replay:r", "run --device replay:results/"),
                ("edid -o my", r"edid -o my\ box.json "), ("check --rate m", "check --rate m"),
                ("check --ignore timing.h-fr", "check --ignore timing.h-front ")]:
            self.assertEqual(self.line_after(typed + "\t"), completed)

    def test_faults(self):
        faults = re.findall(r'"name":\s*"(.+)"', run("hdmicts", "faults", "--format", "json").stdout)
        longest = max(faults, key=len)
        self.assertEqual(self.line_after(f"run --device sim:{longest[:-1]}\t"), f"run --device sim:{longest} ")
        self.assertCountEqual(self.offered("faults "), faults)

    def test_iterations_come_from_the_cdf(self):
        self.assertEqual(self.offered("run --cdf 'my box.json' --test HF1-53 --iter "), ["st2084", "st2084-off"])
        self.assertEqual(self.offered(r"edid --cdf=my\ box.json --iter bt"), ["bt2020", "bt2020-off"])


@unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "packaging needs dpkg-dev")
class Package(unittest.TestCase):
    def test_the_deb(self):
        keeping_manifest(os.environ.get("CPACK", "cpack"), "--config", BUILD / "CPackConfig.cmake", "-B", HOME / "deb")
        [package] = (HOME / "deb").glob("hdmicts_*.deb")
        depends = run("dpkg-deb", "--field", package, "Depends").stdout
        for library in ("libc6", "libcjson1", "libftdi1-2", "libusb-1.0-0", "libzstd1", "zlib1g"):
            self.assertIn(library, depends)
        listing = run("dpkg-deb", "--contents", package).stdout
        for name in FILES:
            self.assertIn(f" ./usr/{name}\n", listing)
        self.assertEqual({tuple(line.split()[:2]) for line in listing.splitlines()},
                         {(mode, "root/root") for mode in ("drwxr-xr-x", "-rwxr-xr-x", "-rw-r--r--")})
        run("dpkg-deb", "--extract", package, HOME / "root")
        self.assertEqual(run(HOME / "root/usr/bin/hdmicts", "--version").stdout.split()[1],
                         run("dpkg-deb", "--field", package, "Version").stdout.strip())


if __name__ == "__main__":
    unittest.main()
