"""Finding, choosing and opening an analyzer, and `hdmicts devices`."""
import json
import os
import unittest

from rig import PROJECT, Rig, finish, iterations

QUICK = ("--test", "HF1-18", "--iter", "bt2020")
UNTOUCHED = {"ioctls": 0, "serial_driver_bound": 1, "starts": 0, "streaming": 0, "fifo_mode": 0, "pressed": 0,
             "eeprom_written": 0, "most_submitted": 0}


def listing(rig):
    done = rig.hdmicts("devices", "--format", "json")
    return done.returncode, json.loads(done.stdout)


class Refusals(unittest.TestCase):
    def assert_refused(self, client, *words):
        done = finish(client)
        self.assertEqual(done.returncode, 3, done)
        self.assertEqual(json.loads(done.stdout)["verdict"], "ERROR")
        for word in words:
            self.assertIn(word, done.stdout)

    def test_with_none_attached_the_advice_names_the_option(self):
        with Rig() as rig:
            self.assert_refused(rig.start_run(*QUICK), "no analyzer is attached", "--device")

    def test_a_foreign_adapter_is_left_alone(self):
        with Rig("product=Dual RS232-HS,chip=ft2232h,serial=JTAG1") as rig:
            self.assert_refused(rig.start_run(*QUICK), "Left alone: 1 FTDI adapter", "--device")
            self.assert_refused(rig.start_run(*QUICK, "--device", "ftdi:JTAG"), "Left alone")
            self.assertEqual(rig.hdmicts("devices", "--test").returncode, 3)
            self.assertIn("use --device ftdi:JTAG1", rig.hdmicts("devices").stdout)
            code, found = listing(rig)
        self.assertEqual((code, found["devices"], found["other_adapters"], found["left_alone"]), (0, [], 1, [
            {"serial": "JTAG1", "product": "Dual RS232-HS", "chip": "FT2232H", "bus": 1, "address": 2}]))
        self.assertEqual(rig.chips, [UNTOUCHED])

    def test_a_serial_adapter_named_by_mistake_gets_its_port_back(self):
        with Rig("product=USB Serial,serial=FT01,eeprom=uart") as rig:
            self.assert_refused(rig.start_run(*QUICK, "--device", "ftdi:FT01"), "245 FIFO")
        self.assertEqual((rig.chips[0]["serial_driver_bound"], rig.chips[0]["fifo_mode"]), (1, 0))

    def test_two_analyzers_need_a_choice(self):
        with Rig("serial=B2", "serial=A1") as rig:
            self.assert_refused(rig.start_run(*QUICK), "--device ftdi:A1 or --device ftdi:B2")
            self.assert_refused(rig.start_run(*QUICK, "--device", "ftdi:A"), "serial A.", "ftdi:A1")
        self.assertEqual(rig.chips, [UNTOUCHED, UNTOUCHED])

    def test_a_shared_serial_is_not_guessed_at(self):
        with Rig("", "") as rig:
            self.assert_refused(rig.start_run(*QUICK, "--device", "ftdi:HC0001"), "2 analyzers have the serial")

    def test_a_full_speed_port(self):
        with Rig("speed=full") as rig:
            self.assert_refused(rig.start_run(*QUICK), "full-speed", "high-speed")

    def test_an_eeprom_not_in_fifo_mode(self):
        with Rig("eeprom=uart") as rig:
            self.assert_refused(rig.start_run(*QUICK), "245 FIFO", "ftdi_eeprom")

    def test_an_ft2232h_with_only_one_channel_in_fifo_mode(self):
        with Rig("chip=ft2232h,eeprom=fifo-uart") as rig:
            rig.environment["HDMICTS_USB_TIMEOUT"] = "3"
            self.assert_refused(rig.start_run(*QUICK), "is silent", "on both channels")
        self.assertEqual(rig.chips[0]["fifo_mode"], 0)

    def test_a_wrong_protocol_version(self):
        with Rig("") as rig:
            rig.send("fault next-version")
            self.assert_refused(rig.start_run(*QUICK), "protocol version 2", "Update hdmicts")

    def test_a_silent_analyzer(self):
        with Rig("") as rig:
            rig.send("fault mute-now")
            rig.environment["HDMICTS_USB_TIMEOUT"] = "3"
            self.assert_refused(rig.start_run(*QUICK), "is silent", "FPGA")

    def test_a_time_out_that_is_no_number(self):
        with Rig("") as rig:
            rig.environment["HDMICTS_USB_TIMEOUT"] = "soon"
            self.assert_refused(rig.start_run(*QUICK), "HDMICTS_USB_TIMEOUT", "expected seconds")

    def test_no_permission_names_the_rule_that_we_ship(self):
        [rule] = (PROJECT / "src/device/analyzer").glob("*.rules")
        # Root obeys a file's mode once it has given up this capability.
        drop = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.geteuid() == 0 else []
        with Rig("access=denied") as rig:
            self.assert_refused(rig.start_run(*QUICK, through=drop), "no permission for /dev/bus/usb/001/002", rule.name,
                                "plugdev (make it")
            done = rig.hdmicts("devices", through=drop)
        self.assertEqual(done.returncode, 3)
        self.assertRegex(done.stdout, "ftdi:HC0001.*\n.*no permission")

    def test_a_second_run_is_refused_and_the_first_is_unharmed(self):
        with Rig("") as rig:
            go = os.path.join(rig.environment["UMOCKDEV_DIR"], "go")
            hook = f'while [ $HDMICTS_ACTION != output -a ! -e {go} ]; do sleep 0.1; done; {rig.hook}'
            first = rig.start_run("--test", "HF1-53", "--iter", "st2084", "--switch-timeout", 600, hook=hook)
            rig.await_stream(first)
            self.assert_refused(rig.start_run(*QUICK), "in use by another run")
            code, found = listing(rig)
            self.assertEqual((code, found["devices"][0]["ready"]), (3, False))
            open(go, "w").close()
            done = finish(first)
        self.assertEqual((done.returncode, rig.chips[0]["starts"]), (0, 1), done)


