"""--max-rate, with the EDIDs that it trims judged by edid-decode."""
import re
import subprocess
import unittest

from harness import FULL_CDF, Case, hdmicts, hdmicts_json

RUN = ("run", "--cdf", FULL_CDF, "--device", "sim", "--fields", 3)


class MaxRate(Case):
    def offered(self, *command):
        """What edid-decode says of the EDID that the hook is shown. The hook then ends the iteration."""
        path = self.folder / "offered.bin"
        path.unlink(missing_ok=True)
        hdmicts(*command, "--dut-cmd", f'cp "$HDMICTS_EDID" {path}; false')
        decoded = subprocess.run(["edid-decode", "--check", path], capture_output=True, text=True).stdout
        self.assertIn("EDID conformity: PASS", decoded)
        return decoded

    def test_the_edid_allows_everything_up_to_the_limit_and_nothing_above(self):
        def allowed(decoded):
            stated = max(map(int, re.findall(r"Maximum TMDS (?:clock|Character Rate): (\d+)", decoded)))
            depths = [24, *map(int, re.findall(r"DC_(\d\d)bit", decoded))]
            clocks = {(vic, float(clock)) for vic, clock in re.findall(r" VIC +(\d+): .*? ([\d.]+) MHz", decoded)}
            return {(vic, depth, clock * depth / 24) for vic, clock in clocks for depth in depths
                    if depth == 24 or clock * depth / 24 <= stated}

        whole = self.offered(*RUN, "--iter", "st2084")
        for limit in 25.175, 27, 32, 74.25, 92, 93, 148.5, 165, 297, 340, 372, 594:
            with self.subTest(limit):
                decoded = self.offered(*RUN, "--iter", "st2084", "--max-rate", f"{limit}M")
                modes, fitting = allowed(decoded), {mode for mode in allowed(whole) if mode[2] <= limit}
                self.assertLessEqual(modes, fitting)
                # 32 is stated as 35, which would let 480p in at 30 bpp too.
                self.assertEqual({depth for _, depth, _ in fitting - modes}, {30} if limit == 32 else set())
                self.assertIn("SMPTE ST2084", decoded)
                self.assertEqual("SCDC Present" in decoded, limit >= 372)

    def test_a_slow_sink_prefers_a_60_hz_format(self):
        decoded = self.offered("capture", "--device", "sim", "-o", self.folder / "any.hcap", "--max-rate", "93M")
        self.assertRegex(decoded, r"DTD 1: +1280x720 +60\.0")
        self.assertRegex(decoded, r"Video Data Block:\n +VIC +4:")

    def test_a_format_that_fits_keeps_the_procedure_s_edid(self):
        chosen = (*RUN, "--iter", "vic96-30bpp")
        self.assertEqual(self.offered(*chosen, "--max-rate", "371.25M"), self.offered(*chosen))

    def test_an_iteration_above_the_limit_is_an_error_that_nobody_is_asked_about(self):
        asked = self.folder / "asked"
        code, report = hdmicts_json(*RUN, "--iter", "vic97", "--iter", "bt2020", "--max-rate", "93M", "--retries", 2,
                                    "--dut-cmd", f"echo $HDMICTS_ITER >> {asked}")
        fast, slow = report["tests"][0]["iterations"]
        self.assertEqual((code, fast["verdict"], slow["verdict"]), (3, "ERROR", "PASS"))
        self.assertRegex(fast["reason"], "needs 594 Mcsc, above the device's highest rate, 93 Mcsc")
        self.assertEqual(asked.read_text(), "bt2020\n")
        done = hdmicts(*RUN, "--iter", "vic97", "--max-rate", "93M", "--interactive", "--retries", 2, stdin=b"r\n")
        self.assertEqual((done.returncode, done.err), (3, ""))

    def test_plan_lists_what_is_above_the_limit_beforehand(self):
        code, plan = hdmicts_json("plan", "--cdf", FULL_CDF, "--iter", "vic97", "--iter", "bt2020", "--max-rate", "93M")
        self.assertEqual(code, 0)
        fast, slow = plan["tests"][0]["iterations"]
        self.assertIn("needs 594 Mcsc", fast["unobservable_steps"][0]["reason"])
        self.assertFalse(slow.get("unobservable_steps"))

    def test_the_depth_suggested_for_bt2020_fits_720p(self):
        for limit, wanted in ("600M", "36 rgb"), ("93M", "30 rgb"), ("75M", "24 ycbcr422"):
            told = self.folder / limit
            hdmicts(*RUN, "--iter", "bt2020", "--max-rate", limit,
                    "--dut-cmd", f"echo $HDMICTS_BPP $HDMICTS_ENCODING > {told}; false")
            self.assertEqual(told.read_text().strip(), wanted)

    def test_a_capture_above_the_limit_leaves_no_file(self):
        done = hdmicts("capture", "--device", "sim", "--vic", 16, "--max-rate", "93M", "-o", self.folder / "a.hcap")
        self.assertEqual((done.returncode, list(self.folder.iterdir())), (3, []))
        self.assertIn("needs 148.5 Mcsc", done.err)

    def test_values_that_make_no_sense(self):
        for option, value, words in (("--max-rate", "93", "write it like"), ("--max-rate", "20M", "640x480p60"),
                                     ("--max-rate", "fast", "--max-rate takes"), ("--hot-plug", "0.05", "0.1 to 60"),
                                     ("--edid-timeout", "-1", "--edid-timeout takes")):
            with self.subTest(value):
                done = hdmicts(*RUN, option, value)
                self.assertEqual(done.returncode, 2)
                self.assertIn(words, done.err)


if __name__ == "__main__":
    unittest.main()
