"""The unmodified binary, on the real libftdi1 and libusb, with the Verilated core behind the emulated chip."""
import json
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "usb"))
from rig import PATIENCE, Rig, failed_steps, iterations  # noqa: E402


class Case(unittest.TestCase):
    def run_iteration(self, rig, test, name):
        status, report = rig.run_json("--test", test, "--iter", name, "--fields", 3)
        return status, iterations(report)[name]

    def assert_passes(self, rig, test, name):
        status, iteration = self.run_iteration(rig, test, name)
        self.assertEqual((status, iteration["verdict"], iteration["findings"]), (0, "PASS", []), iteration)
        self.assertEqual({step["verdict"] for step in iteration["steps"]} - {"SKIP"}, {"PASS"})
        return iteration

    def assert_fails(self, fault, test, name, steps):
        with Rig(f"source={fault}") as rig:
            status, iteration = self.run_iteration(rig, test, name)
        self.assertEqual((status, failed_steps(iteration)), (1, steps), iteration)
        self.assertEqual([step for step in iteration["steps"] if step["verdict"] == "ERROR"], [])


class Hf118(Case):
    def test_a_scrambled_594_mcsc_source_passes(self):
        with Rig("") as rig:
            self.assert_passes(rig, "HF1-18", "vic97")

    def test_a_wrong_colorimetry_fails(self):
        self.assert_fails("bt2020-wrong-ec", "HF1-18", "bt2020", ["6.4.2"])


class Hf134(Case):
    def test_one_short_line_fails_its_step_and_the_others_pass(self):
        self.assert_fails("one-short-line", "HF1-34", "vic96-30bpp", ["8.11"])


class Hf153(Case):
    def test_two_seconds_without_a_gap_pass(self):
        with Rig("") as rig:
            iteration = self.assert_passes(rig, "HF1-53", "st2084")
        self.assertIn(("5.9", "PASS"), [(step["step"], step["verdict"]) for step in iteration["steps"]])

    def test_an_eotf_that_the_edid_does_not_offer_fails(self):
        self.assert_fails("drm-ignores-edid", "HF1-53", "st2084-off", ["7.3.1"])


class Edid(Case):
    def test_a_source_that_reads_late_passes(self):
        with Rig("reads=0.5") as rig:
            self.assert_passes(rig, "HF1-18", "bt2020-off")

    def test_a_source_that_never_reads_is_not_judged(self):
        with Rig("reads=never") as rig:
            status, report = rig.run_json("--iter", "bt2020-off", "--edid-timeout", 0.2)
        self.assertEqual((status, rig.chips[0]["starts"]), (3, 0))
        self.assertIn("has not read the EDID", iterations(report)["bt2020-off"]["reason"])


class Overflow(Case):
    def test_a_stalled_host_gives_error_and_the_next_capture_works(self):
        with Rig("") as rig:
            rig.send("fault stall")
            status, iteration = self.run_iteration(rig, "HF1-18", "bt2020")
            self.assertEqual((status, iteration["verdict"], failed_steps(iteration)), (3, "ERROR", []))
            self.assertIn("overflow", iteration["reason"])
            self.assert_passes(rig, "HF1-18", "bt2020")


class Devices(Case):
    def board_test(self, rig):
        done = rig.hdmicts("devices", "--test", "--seconds", 0.001, "--link-timeout", PATIENCE, "--format", "json")
        [device] = json.loads(done.stdout)["devices"]
        return device, {check["id"]: check for check in device["checks"] if check["id"] != "speed"}

    def test_a_sound_board_passes_its_test_and_keeps_its_edid_when_closed(self):
        with Rig("output=unasked") as rig:
            device, checks = self.board_test(rig)
            [later] = json.loads(rig.hdmicts("devices", "--format", "json").stdout)["devices"]
        self.assertEqual({check["result"] for check in checks.values()}, {"ok"}, checks)
        self.assertEqual((device["illegal_characters"], later["max_rate_hz"]), ([0, 0, 0], 595000000))
        self.assertIs(later["link"]["edid_read"], True)

    def test_a_bad_wire_is_named_in_either_direction(self):
        for check, wire in ("to-host", 6), ("from-host", 4):
            with self.subTest(check), Rig("") as rig:
                rig.send(f"fault flips {wire} 20011 {check}")
                self.assertRegex(self.board_test(rig)[1][check]["message"], f"^wrong bits on D{wire}")


if __name__ == "__main__":
    unittest.main()
