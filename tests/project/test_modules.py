"""A module includes only those that the architecture page's table allows it."""
import os
import re
import unittest
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
PAGE = "docs/development/architecture.md"


def allowed_by(page):
    """Each module with all that it may use, directly or through another."""
    table = page.split("| May use |", 1)[1].split("\n\n")[0]
    direct = {}
    for row in table.splitlines()[2:]:
        cells = row.split("|")
        direct.update({module: re.findall(r"`(\w+)`", cells[3]) for module in re.findall(r"`(\w+)/`", cells[1])})
    allowed = {}
    for module, used in direct.items():
        late = [other for other in used if other not in allowed]
        assert not late, f"{module} may use only modules above it in the table, which {late} are not"
        allowed[module] = {module}.union(*(allowed[other] for other in used))
    return allowed


def breaches(allowed, files):
    """`files` has the text of each path under src/ and include/."""
    for path, text in files.items():
        module = Path(path).parts[1]
        if module not in allowed:
            yield f"{path}: {PAGE} has no row for {module}/"
            continue
        for name in re.findall(r'^\s*#\s*include\s*["<](.+)[">]', text, re.M):
            places = (os.path.normpath(f"{folder}/{name}") for folder in (Path(path).parent, "include", "src"))
            header = next((place for place in places if place in files), None)
            used = header and Path(header).parts[1]
            if header and used not in allowed[module]:
                yield f"{path} includes {name}, but {PAGE} does not let {module}/ use {used}/"
            elif header and used != module and not header.startswith("include/"):
                yield f"{path} includes {name}, which is private to {used}/"


class Modules(unittest.TestCase):
    maxDiff = None
    TABLE = ("| `src/` | Its job | May use |\n|---|---|---|\n| `low/` | | |\n| `left/`, `right/` | | `low` |\n"
             "| `top/` | | `left` |\n\nProse.")

    def test_the_code_keeps_to_the_table(self):
        files = {str(path.relative_to(PROJECT)): path.read_text()
                 for folder in ("src", "include") for path in (PROJECT / folder).rglob("*.[ch]")}
        self.assertIn("src/rules/judge.c", files)
        self.assertEqual(list(breaches(allowed_by((PROJECT / PAGE).read_text()), files)), [])

    def test_each_way_round_the_table_is_noticed(self):
        headers = dict.fromkeys(["include/low/a.h", "include/right/b.h", "src/left/own.h", "src/right/own.h"], "")
        for path, line, complaint in [
                ("src/top/x.c", '#include "low/a.h"\n#include <stdio.h>', None),
                ("src/left/deep/x.c", '#include "../own.h"', None),
                ("src/top/x.c", '#include "right/b.h"', "does not let top/ use right/"),
                ("include/low/x.h", "# include <right/b.h>", "does not let low/ use right/"),
                ("src/left/x.c", '#include "../right/own.h"', "does not let left/ use right/"),
                ("src/top/x.c", '#include "../left/own.h"', "private to left/"),
                ("src/new/x.c", "", "no row for new/")]:
            with self.subTest(path=path, line=line):
                found = "".join(breaches(allowed_by(self.TABLE), {**headers, path: line}))
                self.assertRegex(found, complaint or "^$")

    def test_the_table_cannot_hold_a_circle(self):
        self.assertRaises(AssertionError, allowed_by, self.TABLE.replace("| `low/` | | |", "| `low/` | | `top` |"))


if __name__ == "__main__":
    unittest.main()
