"""The operator's prompts, in a real pseudo-terminal."""
import json
import os
import subprocess
import unittest

from harness import BINARY, Case
from pseudo_terminal import Terminal
from runs import ONE_QUICK, QUICK, WITH_SWITCH, command, iterations, run, verdicts


class Prompts(Case):
    def launch(self, *options, device="sim", to_json=True, **environment):
        self.terminal = Terminal(self)
        self.answer = self.terminal.answer
        arguments = command(*options, *(["--format", "json"] if to_json else []), device=device)
        self.process = subprocess.Popen(
            [BINARY, *map(str, arguments)], stdout=subprocess.PIPE if to_json else self.terminal.theirs,
            env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}, **self.terminal.attach)
        self.addCleanup(self.process.kill)

    def finish(self):
        report = json.loads(self.process.communicate(timeout=120)[0])
        return self.process.returncode, report

    def test_it_says_what_to_set_and_what_is_arriving(self):
        self.launch(*WITH_SWITCH, "--interactive")
        self.assertRegex(self.answer("\n"), r"(?s)HF1-53 st2084: set the DUT.*ST 2084.*Arriving now: 720x480.*EOTF 2")
        self.assertRegex(self.answer("c\n"), r"(?s)Switch to SDR.*Arriving now: 720x480")
        code, report = self.finish()
        self.assertEqual((code, verdicts(report)), (0, {"st2084": "PASS"}))

    def test_a_skip_is_an_error_in_the_run_and_in_its_replay(self):
        self.launch(*QUICK, "--interactive", "--out", self.folder / "out")
        self.answer(" Skip \n")
        self.answer("\n")
        code, report = self.finish()
        self.assertEqual((code, verdicts(report)), (3, {"hdr-off": "ERROR", "st2084-off": "PASS"}))
        self.assertIn("not run", iterations(report)["hdr-off"]["reason"])
        self.assertEqual(run(*QUICK, device=f"replay:{self.folder}/out")[1]["tests"], report["tests"])

    def test_skipping_the_switch_is_an_error(self):
        self.launch(*WITH_SWITCH, "--interactive")
        self.answer("\n")
        self.answer("s\n")
        self.assertEqual(verdicts(self.finish()[1]), {"st2084": "ERROR"})

    def test_retry_asks_again_and_nonsense_answers_nothing(self):
        self.launch(*ONE_QUICK, "--interactive")
        self.answer("what?\n")
        self.assertIn("not one of the choices", self.answer("r\n"))
        self.assertIn("set the DUT", self.answer("\n"))
        self.assertEqual(self.finish()[0], 0)

    def test_quit_ctrl_c_and_ctrl_d_keep_what_finished(self):
        for keys in ("q\n", "\x03", "\x04"):
            self.launch(*QUICK, "--interactive")
            self.answer("\n")
            self.answer(keys)
            code, report = self.finish()
            self.assertEqual((code, verdicts(report)), (3, {"hdr-off": "PASS", "st2084-off": "ERROR"}), keys)

    def test_an_enter_typed_ahead_answers_nothing(self):
        self.launch(*QUICK, "--interactive")
        self.answer("\n\n")
        self.answer("s\n")
        self.assertEqual(verdicts(self.finish()[1]), {"hdr-off": "PASS", "st2084-off": "ERROR"})

    def test_the_wrong_format_is_offered_a_retry(self):
        self.launch("--iter", "vic97", "--interactive", device="sim:wrong-format")
        self.answer("\n")
        self.assertRegex(self.answer("\n"), r"(?s)Could not judge: .*format.*Enter to retry")
        self.assertIn("set the DUT", self.answer("\n"))
        self.answer("c\n")
        code, report = self.finish()
        self.assertEqual((code, iterations(report)["vic97"]["wrong_format"]), (3, True))

    def test_a_terminal_gets_progress_and_colour_but_the_simulator_asks_nothing(self):
        for no_colour in ("", "1"):
            self.launch(*ONE_QUICK, to_json=False, NO_COLOR=no_colour)
            shown = self.terminal.read_until("(simulated)")
            self.assertEqual(self.process.wait(timeout=120), 0)
            self.assertIn("\r[1/1] HF1-53 hdr-off: capturing", shown)
            self.assertEqual("\x1b[" in shown, not no_colour)


if __name__ == "__main__":
    unittest.main()
