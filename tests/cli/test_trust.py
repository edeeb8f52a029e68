"""What a verdict rests on besides the stream: the EDID, the rate, and the folder that kept it."""
import json
import shutil
import unittest

from harness import FULL_CDF, PROJECT, Case, hdmicts
from runs import ONE_QUICK, QUICK, WITH_SWITCH, command, iterations, run, verdicts


class UsersEdid(Case):
    def edid(self, iteration, name=None):
        path = self.folder / (name or f"{iteration}.bin")
        self.assertEqual(hdmicts("edid", "--cdf", FULL_CDF, "--iter", iteration, "-o", path).returncode, 0)
        return path

    def test_one_that_does_not_put_the_question_is_error_before_anyone_is_asked(self):
        log = self.folder / "asked"
        for iteration, other, cause in [
            ("hdr-off", "hdr", "offers EOTF 1"),
            ("st2084-off", "st2084", "offers EOTF 2"),
            ("st2084-off", "sdr", "lacks EOTF 1"),
            ("st2084", "hdr", "lacks EOTF 2"),
            ("st2084", "vic97", "lacks an HDR Static Metadata block"),
            ("bt2020", "bt2020-cycc", "lacks this kind of BT.2020"),
            ("bt2020-cycc", "bt2020", "lacks this kind of BT.2020"),
            ("bt2020-off", "bt2020-cycc", "offers extended colorimetry"),
            ("bt2020-off", "vic97", "lacks a Colorimetry Data Block"),
            ("vic97", "vic96-30bpp", "lacks 3840x2160p60"),
            ("vic96-36bpp", "vic96-30bpp", "lacks 3840x2160p50"),
            ("vic95-3d-fp", "vic97", "lacks 3840x2160p30"),
        ]:
            with self.subTest(iteration=iteration, other=other):
                code, report = run("--iter", iteration, "--edid", self.edid(other), "--dut-cmd", f"touch {log}")
                self.assertEqual(code, 3)
                self.assertIn(cause, iterations(report)[iteration]["reason"])
                self.assertFalse(log.exists())

    def test_one_may_offer_more(self):
        edid = self.edid("hdr")
        code, report = run("--iter", "sdr", "--edid", edid)
        result = iterations(report)["sdr"]
        self.assertEqual((code, report["custom_edid"]), (0, str(edid)))
        self.assertEqual((result["custom_edid"], result["edid"]), (True, edid.read_bytes().hex()))

    def test_one_iteration_can_have_its_own(self):
        own = self.edid("st2084", "a=b.bin")
        code, report = run(*QUICK, "--edid", f"HDR-off={own}")
        self.assertEqual((code, [result["custom_edid"] for result in iterations(report).values()]), (0, [True, False]))
        self.assertIn("in hdr-off.", {notice["id"]: notice["message"] for notice in report["notices"]}["custom-edid"])
        for order in (1, -1):
            options = [("--edid", f"st2084-off={self.edid('hdr')}"), ("--edid", own.name)][::order]
            self.assertEqual(run(*QUICK, *options[0], *options[1], cwd=self.folder)[0], 0)

    def test_a_mistyped_or_repeated_iteration_is_refused(self):
        edid = self.edid("st2084")
        for options, cause in [((f"hdr-of={edid}",), "no iteration"), ((f"hdr-off={edid}",) * 2, "twice"), ((edid,) * 2, "twice")]:
            done = hdmicts(*command(*QUICK, *(word for option in options for word in ("--edid", option))))
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.err)


