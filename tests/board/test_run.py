"""The unmodified binary, on the real libftdi1 and libusb, with the whole board behind the emulated chip."""
import json
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "usb"))
from rig import PATIENCE, Rig, failed_steps, iterations  # noqa: E402

BOARD = "chip=ft2232h"


def run_hf1_53(rig, name):
    status, report = rig.run_json("--test", "HF1-53", "--iter", name, "--fields", 3, "--hot-plug", 0.1)
    return status, iterations(report)[name]


class Pass(unittest.TestCase):
    def test_a_source_passes_after_a_change_of_format_and_then_the_board_passes_at_its_highest_rate(self):
        with Rig(BOARD) as rig:
            rig.send("output 4 24 rgb 2d sdr")  # 720p, until the hook sets it to 480p
            status, iteration = run_hf1_53(rig, "hdr-off")
            rig.send("output 4 30 rgb 2d sdr")
            done = rig.hdmicts("devices", "--test", "--seconds", 0.002, "--link-timeout", PATIENCE, "--format", "json")
        self.assertEqual((status, iteration["verdict"], iteration["findings"]), (0, "PASS", []), iteration)
        checks = {check["id"]: check for check in json.loads(done.stdout)["devices"][0]["checks"]}
        self.assertEqual({check["result"] for name, check in checks.items() if name != "speed"}, {"ok"}, checks)
        self.assertRegex(checks["link"]["message"], r"^0 illegal characters .* at 92\.81\d Mcsc")


class Fail(unittest.TestCase):
    def test_an_eotf_that_the_edid_does_not_offer_fails(self):
        with Rig(f"{BOARD},source=drm-ignores-edid") as rig:
            status, iteration = run_hf1_53(rig, "st2084-off")
        self.assertEqual((status, failed_steps(iteration)), (1, ["7.3.1"]), iteration)
        self.assertEqual([finding["id"] for finding in iteration["findings"]], ["sink.eotf"], iteration)


class Eye(unittest.TestCase):
    def test_an_eye_that_shuts_during_the_capture_is_not_held_against_the_source(self):
        with Rig(BOARD) as rig:
            rig.send("fault eye-shuts")
            status, iteration = run_hf1_53(rig, "hdr-off")
        self.assertIn(status, (0, 3), iteration)  # by whether enough whole fields are left
        self.assertEqual([finding["id"] for finding in iteration["findings"]], ["sync.lost"], iteration)


if __name__ == "__main__":
    unittest.main()
