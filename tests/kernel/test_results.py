"""Judges what the guest recorded in $RESULTS. There is a class for each of guest/'s groups."""
import json
import os
import re
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from harness import Case, hdmicts, hdmicts_json
from runs import iterations
from schemas import validate

RESULTS = Path(os.environ["RESULTS"])
HDR_PASSES = "-" + "P" * 14
ZEROED_DRM = bytes.fromhex("87011a5e") + bytes(26)


def kept(name):
    return (RESULTS / name).read_bytes()


def text(name):
    return kept(name).decode()


def letters(iteration):
    """One for each step: Pass, Fail, Skip, Error, or '-' for beyond the device."""
    return "".join("-" if step.get("unobservable") else step["verdict"][0] for step in iteration["steps"])


def port(name):
    """All that a user could notice of the connector."""
    state = text(f"{name}/state")
    active = "\tactive=1" in state
    return {"override": kept(f"{name}/edid_override"), "force": text(f"{name}/force"),
            "mode": re.search(r'mode: "(.*?)"', state)[1], "console": "allocated by = [fbcon]" in state,
            "settings": re.findall(r"(?:max_requested_bpc|colorspace)=.*", state),
            "hdr": kept(f"{name}/hdr_drm") if active else b""}


class Guest(Case):
    maxDiff = None

    def ended(self, name, status, words=""):
        output = text(f"{name}.out") + text(f"{name}.err")
        self.assertEqual(int(text(f"{name}.status")), status, f"see {RESULTS / name}.out and .err")
        self.assertTrue(words in output, f"{name} does not say {words!r}")

    def judged(self, name, status, steps, words=""):
        self.ended(name, status, words)
        report = validate("run", json.loads(kept(f"{name}.out")))
        self.assertEqual({key: letters(found) for key, found in iterations(report).items()}, steps)
        return report

    def replays(self, folder, report):
        code, replay = hdmicts_json("run", "--device", f"replay:{RESULTS / folder}")
        self.assertEqual((code, iterations(replay)), (3, iterations(report)))
        self.assertEqual(*([note for note in one["notices"] if note["id"] == "evidence"] for one in (replay, report)))
        self.assertEqual(text(f"{folder}/junit.xml").count("<skipped"), len(iterations(report)))

    def test_the_kernel_took_it_well(self):
        self.assertNotRegex(text("dmesg"), "WARNING:|BUG:|segfault")
        self.assertFalse((RESULTS / "never").exists(), "the guest gave up waiting for something")


class Drm(Guest):
    def test_every_step_that_shows_passes_and_no_iteration_does(self):
        formats = "vic97 vic102 vic107 vic95-36bpp vic105-30bpp vic95-3d-fp vic97-3d-sbs vic96-3d-tab".split()
        report = self.judged("drm-all", 0, {
            **dict.fromkeys(formats, "-PPPP-"), "bt2020": "-PP-", "bt2020-off": "-", "vic97-30bpp": "-" * 14,
            "sdr": HDR_PASSES + "-", "st2084": HDR_PASSES + "-", "st2084-off": "-"}, "not what is on the wire")
        self.assertEqual({found["verdict"] for found in iterations(report).values()}, {"ERROR"})
        self.assertIn("own policy", text("drm-folder/report.html"))
        self.replays("drm-folder", report)

    def test_the_kernel_derives_the_very_vic(self):
        for name, vic in {"vic97": 97, "vic107": 107, "vic105-30bpp": 105, "vic95-36bpp": 0}.items():
            packets = iterations(json.loads(kept("drm-all.out")))[name]["capture"]["packets"]
            self.assertEqual([bytes.fromhex(one["body"])[4] for one in packets if one["header"][:2] == "82"], [vic])

    def test_a_wrong_vic_fails(self):
        self.judged("drm-wrong-vic", 1, {"vic97": "-PFPP-"}, "VIC 4")

    def test_a_driver_that_cannot_do_it_is_real_trouble(self):
        self.judged("drm-slow", 3, {"vic97": "EEEEEE", "vic95-36bpp": "EEEEEE"}, "fell back to 30 bpp")
        self.ended("drm-slow", 3, "does not list 3840x2160p60")
        self.judged("drm-no-helper", 3, {"st2084-off": "E"}, "does not use the kernel's HDMI state helper")

    def test_what_is_missing_is_named(self):
        self.ended("no-debugfs", 3, "mount -t debugfs")
        self.ended("drm-not-root", 3, "only root")

    def test_the_connector_is_put_back(self):
        self.assertEqual(port("drm-after"), port("drm-before"))
        self.assertEqual(port("draft-after"), port("drm-before"))
        self.assertTrue(port("console")["console"])
        self.ended("drm-interrupted", 3, "interrupted")
        self.assertEqual(port("drm-after-interrupt"), port("console"))

    def test_the_next_run_clears_what_a_killed_one_left(self):
        self.assertNotEqual(port("drm-after-kill")["override"], port("console")["override"])
        for key in "override", "force", "settings", "hdr", "console":
            self.assertEqual(port("drm-after-next")[key], port("console")[key])

    def test_a_draft_follows_the_drivers_limits(self):
        draft, slow = json.loads(kept("draft.out")), json.loads(kept("draft-slow.out"))
        self.assertEqual(draft["Source_2160p_Video_Formats_Above_340"], [96, 97, 101, 102, 106, 107])
        self.assertIn({"vic": 95, "bpp": [30, 36]}, draft["Source_2160p_DC_Video_Formats_Above_340"])
        self.assertEqual([draft[f"Source_{key}"] for key in ("HDMI_YCBCR_420", "ITURBT_2020_110", "HDR")], ["N", "Y", "Y"])
        self.assertEqual((slow["Source_Above_340"], slow["Source_2160p_Video_Formats_Above_340"]), ("N", []))
        self.assertIn("GUESSED Source_Above_340", text("draft-slow.out"))
        self.assertEqual(hdmicts("cdf", "check", "--strict", RESULTS / "draft.out").returncode, 0)


