"""--out, --resume and --device replay."""
import json
import os
import resource
import shutil
import signal
import subprocess
import unittest

from harness import BINARY, FULL_CDF, Case, hdmicts
from runs import ONE_QUICK, QUICK, WITH_SWITCH, command, iterations, read_pid, run, start, verdicts

BOTH_PASS = {"hdr-off": "PASS", "st2084-off": "PASS"}


class FolderCase(Case):
    def setUp(self):
        super().setUp()
        self.out = self.folder / "résultats 1/run"

    def saved(self):
        return json.loads((self.out / "results.json").read_text())

    def contents(self):
        return {str(path.relative_to(self.out)): path.read_bytes() for path in self.out.rglob("*") if path.is_file()}

    def replay(self, *options, **more):
        return run(*options, device=f"replay:{self.out}", **more)

    def resume(self, *options, **more):
        """Also returns the iterations that were run."""
        log = self.write("log", "")
        hook = f'[ "$HDMICTS_ACTION" != output ] || echo "$HDMICTS_ITER" >> "{log}"'
        code, report = run(*options, "--out", self.out, "--resume", "--dut-cmd", hook, **more)
        return code, report, log.read_text().split()

    def assert_refused(self, words, *options, **more):
        before = self.contents()
        code, document = run(*options, "--out", self.out, **more)
        self.assertEqual(code, 2)
        self.assertIn(words, document["error"])
        self.assertEqual(self.contents(), before)

    def edid(self, iteration):
        path = self.folder / f"{iteration}.bin"
        hdmicts("edid", "--cdf", FULL_CDF, "--test", "HF1-53", "--iter", iteration, "-o", path)
        return path


class Keeping(FolderCase):
    def test_what_is_kept(self):
        _, report = run(*ONE_QUICK, "--out", self.out)
        files = self.contents()
        self.assertEqual(set(files), {"manifest.json", "cdf.json", "results.json", "junit.xml", "report.html",
                                      "HF1-53/hdr-off.json", "HF1-53/hdr-off.edid", "HF1-53/hdr-off.hcap"})
        self.assertEqual(files["cdf.json"], FULL_CDF.read_bytes())
        self.assertEqual(files["HF1-53/hdr-off.edid"], self.edid("hdr-off").read_bytes())
        self.assertEqual(self.saved(), report)

    def test_results_are_replaced_only_when_asked(self):
        run(*QUICK, "--out", self.out)
        (self.out / "HF1-53/notes.txt").write_text("mine")
        self.assert_refused("--overwrite", *ONE_QUICK)
        self.assertEqual(run(*ONE_QUICK, "--out", self.out, "--overwrite")[0], 0)
        self.assertNotIn("HF1-53/st2084-off.hcap", self.contents())
        self.assertEqual(self.contents()["HF1-53/notes.txt"], b"mine")

    def test_someone_elses_report_is_not_written_over(self):
        self.out.mkdir(parents=True)
        (self.out / "junit.xml").write_text("mine")
        self.assert_refused("junit.xml", *ONE_QUICK)
        self.assert_refused("manifest.json", *ONE_QUICK, "--resume")

    def test_a_file_is_no_folder(self):
        code, document = run(*ONE_QUICK, "--out", self.write("file", "mine"))
        self.assertEqual(code, 2)
        self.assertIn("Not a directory", document["error"])


