"""The three tests and `capture`, through the real libftdi1 and libusb to the software analyzer."""
import subprocess
import unittest
from pathlib import Path

from rig import FULL_CDF, LAUNCHER, PATIENCE, Rig, failed_steps, finish, iterations
from harness import Case, hdmicts_json

PATIENT = ("--edid-timeout", PATIENCE, "--link-timeout", PATIENCE, "--dut-timeout", PATIENCE, "--settle", 0)


class ConformingSource(Case):
    def assert_passes(self, rig, test, *names, options=(), findings=()):
        code, report = rig.run_json("--test", test, *(word for name in names for word in ("--iter", name)), *options)
        found = iterations(report)
        self.assertEqual({name: found[name]["verdict"] for name in names}, dict.fromkeys(names, "PASS"), report)
        self.assertEqual([finding["id"] for name in names for finding in found[name]["findings"]], list(findings))
        self.assertEqual(code, 0)
        return report

    def test_hf1_18_passes_scrambled_and_not(self):
        with Rig("") as rig:
            self.assert_passes(rig, "HF1-18", "vic97", "vic95-36bpp", "vic95-3d-fp", "bt2020", "bt2020-off")
        self.assertEqual((rig.chips[0]["starts"], rig.chips[0]["streaming"]), (5, 0))

    def test_hf1_34_passes_on_an_ft2232h(self):
        with Rig("chip=ft2232h") as rig:
            self.assert_passes(rig, "HF1-34", "vic96-30bpp", "vic96-48bpp")

    def test_hf1_53_watches_the_switch_in_one_stream(self):
        with Rig("") as rig:
            report = self.assert_passes(rig, "HF1-53", "st2084", "st2084-off")
        steps = {step["step"]: step["verdict"] for step in iterations(report)["st2084"]["steps"]}
        self.assertEqual(steps["5.9"], "PASS")
        self.assertEqual(rig.chips[0]["starts"], 2)

    def test_losing_the_link_at_the_switch_skips_the_last_step(self):
        with Rig("source=hdr-exit-drops-link") as rig:
            code, report = rig.run_json("--test", "HF1-53", "--iter", "st2084")
        steps = {step["step"]: step["verdict"] for step in iterations(report)["st2084"]["steps"]}
        self.assertEqual((code, steps["5.9"]), (0, "SKIP"), report)

    def test_a_new_rate_after_the_switch_skips_the_last_step(self):
        with Rig("") as rig:
            hook = f'if [ $HDMICTS_ACTION = output ]; then {rig.hook}; else $BENCH_SEND output 4 24 rgb 2d sdr; fi'
            code, report = rig.run_json("--test", "HF1-53", "--iter", "st2084", hook=hook)
        steps = {step["step"]: step["verdict"] for step in iterations(report)["st2084"]["steps"]}
        self.assertEqual((code, steps["5.9"]), (0, "SKIP"), report)

    def test_another_control_bit_order_is_worked_out(self):
        with Rig("") as rig:
            rig.send("fault odd-order")
            self.assert_passes(rig, "HF1-18", "vic97", findings=["scrambling.control-order"])

    def test_the_evidence_gives_the_same_verdict_again(self):
        with Rig("") as rig:
            live = self.assert_passes(rig, "HF1-18", "vic97", options=("--out", self.folder / "out"))
        _, again = hdmicts_json("run", "--cdf", FULL_CDF, "--test", "HF1-18", "--iter", "vic97",
                                "--device", f"replay:{self.folder / 'out'}")
        self.assertEqual(iterations(again)["vic97"]["steps"], iterations(live)["vic97"]["steps"])

    def test_a_busy_caller_loses_nothing_even_when_the_queue_fills(self):
        with Rig("output=unasked") as rig:
            rig.send("fault flood")
            client = rig.start(40_000_000, program=Path(LAUNCHER).with_name("busy_caller"), stdin=subprocess.PIPE)
            rig.await_stream(client, 63 << 20)
            done = finish(client)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertEqual([rig.chips[0][key] for key in ("streaming", "pressed", "fifo_mode")], [0, 0, 0])
        # Reads for a third of a second of the busiest stream, and room in usbfs for a second analyzer to start.
        self.assertTrue(21.3e6 / 3 < rig.chips[0]["most_submitted"] < 9 << 20, rig.chips)

    def test_a_host_without_scatter_gather_or_much_usbfs_memory(self):
        # The ring meets the first limit, and fills the second exactly, which leaves nothing for a command.
        for host in "host=no-scatter-gather", "usbfs-kib=1000", "usbfs-kib=512":
            with self.subTest(host), Rig(f"output=unasked,{host}") as rig:
                rig.send("fault flood")
                done = rig.hdmicts(600_000, program=Path(LAUNCHER).with_name("busy_caller"))
                self.assertEqual((done.returncode, done.stderr), (0, ""))
                rig.send("fault sound")
                self.assert_passes(rig, "HF1-18", "bt2020")
            self.assertEqual(rig.chips[0]["fifo_mode"], 0)


