"""`hdmicts devices --test`, on boards with one fault each."""
import json
import unittest

from rig import PATIENCE, Rig

CHECKS = ["chip", "to-host", "from-host", "speed", "commands", "edid", "link"]


class BoardTest(unittest.TestCase):
    def examine(self, rig, link_timeout=PATIENCE):
        done = rig.hdmicts("devices", "--test", "--seconds", 0.03, "--link-timeout", link_timeout, "--format", "json")
        [device] = json.loads(done.stdout)["devices"]
        checks = {check["id"]: check for check in device["checks"]}
        self.assertEqual(list(checks), CHECKS)
        faulty = any(check["result"] == "fault" for check in checks.values())
        self.assertEqual((done.returncode, device["ready"]), (3, False) if faulty else (0, True))
        return device, checks

    def assert_results(self, checks, **unusual):
        """The speed is the machine's, so it may be a warning."""
        wanted = {name: unusual.get(name.replace("-", "_"), "ok") for name in CHECKS if name != "speed"}
        self.assertEqual({name: checks[name]["result"] for name in wanted}, wanted, checks)

    def assert_blames(self, check, pattern, fault=None, chip="", silent=False):
        with self.subTest(fault or chip), Rig(chip) as rig:
            if fault:
                rig.send(f"fault {fault}")
            if silent:
                rig.environment["HDMICTS_USB_TIMEOUT"] = "3"
            _, checks = self.examine(rig)
            self.assertEqual([name for name in CHECKS if checks[name]["result"] == "fault"], [check], checks)
            self.assertRegex(checks[check]["message"], pattern)
        self.assertEqual(rig.chips[0]["fifo_mode"], 0)
        self.assertEqual(rig.chips[0]["starts"], int(check == "link"))

    def test_a_sound_board_is_measured_and_a_source_that_was_set_stays_so(self):
        with Rig("output=unasked,chip=ft2232h") as rig:
            device, checks = self.examine(rig)
            self.assert_results(checks)
            self.assertGreater(min(device["to_host_bytes_per_second"], device["from_host_bytes_per_second"]), 0)
            self.assertGreaterEqual(device["characters"], 0.03 * 27e6)
            self.assertEqual(device["illegal_characters"], [0, 0, 0])
            rig.send("output 97 24 rgb 2d sdr")
            text = rig.hdmicts("devices", "--test", "--seconds", 0.03).stdout
        self.assertRegex(text, r"\n  to-host +ok +[\d.]+ MB without an error\n")
        self.assertRegex(text, r"\n  link +ok +0 illegal characters in 0.\d+ s at 594.000 Mcsc\n")
        self.assertEqual([rig.chips[0][key] for key in ("streaming", "pressed", "fifo_mode")], [0, 0, 0])

    def test_it_needs_no_source(self):
        with Rig("power=when-set") as rig:
            self.assert_results(self.examine(rig)[1], edid="skipped", link="skipped")
        with Rig("reads=never") as rig:  # as on a board that cannot sense +5 V
            self.assert_results(self.examine(rig, link_timeout=0.1)[1], edid="warning", link="warning")

    def test_gateware_without_the_optional_parts(self):
        with Rig("output=unasked") as rig:
            rig.send("fault basic")
            self.assert_results(self.examine(rig)[1], to_host="skipped", from_host="skipped", edid="skipped")

    def test_a_stuck_wire(self):
        self.assert_blames("to-host", "^D0 is stuck low", "stuck-low 0", silent=True)

    def test_swapped_wires(self):
        self.assert_blames("to-host", "swapped: D2 carries bit 5, D5 carries bit 2", "swapped 2 5", silent=True)

    def test_a_wire_that_fails_now_and_then(self):
        self.assert_blames("to-host", "^wrong bits on D6: .*that wire", "flips 6 20011 to-host")
        self.assert_blames("from-host", "^wrong bits on D4, in this direction", "flips 4 20011 from-host")

    def test_lost_bytes(self):
        self.assert_blames("to-host", "lost or doubled.*TXE# and WR#", "loses 30011 to-host")
        self.assert_blames("from-host", r"\d+ bytes were sent, and \d+ arrived.*RXF#", "loses 30011 from-host")

    def test_dead_strobes(self):
        self.assert_blames("to-host", "takes no commands.*configured.*CLKOUT", "mute-now", silent=True)
        self.assert_blames("to-host", "takes bytes, and sends none.*TXE# and WR#", "no-writes", silent=True)

    def test_wrong_settings(self):
        self.assert_blames("chip", "does not select 245 FIFO", chip="eeprom=uart")
        self.assert_blames("chip", "full-speed", chip="speed=full")
        self.assert_blames("to-host", "on both channels", chip="chip=ft2232h,eeprom=fifo-uart", silent=True)
        self.assert_blames("commands", "protocol version 2", "next-version")

    def test_a_slow_port(self):
        with Rig("power=when-set") as rig:
            rig.send("fault slow-port")
            device, checks = self.examine(rig)
        self.assertEqual((checks["to-host"]["result"], checks["speed"]["result"]), ("ok", "warning"))
        self.assertRegex(checks["speed"]["message"], "needs 21.3 MB/s.*hub")
        self.assertLess(device["to_host_bytes_per_second"], 21.3e6)

    def test_a_noisy_lane(self):
        self.assert_blames("link", r"^[1-9]\d* illegal characters.*all on channel 1", "noisy-lane", "output=unasked")

    def test_a_lock_that_does_not_hold(self):
        self.assert_blames("link", "lock was lost", "lose-lock", "output=unasked")

    def test_a_source_that_sends_without_reading(self):
        with Rig("hot-plug=ignored,filter=1") as rig:
            rig.run_json("--iter", "bt2020", "--iter", "bt2020-off", "--edid-timeout", 0.1)
            checks = self.examine(rig, link_timeout=0.1)[1]
        self.assert_results(checks, edid="fault")
        self.assertIn("SCL and SDA", checks["edid"]["message"])

    def test_wrong_usage(self):
        with Rig("") as rig:
            for arguments, code in ((("--seconds", 1), 2), (("--test", "--device", "sim"), 2),
                                    (("--test", "--seconds", 0), 2), (("--test", "--device", "ftdi:HC9"), 3)):
                self.assertEqual(rig.hdmicts("devices", *arguments).returncode, code, arguments)
        self.assertEqual(rig.chips[0]["ioctls"], 0)


if __name__ == "__main__":
    unittest.main()