class Resuming(FolderCase):
    def test_the_folder_is_locked_and_survives_kill_9(self):
        pid = self.folder / "pid"
        hook = f'[ "$HDMICTS_ACTION" = output ] || {{ echo $$ > "{pid}"; exec sleep 600; }}'
        _, first = run(*ONE_QUICK, "--out", self.out)
        with start(*QUICK, *WITH_SWITCH, "--dut-cmd", hook, "--out", self.out, "--resume") as process:
            self.addCleanup(os.kill, read_pid(pid), signal.SIGKILL)
            self.assert_refused("in use", *QUICK, "--resume")
            self.assert_refused("in use", *QUICK, "--overwrite")
            process.kill()
        self.assertEqual(verdicts(self.saved()), {"st2084": "ERROR", "hdr-off": "PASS", "st2084-off": "ERROR"})
        self.assertIn("never finished", iterations(self.replay(*WITH_SWITCH)[1])["st2084"]["reason"])
        code, report, ran = self.resume(*QUICK, *WITH_SWITCH)
        self.assertEqual((code, ran), (0, ["st2084", "st2084-off"]))
        self.assertEqual(iterations(report)["hdr-off"], iterations(first)["hdr-off"])
        self.assertEqual(self.saved(), report)

    def test_a_fail_stands_and_stays_in_the_reports_of_a_narrower_resume(self):
        run(*QUICK, "--out", self.out, "--dut-cmd", '[ "$HDMICTS_ITER" = hdr-off ]', device="sim:drm-ignores-edid")
        for options, expected in [(["--iter", "st2084-off"], ["st2084-off"]), (QUICK, [])]:
            code, _, ran = self.resume(*options)
            self.assertEqual((code, ran), (1, expected))
            self.assertEqual(verdicts(self.saved()), {"hdr-off": "FAIL", "st2084-off": "PASS"})
        self.assertEqual(self.saved()["device"], "sim:drm-ignores-edid, sim")

    def test_a_finished_folder_needs_no_device_and_results_json_is_not_trusted(self):
        run(*ONE_QUICK, "--out", self.out, device="sim:drm-ignores-edid")
        results = self.out / "results.json"
        results.write_text(results.read_text().replace("FAIL", "PASS"))
        code, report, _ = self.resume(*ONE_QUICK, device="ftdi:NO-SUCH-SERIAL")
        self.assertEqual((code, report["simulated"], self.saved()["verdict"]), (1, True, "FAIL"))

    def test_a_changed_cdf_is_refused_but_one_saved_again_is_not(self):
        fields = {"Source_HDR_Traditional_HDR": "Y", "Firmware": "1.0"}
        run(*ONE_QUICK, "--out", self.out, cdf=self.write("dut.json", json.dumps(fields)))
        for change in ({"Firmware": "1.1"}, {"Model": "other"}):
            changed = self.write("changed.json", json.dumps({**fields, **change}))
            self.assert_refused("CDF has changed", *ONE_QUICK, "--resume", cdf=changed)
        resaved = self.write("resaved.json", json.dumps(fields, indent=3, sort_keys=True).encode("utf-16"))
        self.assertEqual(self.resume(*ONE_QUICK, cdf=resaved)[0], 0)
        shutil.copy(changed, self.out / "cdf.json")
        self.assert_refused("has changed", *ONE_QUICK, "--resume", cdf=changed)

    def test_a_changed_edid_or_origin_is_refused(self):
        edid = ("--edid", self.edid("hdr-off"))
        run(*ONE_QUICK, "--out", self.out, *edid)
        self.assert_refused("needs it again", *QUICK, "--resume")
        self.assert_refused("differs", *QUICK, "--resume", "--edid", self.edid("hdr"))
        self.assert_refused("cannot mix", *QUICK, "--resume", *edid, device="ftdi:NO-SUCH-SERIAL")
        self.assertEqual(self.resume(*QUICK, *edid, "--edid", f"st2084-off={self.edid('st2084-off')}")[::2], (0, ["st2084-off"]))
        run(*ONE_QUICK, "--out", self.out, "--overwrite")
        self.assert_refused("without --edid", *QUICK, "--resume", *edid)


