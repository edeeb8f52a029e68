"""The Linux commands with no device. Every one names a device that cannot exist, so that none is opened."""
import os
import shlex
import unittest

from harness import BINARY, FULL_CDF, Case, hdmicts
from runs import iterations
from schemas import valid_json

NOWHERE = "HDMI-Z-99"


def source(*arguments, stdin=b"", **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("HDMICTS_")}
    environment.update({f"HDMICTS_{name}": value for name, value in variables.items()})
    return hdmicts("source", "--connector", NOWHERE, *arguments, stdin=stdin, env=environment)


class Source(Case):
    def test_a_wrong_request_names_where_it_came_from(self):
        for done, words in [
            (source(), "nothing is asked"),
            (source("--vic", "300"), "--vic takes a number from 0 to 127, not '300'"),
            (source(ACTION="output", BPP="10"), "HDMICTS_BPP takes 24, 30, 36 or 48, not '10'"),
            (source(ACTION="dance"), "HDMICTS_ACTION takes output or switch-to-sdr"),
            (source(ACTION="output", EDID_HEX="00ff"), "HDMICTS_EDID_HEX"),
            (source("-", stdin=b"A=b\r\nHDMICTS_ACTION=output\r\nHDMICTS_3D=4d\r\n"), "top-and-bottom, not '4d'"),
            (source("-", stdin="HDMICTS_ACTION=output \nHDMICTS_VIC=x \n".encode("utf-16")), "not 'x'"),
            (source("-", ACTION="output"), "nothing is asked"),
            (source("97"), "the only operand is '-'"),
            (source("--stop", "--vic", "97"), "--stop"),
        ]:
            with self.subTest(words):
                self.assertEqual(done.returncode, 2)
                self.assertIn(words, done.err)

    def test_an_option_overrides_its_variable(self):
        done = source("--bpp", "30", ACTION="output", BPP="10")
        self.assertEqual(done.returncode, 3)
        self.assertIn(f"no connector {NOWHERE}", done.err)

    def test_it_understands_what_a_run_hands_its_hook(self):
        hook = f"{shlex.quote(BINARY)} source --connector {NOWHERE}"
        done = hdmicts("run", "--cdf", FULL_CDF, "--device", "sim", "--all", "--dut-cmd", hook)
        self.assertIn("exited with status 3", done.out)
        self.assertNotIn("exited with status 2", done.out)


class Missing(Case):
    def test_a_missing_device_is_an_error_that_no_option_accepts(self):
        plain = self.write("video0", "")
        for device, words in [(f"drm:{NOWHERE}", "no connector"), (f"v4l2:{self.folder}/none", "No such file"),
                              (f"v4l2:{plain}", "not a V4L2 node")]:
            with self.subTest(device):
                code, report = valid_json("run", "--cdf", FULL_CDF, "--device", device, "--accept-unobservable")
                self.assertEqual(code, 3)
                self.assertIn(words, iterations(report)["vic97"]["reason"])

    def test_no_draft_is_written_without_its_connector(self):
        done = hdmicts("cdf", "init", "--from-drm", "--connector", NOWHERE, self.folder / "dut.json")
        self.assertEqual((done.returncode, list(self.folder.iterdir())), (3, []))
        self.assertIn("only goes with --from-drm", hdmicts("cdf", "init", "--connector", NOWHERE).err)


class Plan(Case):
    def beyond(self, device):
        _, plan = valid_json("plan", "--cdf", FULL_CDF, "--all", "--device", device)
        return {name: [step["step"] for step in found["unobservable_steps"]] for name, found in iterations(plan).items()}

    def test_no_iteration_can_pass_on_samples(self):
        beyond = self.beyond("drm")
        self.assertTrue(all(beyond.values()))
        self.assertEqual(beyond["vic97"], ["4.3", "4.9"])
        self.assertEqual(beyond["st2084"], ["5.4", "5.9"])
        self.assertFalse(any(self.beyond("sim").values()))

    def test_the_text_lists_them(self):
        done = hdmicts("plan", "--cdf", FULL_CDF, "--iter", "bt2020", "--device", "drm")
        self.assertIn("beyond this device: steps 6.3, 6.4.3.1", done.out)

    def test_a_named_receiver_must_exist(self):
        self.assertEqual(hdmicts("plan", "--cdf", FULL_CDF, "--device", f"v4l2:{self.folder}/none").returncode, 2)


if __name__ == "__main__":
    unittest.main()
