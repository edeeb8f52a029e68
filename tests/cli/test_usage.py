"""What every command shares: help, option parsing, JSON errors and failed writes."""
import os
import re
import subprocess
import unittest

from harness import BINARY, FULL_CDF, Case, hdmicts, hdmicts_json


def commands():
    listing = hdmicts("--help").out.split("Commands:\n")[1].split("\n\n")[0]
    return re.findall(r"^  (\S+)", listing, re.MULTILINE)


class Usage(Case):
    def test_every_command_has_help_with_examples_and_a_version(self):
        version = hdmicts("--version").out
        self.assertRegex(version, r"^hdmicts \d+\.\d+\.\d+\n$")
        self.assertLessEqual({"run", "plan", "help"}, set(commands()))
        for name in commands():
            with self.subTest(name):
                done = hdmicts(name, "--help")
                self.assertEqual(done.returncode, 0)
                self.assertIn(f"hdmicts {name}", done.out.split("Examples:")[1])
                self.assertEqual(hdmicts("help", name).out, done.out)
                self.assertEqual(hdmicts(name, "--version").out, version)

    def test_help_wins_over_a_mistake(self):
        self.assertEqual(hdmicts("run", "--nonsense", "--help").returncode, 0)

    def test_no_command_is_wrong_usage(self):
        self.assertEqual(hdmicts().returncode, 2)

    def test_mistakes_are_named_in_text_and_in_json(self):
        run = ["run", "--cdf", FULL_CDF]
        for arguments, words in [
            (["rnu"], "Did you mean 'run'?"),
            (["--cdf", "dut.json", "run"], "a command must come before"),
            (["run"], "--cdf is needed"),
            (["run", "--cdf"], "--cdf needs a value"),
            (["run", "--cdf", ""], "--cdf needs a value"),
            (["run", "--cdf", self.folder / "absent.json"], "absent.json"),
            (run + ["--devcie", "sim"], "Did you mean --device?"),
            (run + ["--dev", "sim"], "Did you mean --device?"),
            (run + ["-x"], "no option -x"),
            (run + ["--strict=no"], "takes no value"),
            (run + ["extra"], "'extra' is not expected"),
            (run + ["--out", "a", "--out", "b"], "given twice"),
            (run + ["--test", "HF1-99"], "HF1-18"),
            (run + ["--device", "simulator"], "sim[:FAULT]"),
            (run + ["--device", "replay"], "replay:DIR"),
            (run + ["--device", "sim:"], "sim:FAULT"),
            (run + ["--device", "sim:avi-mising"], "avi-missing"),
            (run + ["--device", "sim", "--capture", "x"], "cannot be used together"),
            (run + ["--interactive", "--no-prompt"], "cannot be used together"),
            (run + ["--resume"], "--out"),
            (run + ["--fields", "2"], "from 3"),
            (run + ["--fields", "4.5"], "whole number"),
            (run + ["--dut-timeout", "nan"], "takes a number"),
            (run + ["--rate", "594M"], "--capture"),
            (run + ["--capture", "x", "--rate", "594"], "594M"),
            (run + ["--capture", "x", "--rate", "5.94G"], "a tenth"),
            (run + ["--capture", "x", "--rate", "594 furlongs"], "371.25MHz"),
            (run + ["--ignore", "timing.h-fornt"], "timing.h-front"),
            (["run", "--cdf", "-", "--capture", "-"], "only one of"),
        ]:
            with self.subTest(arguments):
                done = hdmicts(*arguments)
                self.assertEqual((done.returncode, done.out), (2, ""))
                self.assertIn(words, done.err)
                code, document = hdmicts_json(*arguments)
                self.assertEqual(code, 2)
                self.assertIn(words, document["error"])

    def test_help_and_version_are_json_when_that_is_asked_for(self):
        self.assertIn("--dut-cmd", hdmicts_json("run", "--help")[1]["help"])
        self.assertIn(hdmicts_json("run", "--version")[1]["version"], hdmicts("--version").out)

    def test_an_unknown_format_lists_the_choices(self):
        self.assertIn("text|json", hdmicts("plan", "--cdf", FULL_CDF, "--format", "xml").err)

    def test_the_kernel_level_can_be_forced(self):
        plan = ("plan", "--cdf", FULL_CDF)
        self.assertEqual(hdmicts(*plan, env={**os.environ, "HDMICTS_KERNELS": "scalar"}).returncode, 0)
        code, document = hdmicts_json(*plan, env={**os.environ, "HDMICTS_KERNELS": "abacus"})
        self.assertEqual(code, 2)
        self.assertRegex(document["error"], "HDMICTS_KERNELS.*scalar")

    def test_a_message_cannot_steer_the_terminal(self):
        self.assertNotIn("\x1b", hdmicts("plan", "--cdf", "\x1b[2J").err)

    def test_a_failed_write_is_reported(self):
        reader, closed_pipe = os.pipe()
        os.close(reader)
        for output in (closed_pipe, os.open("/dev/full", os.O_WRONLY)):
            done = subprocess.run([BINARY, "plan", "--cdf", FULL_CDF], stdout=output, stderr=subprocess.PIPE)
            os.close(output)
            self.assertEqual(done.returncode, 2)
            self.assertIn(b"cannot write to standard output", done.stderr)


if __name__ == "__main__":
    unittest.main()