class FaultySource(unittest.TestCase):
    def assert_fails(self, fault, test, name, steps):
        with Rig(f"source={fault}") as rig:
            code, report = rig.run_json("--test", test, "--iter", name)
        self.assertEqual((code, failed_steps(iterations(report)[name])), (1, steps), report)

    def test_hf1_18(self):
        self.assert_fails("avi-version-3", "HF1-18", "vic97", ["4.4"])

    def test_hf1_18_where_the_source_ignores_the_edid(self):
        self.assert_fails("bt2020-ignores-edid", "HF1-18", "bt2020-off", ["6.7"])

    def test_hf1_34(self):
        self.assert_fails("gcp-wrong-pp", "HF1-34", "vic96-36bpp", ["8.10.1"])

    def test_hf1_34_by_the_measured_rate(self):
        self.assert_fails("rate-too-high", "HF1-34", "vic96-30bpp", ["8.10.2"])

    def test_hf1_53(self):
        self.assert_fails("hdr-exit-short", "HF1-53", "st2084", ["5.9"])

    def test_a_source_that_does_not_scramble_is_still_read(self):
        with Rig("source=no-scrambling") as rig:
            code, report = rig.run_json("--test", "HF1-18", "--iter", "vic97")
        families = {finding["id"].split(".")[0] for finding in iterations(report)["vic97"]["findings"]}
        self.assertEqual((code, families), (0, {"scrambling"}), report)

    def test_a_scrambler_that_is_never_reset_cannot_be_judged(self):
        with Rig("source=no-scrambler-reset") as rig:
            code, report = rig.run_json("--test", "HF1-18", "--iter", "vic97")
        self.assertEqual((code, failed_steps(iterations(report)["vic97"])), (3, []), report)
        self.assertRegex(iterations(report)["vic97"]["reason"], "needs the scrambler reset")

    def test_no_signal_is_an_error(self):
        with Rig("") as rig:
            code, report = rig.run_json("--test", "HF1-18", "--iter", "vic97", "--link-timeout", 0.2, hook="true")
        self.assertEqual(code, 3)
        self.assertIn("no stable link", iterations(report)["vic97"]["reason"])


class Capture(Case):
    def test_a_recording_decodes_to_what_was_sent(self):
        path = self.folder / "uhd.hcap"
        with Rig("") as rig:
            done = rig.hdmicts("capture", "--vic", 97, "--fields", 3, "-o", path, "--dut-cmd", rig.hook, *PATIENT)
        self.assertEqual((done.returncode, rig.chips[0]["streaming"]), (0, 0), done)
        _, decoded = hdmicts_json("decode", path)
        self.assertEqual((decoded["timing"]["vics"], decoded["scrambled"], decoded["character_rate_hz"]),
                         ([97, 107], True, 594000000))

    def test_a_source_that_nobody_sets_is_recorded_as_it_is(self):
        path = self.folder / "own.hcap"
        with Rig("output=unasked") as rig:
            done = rig.hdmicts("capture", "--fields", 3, "-o", path, *PATIENT)
        self.assertEqual(done.returncode, 0, done)
        self.assertEqual(hdmicts_json("decode", path)[1]["timing"]["h_active"], 720)

    def test_a_fault_ends_the_recording_and_is_named(self):
        with Rig("output=unasked") as rig:
            rig.send("fault skip-frame")
            done = rig.hdmicts("capture", "-o", self.folder / "cut.hcap", *PATIENT)
        self.assertEqual(done.returncode, 3, done)
        self.assertIn("sequence gap", done.stderr)


if __name__ == "__main__":
    unittest.main()
