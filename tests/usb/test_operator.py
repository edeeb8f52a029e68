"""Who sets the source when the analyzer is the device: a person at a terminal, or nobody."""
import json
import unittest

from rig import FULL_CDF, PATIENCE, Rig, iterations

from pseudo_terminal import Terminal  # rig puts its folder on the path

RUN = ("run", "--cdf", FULL_CDF, "--fields", 3, "--settle", 0, "--edid-timeout", PATIENCE,
       "--link-timeout", PATIENCE, "--format", "json")


class Operator(unittest.TestCase):
    def test_the_prompt_follows_the_signal_and_the_capture_goes_on_through_the_switch(self):
        terminal = Terminal(self)
        with Rig("serial=HC0001") as rig:
            client = rig.start(*RUN, "--iter", "st2084", **terminal.attach)
            terminal.read_until("Arriving now: +5 V, but no signal")
            rig.send("output 0 24 rgb 2d hdr-st2084")
            terminal.read_until("Arriving now: 720x480")
            terminal.read_until("EOTF 2")
            terminal.answer("\n")
            terminal.read_until("Switch to SDR")
            rig.send("switch-to-sdr")
            terminal.read_until("HDR metadata all zeros")
            terminal.answer("\n")
            report = json.loads(client.communicate(timeout=PATIENCE)[0])
        self.assertEqual((client.returncode, iterations(report)["st2084"]["verdict"]), (0, "PASS"))

    def test_without_a_terminal_or_a_hook_it_gives_advice(self):
        with Rig("serial=HC0001") as rig:
            done = rig.hdmicts(*RUN)
        self.assertEqual(done.returncode, 2)
        self.assertRegex(json.loads(done.stdout)["error"], "terminal.*--dut-cmd.*--no-prompt")

    def test_a_source_that_follows_the_edid_needs_nobody(self):
        with Rig("serial=HC0001,output=unasked") as rig:
            done = rig.hdmicts(*RUN, "--iter", "hdr-off", "--no-prompt")
        self.assertEqual((done.returncode, json.loads(done.stdout)["verdict"]), (0, "PASS"))


if __name__ == "__main__":
    unittest.main()
