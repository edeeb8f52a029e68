"""`run` and `plan`: devices, single captures and the judging options."""
import json
import unittest

from harness import FULL_CDF, Case, hdmicts, hdmicts_json
from runs import ONE_QUICK, QUICK, command, iterations, run, verdicts

NO_SUCH_ANALYZER = "ftdi:NO-SUCH-SERIAL"


class Devices(Case):
    def test_a_missing_analyzer_is_exit_3_and_leaves_no_folder(self):
        code, report = run(*QUICK, "--out", self.folder / "out", device=NO_SUCH_ANALYZER)
        self.assertEqual((code, report["verdict"], report["simulated"]), (3, "ERROR", False))
        self.assertIn("--device", iterations(report)["hdr-off"]["reason"])
        self.assertFalse((self.folder / "out").exists())
        self.assertIn("--device", hdmicts(*command(*QUICK, device=NO_SUCH_ANALYZER)).err)

    def test_a_run_that_the_cdf_decides_opens_no_device(self):
        cdf = self.write("dut.json", '{"Source_HDMI_YCBCR_420_DC10": "Y"}')
        code, report = run("--out", self.folder / "out", cdf=cdf, device=NO_SUCH_ANALYZER)
        self.assertEqual((code, [test["verdict"] for test in report["tests"]]), (1, ["SKIP", "FAIL", "SKIP"]))
        self.assertEqual(json.loads((self.folder / "out/results.json").read_text()), report)

    def test_the_simulator_needs_no_prompts_and_logs_a_line_for_each_iteration(self):
        done = hdmicts(*command(*QUICK))
        self.assertEqual(done.returncode, 0)
        self.assertIn("SIMULATED", done.out.split("hdr-off")[0])
        self.assertEqual(done.err.splitlines(),
                         ["hdmicts: [1/2] HF1-53 hdr-off: PASS", "hdmicts: [2/2] HF1-53 st2084-off: PASS"])

    def test_run_goes_through_the_plan(self):
        _, plan = hdmicts_json("plan", "--cdf", "-", "--test", "HF1-53", stdin=FULL_CDF.read_bytes())
        _, report = run("--test", "HF1-53")
        self.assertEqual(list(verdicts(report).items()), [(name, "PASS") for name in iterations(plan)])
        self.assertEqual(len(iterations(plan)), 5)


class Judging(Case):
    def test_fields(self):
        for fields in (3, 20):
            _, report = run(*ONE_QUICK, "--fields", fields)
            self.assertEqual(iterations(report)["hdr-off"]["capture"]["whole_fields"], fields)

    def test_strict_and_ignore(self):
        for options, code in [([], 0), (["--strict"], 1), (["--strict", "--ignore", "checksum"], 0),
                              (["--strict", "--ignore", "timing"], 1)]:
            self.assertEqual(run(*ONE_QUICK, *options, device="sim:avi-bad-checksum")[0], code, options)


class Captures(Case):
    def record(self, test, iteration, device="sim"):
        run("--test", test, "--iter", iteration, "--out", self.folder / iteration, device=device)
        return self.folder / iteration / test / f"{iteration}.hcap"

    def test_a_simulated_capture_stays_simulated_through_a_pipe(self):
        capture = self.record("HF1-53", "hdr-off").read_bytes()
        code, report = run(*ONE_QUICK, "--capture", "-", device=None, stdin=capture)
        self.assertEqual((code, report["simulated"]), (0, True))

    def test_the_format_singles_out_the_iteration(self):
        for test, iteration in [("HF1-18", "vic107"), ("HF1-18", "vic95-36bpp"), ("HF1-18", "vic97-3d-sbs"),
                                ("HF1-34", "vic97-48bpp")]:
            done = hdmicts(*command("--all", "--capture", self.record(test, iteration), "--format=json", device=None))
            self.assertEqual(verdicts(json.loads(done.out)), {iteration: "PASS"})
            self.assertIn(f"judged as {test} {iteration}", done.err)

    def test_an_unclear_choice_is_refused_with_the_list(self):
        capture = self.record("HF1-53", "hdr-off")
        for name in (capture, "-"):
            code, document = run("--test", "HF1-18", "--capture", name, device=None, stdin=capture.read_bytes())
            self.assertEqual(code, 2)
            self.assertRegex(document["error"], "--iter.* vic97 .*bt2020-off")

    def test_unreadable_is_exit_2_and_broken_off_is_error(self):
        self.assertEqual(run(*ONE_QUICK, "--capture", self.folder / "absent", device=None)[0], 2)
        cut = self.write("cut.hcap", self.record("HF1-53", "hdr-off").read_bytes()[:-5])
        code, report = run(*ONE_QUICK, "--capture", cut, device=None)
        self.assertEqual(code, 3)
        self.assertIn("truncated", iterations(report)["hdr-off"]["reason"])

    def test_a_dump_is_judged_kept_and_replayed(self):
        packet = bytearray([0x87, 1, 26, 0, 1] + [0] * 25)
        packet[3] = -sum(packet) % 256
        out = self.folder / "out"
        code, report = run(*ONE_QUICK, "--capture", "-", "--out", out, device=None, stdin=packet.hex(" ").encode())
        self.assertEqual(code, 1)
        self.assertEqual(run(cdf=None, device=f"replay:{out}")[1]["tests"], report["tests"])


if __name__ == "__main__":
    unittest.main()
