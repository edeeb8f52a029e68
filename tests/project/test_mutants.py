"""What `./dev mutate` does to a line of C."""
import sys
import unittest
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(PROJECT / "tests/mutate"))
from mutants import mutants_of

OPENING = '#include <a.h>\n/* a < b && c */\nvoid f(void) {\n    puts("x < 1 || y & 3");\n'


def mutants(line):
    return mutants_of("a.c", f"{OPENING}{line}\n}}\n")


class Mutants(unittest.TestCase):
    def test_each_kind(self):
        for line, broken in [
                ("p->x = y << 2;", []),
                ("return a <= 0x10;", ["return a < 0x10;", "return a <= 0x11;"]),
                ("enum { LIMIT = 5 };", ["enum { LIMIT = 4 };"]),
                ("x = y & 0x1C;", ["x = y & 0x18;", "x = y & 0xc;"]),
                ("x = bits_of(f(a, b), 7, 4);", ["x = bits_of(f(a, b), 6, 4);"]),
                ("if (f(a)) g();", ["if (0) g();"]),
                ("x = a || f(b, c) && d ? 1 : 0;", ["x = f(b, c) && d ? 1 : 0;", "x = a ? 1 : 0;",
                                                   "x = a || d ? 1 : 0;", "x = a || f(b, c) ? 1 : 0;"]),
                ("int t[] = {1, 1, 2,};", ["int t[] = {1, 2, 1,};"]),
                ("T t[] = {{1, a}, {2, b}};", ["T t[] = {{1, b}, {2, a}};"]),
                ("T t[N] = {[A] = {a, b}, [B] = {c, d}};", ["T t[N] = {[A] = {c, d}, [B] = {a, b}};"])]:
            with self.subTest(line):
                self.assertEqual([mutant.after for mutant in mutants(line)], broken)

    def test_a_mutant_keeps_its_name_when_its_line_moves(self):
        [one], [moved] = mutants("if (a) b();"), mutants("c();\nif (a) b();")
        self.assertEqual((one.name, one.line + 1), (moved.name, moved.line))
        self.assertEqual(len({mutant.name for mutant in mutants("if (a) b();\nif (a) b();")}), 2)

    def test_the_projects_own_files_can_be_read(self):
        files = [path for module in ("hdmi", "decode", "rules") for path in (PROJECT / "src" / module).rglob("*.c")]
        self.assertGreater(sum(len(mutants_of(path.name, path.read_text())) for path in files), 1000)


if __name__ == "__main__":
    unittest.main()