class KeptEvidence(Case):
    def keep(self, name, *options, **more):
        run(*options, "--out", self.folder / name, **more)
        return self.folder / name

    def replay(self, folder, *options, cdf=None):
        return run(*options, device=f"replay:{folder}", cdf=cdf)

    def released(self):
        return shutil.copytree(PROJECT / "tests/fixtures/results-folder-1", self.folder / "released")

    def test_another_runs_files_are_no_evidence(self):
        folders = [self.keep("bad", *ONE_QUICK, device="sim:drm-ignores-edid"), self.keep("good", *ONE_QUICK), self.released()]
        for source, target in [(1, 0), (2, 0), (1, 2)]:
            with self.subTest(source=source, target=target):
                mixed = shutil.copytree(folders[target], self.folder / f"mixed-{source}-{target}")
                shutil.copytree(folders[source] / "HF1-53", mixed / "HF1-53", dirs_exist_ok=True)
                code, report = self.replay(mixed)
                self.assertEqual(code, 3)
                self.assertIn("another run", iterations(report)["hdr-off"]["reason"])

    def test_a_folder_of_the_first_release_replays_and_resumes(self):
        folder = self.released()
        self.assertEqual(verdicts(self.replay(folder)[1]), {"hdr-off": "PASS"})
        self.assertEqual(run(*QUICK, "--out", folder, "--resume", cdf=folder / "cdf.json")[0], 0)
        self.assertEqual(verdicts(self.replay(folder)[1]), {"hdr-off": "PASS", "st2084-off": "PASS"})

    def test_a_replay_under_another_cdf_says_so_for_good(self):
        first, second = self.keep("first", *ONE_QUICK), self.folder / "second"
        other = self.write("other.json", json.dumps({"Model": "Other", "Source_HDR_Traditional_HDR": "Y"}))
        self.assertNotIn("OTHER CDF", hdmicts(*command(*ONE_QUICK, device=f"replay:{first}")).out)
        self.assertIn("OTHER CDF", hdmicts(*command(*ONE_QUICK, "--out", second, cdf=other, device=f"replay:{first}")).out)
        for name in ("junit.xml", "report.html"):
            self.assertIn("OTHER CDF", (second / name).read_text())
        self.assertIn("other-cdf", [notice["id"] for notice in self.replay(second)[1]["notices"]])

    def test_a_rate_that_contradicts_the_files_own_counts_no_seconds(self):
        folder = self.keep("short", *WITH_SWITCH, device="sim:hdr-exit-short")
        rate = iterations(self.replay(folder)[1])["st2084"]["capture"]["character_rate_hz"]
        capture = (*WITH_SWITCH, "--capture", folder / "HF1-53/st2084.hcap")
        self.assertEqual(run(*capture, "--rate", round(rate * 1.001), device=None)[0], 1)
        code, report = run(*capture, "--rate", rate // 2, "--out", self.folder / "again", device=None)
        self.assertEqual(code, 3)
        self.assertIn("the file says", iterations(report)["st2084"]["reason"])
        self.assertEqual(self.replay(self.folder / "again")[0], 3)


class LiveRun(Case):
    def test_fifteen_sound_fields_are_judged_and_every_report_counts_them(self):
        done = hdmicts("run", "--cdf", FULL_CDF, *ONE_QUICK, "--device", "sim:mute=2-4", "--out", self.folder)
        line = "20 fields: 15 sound, 3 muted, 2 partial"
        for text in (done.out, (self.folder / "junit.xml").read_text(), (self.folder / "report.html").read_text()):
            self.assertIn(line, text)
        self.assertIn("from field 2: muted", (self.folder / "report.html").read_text())
        fields = iterations(json.loads((self.folder / "results.json").read_text()))["hdr-off"]["capture"]["fields"]
        self.assertEqual((fields["total"], fields["sound"], fields["muted"], fields["dark"]), (20, 15, 3, 0))

    def test_an_unsteady_start_is_waited_out_and_replays_alike(self):
        for impairment in ("slow-start=150", "cut=2-9", "unlock=1", "dark=1-99"):
            with self.subTest(impairment):
                code, live = run(*WITH_SWITCH, "--out", self.folder, "--overwrite", device=f"sim:{impairment}")
                again = run(device=f"replay:{self.folder}", cdf=None)[1]
                self.assertEqual((code, iterations(again)), (0, iterations(live)))

    def test_the_wait_ends_with_the_real_cause(self):
        for impairment, cause, cable in [("mute=0-", "AVMUTE", False), ("dark=0-", "no video", False), ("hdcp=0-", "HDCP", False),
                                         ("dvi", "DVI", False), ("cut=0-", "no signal", True), ("bursts=20", "damaged", True)]:
            with self.subTest(impairment):
                code, report = run(*ONE_QUICK, "--link-timeout", 0.1, device=f"sim:{impairment}")
                reason = iterations(report)["hdr-off"]["reason"]
                self.assertEqual((code, cause in reason, "cable" in reason), (3, True, cable), reason)

    def test_a_wrong_impairment_is_refused(self):
        for setting in ("mute=5-2", "mute=", "bits=11", "bursts=0", "bursts=1x", "noise=1", "dvi,no-signal", "dvi,"):
            self.assertEqual(hdmicts(*command(*ONE_QUICK, device=f"sim:{setting}")).returncode, 2, setting)


if __name__ == "__main__":
    unittest.main()
