"""Faults of the analyzer and its USB link in the middle of a run: never PASS, and never the DUT's FAIL."""
import json
import unittest

from rig import Rig, failed_steps, finish, iterations
from harness import Case

BEFORE, TOUCHED, AFTER = "bt2020-cycc", "bt2020-cycc-off", "bt2020"
THREE = ("--test", "HF1-18", "--iter", BEFORE, "--iter", TOUCHED, "--iter", AFTER)
ENDLESS = ("--test", "HF1-18", "--iter", BEFORE, "--test", "HF1-53", "--iter", "st2084", "--switch-timeout", 600)


def hook_with(rig, line, during=TOUCHED):
    return f'[ "$HDMICTS_ITER" != {during} ] || {{ $BENCH_SEND {line}; }}; {rig.hook}'


def never_switching(rig):
    return f'[ "$HDMICTS_ACTION" != output ] || {rig.hook}'


def verdicts(report):
    return [iteration["verdict"] for iteration in iterations(report).values()]


class Faults(Case):
    def assert_error(self, iteration, pattern, findings=()):
        self.assertEqual((iteration["verdict"], failed_steps(iteration)), ("ERROR", []), iteration)
        self.assertRegex(iteration["reason"], pattern)
        self.assertEqual([finding["id"] for finding in iteration["findings"]], list(findings))

    def assert_spoils_one_iteration(self, fault, pattern, armed_during=TOUCHED, findings=()):
        with Rig("") as rig:
            code, report = rig.run_json(*THREE, hook=hook_with(rig, f"fault {fault}", armed_during))
        self.assertEqual((code, verdicts(report)), (3, ["PASS", "ERROR", "PASS"]), report)
        self.assert_error(iterations(report)[TOUCHED], pattern, findings)

    def test_a_flipped_bit(self):
        self.assert_spoils_one_iteration("flip-bit", "(bad CRC|sync word|impossible length).*not in the DUT")

    def test_lost_bytes(self):
        self.assert_spoils_one_iteration("lose-bytes", "(bad CRC|sync word|impossible length).*USB cable")

    def test_a_sequence_gap(self):
        self.assert_spoils_one_iteration("skip-frame", "sequence gap")

    def test_tokens_that_do_not_add_up(self):
        self.assert_spoils_one_iteration("miscount", "tokens that add up to")

    def test_an_overflow_after_a_host_stall(self):
        self.assert_spoils_one_iteration("stall", r"overflow and dropped \d+ characters.*USB port of its own")

    def test_an_overflow_marked_in_the_stream(self):
        self.assert_spoils_one_iteration("marked-hole", "overflow")

    def test_a_rate_that_changes_under_a_steady_lock(self):
        self.assert_spoils_one_iteration("rate-drift", "character rate change from")

    def test_a_lock_that_returns_at_another_rate_before_the_first_field(self):
        self.assert_spoils_one_iteration("relock-slower", "character rate change from", findings=["sync.lost"])

    def test_an_edid_word_that_never_arrived(self):
        self.assert_spoils_one_iteration("deaf", "missed a command", armed_during=BEFORE)

    def test_a_loss_of_lock_while_the_link_comes_up_is_no_fault(self):
        with Rig("") as rig:
            _, report = rig.run_json(*THREE, hook=hook_with(rig, "fault lose-lock"))
        self.assertEqual(verdicts(report), ["PASS"] * 3, report)

    def test_scrambling_that_fits_no_bit_order(self):
        with Rig("") as rig:
            rig.send("fault no-order")
            code, report = rig.run_json("--test", "HF1-18", "--iter", "vic97")
        self.assertEqual((code, rig.chips[0]["starts"]), (3, 0))
        self.assert_error(iterations(report)["vic97"], "cannot descramble.*nothing against the DUT")

    def test_scrambling_that_begins_after_the_snapshots(self):
        with Rig("") as rig:
            rig.send("fault late-scrambling")
            _, report = rig.run_json("--test", "HF1-18", "--iter", "vic97")
        self.assert_error(iterations(report)["vic97"], "saw scrambling begin")

    def assert_goes_quiet(self, fault, pattern):
        with Rig("") as rig:
            rig.send(f"fault {fault}")
            patient, rig.environment = rig.environment, dict(rig.environment, HDMICTS_USB_TIMEOUT="3")
            code, report = rig.run_json("--test", "HF1-18", "--iter", TOUCHED)
            self.assertEqual(code, 3)
            self.assert_error(iterations(report)[TOUCHED], pattern)
            rig.send("fault none")
            rig.environment = patient
            self.assertEqual(rig.run_json("--test", "HF1-18", "--iter", AFTER)[0], 0)

    def test_silence_in_mid_stream(self):
        self.assert_goes_quiet("mute", "went silent.*FPGA")

    def test_heartbeats_without_a_stream(self):
        self.assert_goes_quiet("stuck", "locked link, but sent none of it")

    def test_unplugging_keeps_what_finished_and_the_run_resumes(self):
        out = self.folder / "out"
        with Rig("") as rig:
            code, report = rig.run_json(*THREE, "--out", out, hook=hook_with(rig, "fault unplug"))
            self.assertEqual((code, verdicts(report)), (3, ["PASS", "ERROR", "ERROR"]), report)
            for name in TOUCHED, AFTER:
                self.assert_error(iterations(report)[name], "unplugged.*Plug it in again")
            self.assertEqual(verdicts(json.loads((out / "results.json").read_text())), verdicts(report))
            rig.send("plug")
            code, report = rig.run_json(*THREE, "--out", out, "--resume")
        self.assertEqual((code, verdicts(report), rig.chips[0]["starts"]), (0, ["PASS"] * 3, 4))

    def test_an_analyzer_plugged_in_again_serves_the_next_iteration(self):
        with Rig("") as rig:
            code, report = rig.run_json(*THREE, hook=hook_with(rig, "fault unplug-now; $BENCH_SEND plug"))
        self.assertEqual((code, verdicts(report)), (3, ["PASS", "ERROR", "PASS"]), report)
        self.assert_error(iterations(report)[TOUCHED], "unplugged")

    def test_a_killed_run_leaves_bytes_that_the_next_one_gets_past(self):
        with Rig("") as rig:
            victim = rig.start_run("--test", "HF1-53", "--iter", "st2084", "--switch-timeout", 600,
                                   hook=never_switching(rig))
            rig.await_stream(victim, 100_000)
            victim.kill()
            victim.wait()
            rig.send("killed")
            rig.send("sent 100000")  # nobody stopped it
            code, report = rig.run_json(*THREE)
        self.assertEqual((code, verdicts(report)), (0, ["PASS"] * 3), report)

    def test_ctrl_c_stops_the_analyzer_and_keeps_what_finished(self):
        with Rig("") as rig:
            hook = f'if [ "$HDMICTS_ACTION" = output ]; then {rig.hook}; else kill -INT $PPID; fi'
            done = finish(rig.start_run(*ENDLESS, hook=hook))
        report = json.loads(done.stdout)
        self.assertEqual((done.returncode, verdicts(report)), (3, ["PASS", "ERROR"]), report)
        self.assertIn("interrupted", iterations(report)["st2084"]["reason"])
        self.assertEqual([rig.chips[0][key] for key in ("starts", "streaming", "pressed", "fifo_mode")], [2, 0, 0, 0])


if __name__ == "__main__":
    unittest.main()
