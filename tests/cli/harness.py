"""Runs the binary named by $HDMICTS, as a user would."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
BINARY = os.path.abspath(os.environ.get("HDMICTS", PROJECT / "build/hdmicts"))
FULL_CDF = PROJECT / "cdf-examples/everything.json"


def hdmicts(*arguments, stdin=b"", **options):
    done = subprocess.run([BINARY, *map(str, arguments)], input=stdin, capture_output=True, timeout=300, **options)
    done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")
    return done


def hdmicts_json(*arguments, **options):
    done = hdmicts(*arguments, "--format", "json", **options)
    return done.returncode, json.loads(done.stdout)


class Case(unittest.TestCase):
    """Each test gets an empty folder of its own."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, data):
        path = self.folder / name
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return path
