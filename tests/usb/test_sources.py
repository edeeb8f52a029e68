"""Sources that take their time over hot-plug, and analyzers that are slow or know less."""
import json
import unittest

from rig import FULL_CDF, PATIENCE, Rig, failed_steps, finish, iterations
from harness import Case

# The second EDID forbids what the first allowed.
PAIR = ("--test", "HF1-18", "--iter", "bt2020", "--iter", "bt2020-off")
ONE = ("--test", "HF1-18", "--iter", "bt2020")


def verdicts(report):
    return [iteration["verdict"] for iteration in iterations(report).values()]


class EdidReads(Case):
    def run_counting_hooks(self, rig, *arguments):
        asked = self.write("asked", "")
        code, report = rig.run_json(*arguments, hook=f"echo $HDMICTS_ITER >> {asked}; {rig.hook}")
        return code, list(iterations(report).values()), asked.read_text().split()

    def assert_unjudged(self, iteration, pattern):
        self.assertEqual((iteration["verdict"], failed_steps(iteration)), ("ERROR", []))
        self.assertRegex(iteration["reason"], pattern)

    def test_a_source_that_keeps_sending_and_reads_after_half_a_second(self):
        with Rig("hot-plug=ignored,reads=0.5") as rig:
            code, report = rig.run_json(*PAIR)
        self.assertEqual((code, verdicts(report)), (0, ["PASS", "PASS"]), report)

    def test_a_source_that_polls_every_ten_seconds_needs_no_option(self):
        with Rig("hot-plug=ignored,reads=10") as rig:
            done = rig.hdmicts("run", "--cdf", FULL_CDF, *ONE, "--fields", 3, "--link-timeout", PATIENCE,
                               "--dut-cmd", f"$BENCH_SEND has-edid && {rig.hook}")
        self.assertEqual((done.returncode, done.stderr), (0, ""), done.stdout)

    def test_a_source_that_never_reads_is_never_set(self):
        with Rig("reads=never") as rig:
            code, [iteration], asked = self.run_counting_hooks(rig, *ONE, "--edid-timeout", 0.2)
        self.assertEqual((code, asked, rig.chips[0]["starts"]), (3, [], 0))
        self.assert_unjudged(iteration, r"has not read the EDID within 0.2 s \(--edid-timeout\).*DDC")

    def test_the_base_block_is_not_enough(self):
        with Rig("reads=block-0") as rig:
            code, [iteration], asked = self.run_counting_hooks(rig, *ONE, "--edid-timeout", 0.2)
        self.assertEqual((code, asked), (3, []))
        self.assert_unjudged(iteration, "has not read the whole EDID")

    def test_a_source_that_misses_the_pulse_is_not_judged_on_the_edid_before(self):
        with Rig("hot-plug=ignored,filter=0.3") as rig:
            code, [first, second], asked = self.run_counting_hooks(rig, *PAIR, "--edid-timeout", 0.2)
            self.assertEqual((code, first["verdict"], asked), (3, "PASS", ["bt2020"]))
            self.assert_unjudged(second, "has not read the EDID.*--hot-plug")

            _, [late], _ = self.run_counting_hooks(rig, "--iter", "bt2020-off", "--edid-timeout", 0, "--link-timeout", 0.2)
            self.assert_unjudged(late, r"has not read the EDID within 0.2 s \(--link-timeout\)")

            done = rig.hdmicts("capture", "--edid-timeout", 0.1, "--link-timeout", PATIENCE, "--fields", 3,
                               "-o", self.folder / "unjudged.hcap")
            self.assertEqual(done.returncode, 0, done)

            self.assertEqual(rig.run_json("--iter", "bt2020-off", "--hot-plug", 0.3)[0], 0)

    def test_a_source_that_reads_only_when_it_is_set(self):
        with Rig("reads=when-set") as rig:
            self.assertEqual(rig.run_json(*PAIR, "--edid-timeout", 0)[0], 0)

    def test_a_source_that_is_off_is_set_first_and_must_still_read(self):
        with Rig("power=when-set") as rig:
            self.assertEqual(rig.run_json(*ONE)[0], 0)
        with Rig("power=when-set,reads=never") as rig:
            _, [iteration], asked = self.run_counting_hooks(rig, *ONE, "--link-timeout", 0.2)
        self.assertEqual(asked, ["bt2020"])
        self.assert_unjudged(iteration, "has not read the EDID")

    def test_a_source_that_does_not_write_scdc_again_gets_advice(self):
        with Rig("hot-plug=ignored,scdc=once") as rig:
            self.assertEqual(rig.run_json("--iter", "vic97")[0], 0)
            _, report = rig.run_json("--iter", "vic97", "--link-timeout", 0.2, hook="true")
        self.assert_unjudged(iterations(report)["vic97"], "no stable link.*1/10.*set its mode again")