class FullDisk(FolderCase):
    def test_a_file_size_limit_at_any_point(self):
        run(*QUICK, "--out", self.out)
        for size in sorted({0, *(len(data) - 100 for data in self.contents().values())}):
            with self.subTest(size):
                shutil.rmtree(self.out, ignore_errors=True)
                done = hdmicts(*command(*QUICK, "--out", self.out, "--format", "json"),
                               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
                self.assertEqual(done.returncode, 3)
                self.assertIn("File too large", done.err)
                self.assertIn("tests", json.loads(done.out))
                for name, data in self.contents().items():
                    self.assertFalse(name.endswith(".tmp"))
                    if name.endswith(".json"):
                        json.loads(data)
                code, report, _ = self.resume(*QUICK)
                self.assertEqual((code, verdicts(report)), (0, BOTH_PASS))

    def test_no_space_for_a_capture(self):
        hook = f'[ "$HDMICTS_ITER" = hdr-off ] || ln -s /dev/full "{self.out}/HF1-53/st2084-off.hcap"'
        code, report = run(*QUICK, "--out", self.out, "--dut-cmd", hook)
        self.assertEqual((code, verdicts(report)), (3, {"hdr-off": "PASS", "st2084-off": "ERROR"}))
        self.assertIn("No space left on device", iterations(report)["st2084-off"]["reason"])
        self.assertEqual(self.resume(*QUICK)[::2], (0, ["st2084-off"]))

    def test_a_file_system_that_really_fills(self):
        disk = self.folder / "disk"
        disk.mkdir()
        private_disk = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
        mount = "mount -t tmpfs -o size=1m none disk"
        if not shutil.which("unshare") or subprocess.run([*private_disk, mount], cwd=self.folder,
                                                         capture_output=True).returncode:
            self.skipTest("a small file system cannot be mounted here")
        fill = '[ "$HDMICTS_ITER" = hdr-off ] || cat /dev/zero > disk/filler || true'
        script = f"""{mount}; "$@" --dut-cmd '{fill}' > first; rm disk/filler; "$@" --resume > second"""
        arguments = command(*QUICK, "--out", "disk/out", "--format", "json")
        done = subprocess.run([*private_disk, script, "sh", BINARY, *map(str, arguments)], cwd=self.folder,
                              capture_output=True)
        first, second = (json.loads((self.folder / name).read_text()) for name in ("first", "second"))
        self.assertIn("No space left on device", iterations(first)["st2084-off"]["reason"])
        self.assertIn(b"with 1 left to run", done.stderr)
        self.assertEqual(verdicts(second), BOTH_PASS)


class Replaying(FolderCase):
    def test_the_same_tree_comes_back(self):
        for device, options, code in [
            ("sim:hdr-exit-short", [], 1),
            ("sim:hdr-exit-drops-link", [], 0),
            ("sim:hdr-never-exits", ["--switch-timeout", 0.2], 3),
            ("sim:drm-zeroed-for-sdr", [], 0),
            ("sim", ["--dut-cmd", "exit 7"], 3),
            ("sim", ["--dut-cmd", '[ "$HDMICTS_ACTION" = output ]'], 3),
            ("sim", ["--edid", self.edid("hdr")], 0),
        ]:
            with self.subTest(device=device, options=options):
                live_code, live = run("--iter", "sdr", "--out", self.out, "--overwrite", *options, device=device)
                replay_code, again = self.replay(cdf=None)
                self.assertEqual((live_code, replay_code), (code, code))
                for key in ("tests", "simulated", "custom_edid", "notices"):
                    self.assertEqual(again.get(key), live.get(key))

    def test_damaged_evidence_spoils_only_its_own_iteration(self):
        def flip(path):
            data = bytearray(path.read_bytes())
            data[len(data) // 2] ^= 1
            path.write_bytes(data)

        def swap(path):
            shutil.copy(path.with_name("st2084-off" + path.suffix), path)

        run("--iter", "st2084-off", "--fields", 4, "--out", self.out)  # or the two captures would be equal
        self.resume(*QUICK)
        for suffix, damage, words in [
            (".hcap", os.remove, "missing"),
            (".hcap", lambda path: os.truncate(path, path.stat().st_size - 1), "truncated"),
            (".hcap", flip, "corrupt"),
            (".hcap", swap, "replaced"),
            (".edid", flip, "corrupt"),
            (".json", os.remove, "missing"),
            (".json", lambda path: os.truncate(path, 40), "corrupt"),
            (".json", swap, "another iteration"),
        ]:
            with self.subTest(suffix=suffix, words=words):
                damage(self.out / f"HF1-53/hdr-off{suffix}")
                code, report = self.replay(*QUICK)
                self.assertEqual((code, verdicts(report)), (3, {"hdr-off": "ERROR", "st2084-off": "PASS"}))
                self.assertIn(words, iterations(report)["hdr-off"]["reason"])
                self.assertEqual(self.resume(*QUICK)[::2], (0, ["hdr-off"]))

    def test_what_was_never_run_cannot_pass(self):
        run(*ONE_QUICK, "--out", self.out)
        code, report = self.replay(*QUICK)
        self.assertEqual((code, verdicts(report)), (3, {"hdr-off": "PASS", "st2084-off": "ERROR"}))

    def test_a_replay_can_be_kept_but_not_over_itself(self):
        _, live = run(*QUICK, "--out", self.out)
        self.assert_refused("being replayed", *QUICK, "--overwrite", device=f"replay:{self.out}/")
        self.replay(*QUICK, "--out", self.folder / "copy")
        self.assertEqual(run(*QUICK, device=f"replay:{self.folder}/copy")[1]["tests"], live["tests"])

    def test_a_folder_of_another_kind_or_version_is_refused(self):
        run(*ONE_QUICK, "--out", self.out)
        manifest = self.out / "manifest.json"
        manifest.write_text(json.dumps({**json.loads(manifest.read_text()), "version": 2}))
        self.assertIn("version 2", self.replay()[1]["error"])
        manifest.unlink()
        self.assertIn("no manifest.json", self.replay()[1]["error"])


if __name__ == "__main__":
    unittest.main()