class Selection(unittest.TestCase):
    def test_the_only_analyzer_is_found_beside_a_foreign_adapter(self):
        with Rig("product=USB Serial,serial=FT01", "") as rig:
            self.assertEqual(rig.run_json(*QUICK)[0], 0)
        self.assertEqual(rig.chips[0], UNTOUCHED)

    def test_the_serial_opens_a_board_that_keeps_its_maker_s_name(self):
        with Rig("product=Digilent USB Device,serial=210276,chip=ft2232h", "") as rig:
            self.assertEqual(rig.run_json(*QUICK, "--device", "ftdi:210276")[0], 0)
            done = rig.hdmicts("devices", "--device", "ftdi:210276")
        self.assertRegex(done.stdout, r"(?s)\Aftdi:210276  FT2232H.*read by the source.*locked at")
        self.assertEqual((rig.chips[0]["starts"], rig.chips[0]["eeprom_written"], rig.chips[1]), (1, 0, UNTOUCHED))

    def test_the_serial_picks_the_analyzer(self):
        with Rig("serial=GOOD", "serial=BAD,source=bt2020-wrong-ec", "serial=IDLE") as rig:
            verdicts = [iterations(rig.run_json(*QUICK, "--device", f"ftdi:{serial}")[1])["bt2020"]["verdict"]
                        for serial in ("GOOD", "BAD")]
        self.assertEqual((verdicts, rig.chips[2]), (["PASS", "FAIL"], UNTOUCHED))


class Listing(unittest.TestCase):
    def test_nothing_attached(self):
        with Rig() as rig:
            done = rig.hdmicts("devices")
        self.assertEqual(done.returncode, 0)
        self.assertIn("No analyzer is attached", done.stdout)

    def test_link_status_is_shown_and_not_disturbed(self):
        with Rig("", "serial=HC0002,chip=ft2232h") as rig:
            self.assertEqual(rig.run_json("--test", "HF1-18", "--iter", "vic97", "--device", "ftdi:HC0001")[0], 0)
            text = rig.hdmicts("devices").stdout
            code, found = listing(rig)
        self.assertRegex(text, r"(?s)ftdi:HC0001  FT232H.*locked at 594\.000 Mcsc.*scrambling on, clock ratio 1/40"
                               r".*ftdi:HC0002  FT2232H.*no signal")
        self.assertEqual((code, [chip["fifo_mode"] for chip in rig.chips]), (0, [0, 0]))  # or JTAG would hang
        self.assertEqual(found["devices"][0], {
            "serial": "HC0001", "chip": "FT232H", "bus": 1, "address": 2, "ready": True, "protocol_version": 1,
            "gateware_revision": 7, "product": "hdmicts analyzer", "max_rate_hz": None,
            "link": {"five_volts": True, "hot_plug": True, "edid_read": True, "locked": True, "scrambling_enabled": True,
                     "quarter_clock": True, "character_rate_hz": 594000000}})
        self.assertEqual(found["devices"][1]["link"], {
            "five_volts": True, "hot_plug": False, "edid_read": False, "locked": False, "scrambling_enabled": False,
            "quarter_clock": False, "character_rate_hz": None})

    def test_a_serial_cannot_steer_the_terminal(self):
        with Rig("serial=A\x1b[2JB") as rig:
            self.assertIn("ftdi:A?[2JB ", rig.hdmicts("devices").stdout)


if __name__ == "__main__":
    unittest.main()