class Analyzers(Case):
    def test_one_without_the_optional_parts_works_and_says_what_it_cannot_tell(self):
        with Rig("") as rig:
            rig.send("fault basic")
            done = finish(rig.start_run(*PAIR))
            text = rig.hdmicts("devices").stdout
            [device] = json.loads(rig.hdmicts("devices", "--format", "json").stdout)["devices"]
        self.assertEqual((done.returncode, verdicts(json.loads(done.stdout))), (0, ["PASS", "PASS"]))
        self.assertRegex(done.stderr, "read each EDID is unknown, because ftdi:HC0001 cannot tell")
        self.assertRegex(text, "EDID +unknown")
        self.assertEqual((device["link"]["edid_read"], device["max_rate_hz"]), (None, None))

    def test_a_slow_board_runs_what_it_can_for_a_source_that_takes_the_preferred_format(self):
        with Rig("format=preferred") as rig:
            rig.send("fault slow-board")
            asked = self.write("asked", "")
            code, report = rig.run_json("--test", "HF1-18", "--test", "HF1-53", "--iter", "vic97", "--iter", "bt2020",
                                        "--iter", "bt2020-cycc-off", "--iter", "st2084", "--iter", "hdr-off",
                                        hook=f"echo $HDMICTS_ITER >> {asked}; {rig.hook}")
            text = rig.hdmicts("devices").stdout
        self.assertEqual((code, verdicts(report)), (3, ["ERROR"] + ["PASS"] * 4), report)
        self.assertIn("needs 594 Mcsc, above the device's highest rate, 93 Mcsc", iterations(report)["vic97"]["reason"])
        self.assertNotIn("vic97", asked.read_text())
        self.assertRegex(text, r"(?s)up to 93 Mcsc.*locked at 74\.250")

    def test_the_lower_of_two_limits_holds(self):
        with Rig("") as rig:
            rig.send("fault slow-board")
            reasons = [iterations(rig.run_json("--iter", "vic97", "--max-rate", limit)[1])["vic97"]["reason"]
                       for limit in ("600M", "75M")]
        self.assertRegex(" ".join(reasons), "rate, 93 Mcsc.*rate, 75 Mcsc")

    def test_a_source_above_the_limit_is_not_judged(self):
        with Rig("") as rig:
            _, report = rig.run_json(*ONE, "--max-rate", "72M", "--edid", self.untrimmed_edid(rig),
                                     hook="$BENCH_SEND output 4 24 rgb 2d bt2020")
        self.assertRegex(iterations(report)["bt2020"]["reason"], "sends 74.2 Mcsc, above the highest rate.*72 Mcsc")

    def untrimmed_edid(self, rig):
        rig.hdmicts("edid", "--cdf", FULL_CDF, *ONE, "-o", self.folder / "own.bin")
        return self.folder / "own.bin"

    def test_an_edid_of_five_blocks_is_refused(self):
        with Rig("") as rig:
            edid = bytearray(self.untrimmed_edid(rig).read_bytes())
            edid[126], edid[127] = 4, (edid[127] - 3) % 256
            _, report = rig.run_json(*ONE, "--edid", self.write("long.bin", edid + edid[128:] * 3))
        self.assertIn("has 5 blocks, and ftdi:HC0001 holds only 4", iterations(report)["bt2020"]["reason"])


if __name__ == "__main__":
    unittest.main()