class Source(Guest):
    def test_it_holds_the_mode_after_it_returns(self):
        self.ended("source-set", 0)
        self.assertEqual((kept("source-held/avi")[7], kept("source-held/hdr_drm")[4]), (34, 2))
        self.assertIn("output_bpc=10", text("source-held/state"))

    def test_zeros_follow_the_switch_and_then_nothing(self):
        self.ended("source-switch", 0, "the policy of 'hdmicts source'")
        self.assertEqual(kept("source-zeros"), ZEROED_DRM)
        self.assertEqual((kept("source-switched/hdr_drm"), kept("source-switched/avi")), (b"", kept("source-held/avi")))

    def test_piped_variables_and_an_eotf_that_the_edid_lacks(self):
        self.ended("source-piped", 0, "the EDID lacks EOTF 1")
        self.assertEqual((kept("source-held-piped/avi")[7], kept("source-held-piped/hdr_drm")), (6, b""))

    def test_a_held_card_is_left_alone(self):
        self.ended("source-busy", 3, "another program holds /dev/dri/card0")
        self.ended("draft-busy", 0, "guessed Source_HDMI_YCBCR_420: what the attached display does not offer")

    def test_refusals_say_why(self):
        self.ended("source-falls-back", 3, "fell back to 24 bpp")
        self.ended("source-not-offered", 3, "the EDID does not offer VIC 97 in YCbCr 4:2:0")
        self.ended("source-not-root", 3, "the group 'video'")

    def test_the_console_comes_back_however_it_ends(self):
        self.assertTrue(port("source-before")["console"])
        for ending in "stopped", "signalled", "timed-out", "after-fallback":
            with self.subTest(ending):
                self.assertEqual(port(f"source-{ending}"), port("source-before"))


class V4l2(Guest):
    def test_an_unattended_bench(self):
        report = self.judged("v4l2-all", 0, {
            "vic97": "-PPPP-", "vic95-36bpp": "-PPPP-", "bt2020": "-PP-", "bt2020-off": "-",
            "st2084": HDR_PASSES + "-", "st2084-off": "-"}, "samples of a receiver's registers")
        self.replays("v4l2-folder", report)
        stretches = json.loads(kept("v4l2-folder/HF1-53/st2084.packets"))["sampling"]["stretches"]
        self.assertIn(list(ZEROED_DRM), [one.get("hdr_drm", {}).get("bytes") for one in stretches])
        self.assertTrue(port("v4l2-source-after")["console"])

    def test_faults_fail(self):
        self.judged("v4l2-no-zeros", 1, {"st2084": HDR_PASSES + "F"})
        self.judged("v4l2-fresh", 1, {"vic97": "-FPPP-"})

    def test_stale_and_empty_registers_are_not_judged(self):
        self.judged("v4l2-stale", 3, {"vic97": "-E----"}, "may be stale")
        self.judged("v4l2-empty", 3, {"vic97": "-EEEE-"}, "no AVI InfoFrame")

    def test_a_wrong_or_missing_signal_is_real_trouble(self):
        for name, words in {"wrong-format": "it sends 3840x2160p30", "no-signal": "(--link-timeout): no +5 V and no signal",
                            "out-of-range": "beyond the receiver's range", "lost": "the signal was lost"}.items():
            with self.subTest(name):
                self.judged(f"v4l2-{name}", 3, {"vic97": "EEEEEE"}, words)

    def test_the_edid_is_put_back(self):
        self.judged("v4l2-interrupted", 3, {"vic97": "EEEEEE"}, "interrupted")
        for moment, is_back in {"after": True, "during": False, "after-interrupt": True, "after-kill": False,
                                "after-next": True}.items():
            self.assertEqual(kept(f"v4l2-{moment}") == kept("v4l2-before"), is_back, moment)

    def test_refusals_say_why(self):
        self.ended("v4l2-old-kernel", 3, "Linux 6.13")
        self.ended("v4l2-second", 3, "another hdmicts is using video0")
        self.ended("v4l2-which", 3, "there are 2 receivers")

    def test_a_slow_sub_device(self):
        report = self.judged("toshiba", 0, {"vic97": "------", "bt2020": "-PP-", "sdr": HDR_PASSES + "-"}, "165 Mcsc")
        hdmi_block = bytes.fromhex(iterations(report)["sdr"]["edid"]).partition(bytes([0x03, 0x0C, 0x00]))[2]
        self.assertIn(5 * hdmi_block[3], range(75, 166))
        self.assertEqual(kept("toshiba-after"), b"")
        self.judged("toshiba-no-signal", 3, {"sdr": "E" * 16}, "no signal")

    def test_devices_and_plan_say_what_each_can_judge(self):
        listed = {one["device"]: one for one in json.loads(kept("devices.out"))["sampling_devices"]}
        self.assertEqual(sorted(listed), ["drm:card0-HDMI-A-1", "v4l2:/dev/v4l-subdev0", "v4l2:/dev/video0"])
        self.assertEqual(listed["v4l2:/dev/video0"]["infoframes"], ["avi"])
        self.ended("devices-text", 0, "HF1-53's HDR metadata, up to 165 Mcsc")
        plan = iterations(json.loads(kept("plan-avi-only.out")))
        self.assertEqual([len(plan[name]["unobservable_steps"]) for name in ("vic97", "st2084")], [2, 16])


if __name__ == "__main__":
    unittest.main()
