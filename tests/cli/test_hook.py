"""--dut-cmd, and stopping a run with a signal."""
import json
import os
import signal
import unittest

from harness import Case, hdmicts
from runs import (ONE_QUICK, QUICK, WITH_SWITCH, command, is_running, iterations, read_pid, run, start, verdicts,
                  wait_until)


class Hook(Case):
    def test_the_task_is_in_the_environment(self):
        hook = 'env | grep ^HDMICTS_ > env; cp "$HDMICTS_EDID" edid; echo "$INHERITED" > inherited'
        _, report = run("--test", "HF1-34", "--iter", "vic97-30bpp", "--dut-cmd", hook, cwd=self.folder,
                        env={**os.environ, "HDMICTS_VIC": "stale", "INHERITED": "kept"})
        seen = dict(line[len("HDMICTS_"):].split("=", 1) for line in (self.folder / "env").read_text().splitlines())
        self.assertIn("3840x2160p60", seen.pop("DESCRIPTION"))
        self.assertEqual(seen.pop("EDID_HEX"), (self.folder / "edid").read_bytes().hex())
        self.assertTrue(seen.pop("PID").isdigit())
        del seen["EDID"]
        self.assertEqual(seen, {"TEST": "HF1-34", "ITER": "vic97-30bpp", "ACTION": "output", "ATTEMPT": "1",
                                "VIC": "97", "WIDTH": "3840", "HEIGHT": "2160", "REFRESH": "60", "BPP": "30",
                                "ENCODING": "ycbcr420", "3D": "2d", "CONTENT": "sdr"})
        self.assertEqual((self.folder / "edid").read_bytes().hex(), iterations(report)["vic97-30bpp"]["edid"])
        self.assertEqual((self.folder / "inherited").read_text(), "kept\n")

    def test_the_format_suggested_for_bt2020_can_carry_it(self):
        hook = 'echo "$HDMICTS_VIC $HDMICTS_BPP $HDMICTS_ENCODING"'
        self.assertEqual(hdmicts(*command("--iter", "bt2020-cycc", "--dut-cmd", hook)).err, "0 36 ycbcr444\n")

    def test_both_actions_and_their_output_stays_out_of_the_json(self):
        hook = 'cat; echo "hook $HDMICTS_ACTION $HDMICTS_VIC $HDMICTS_CONTENT"'
        done = hdmicts(*command(*WITH_SWITCH, "--dut-cmd", hook, "--format", "json"), stdin=b"not for the hook\n")
        self.assertEqual(json.loads(done.out)["verdict"], "PASS")
        self.assertEqual(done.err.splitlines(), ["hook output 0 hdr-st2084", "hook switch-to-sdr 0 sdr"])

    def test_a_failure_is_an_error_for_that_iteration_only(self):
        for hook, words in [("exit 7", "status 7"), ("no-such-command", "not found"), ("kill -PIPE $$", "signal 13")]:
            code, report = run(*QUICK, "--dut-cmd", f'[ "$HDMICTS_ITER" != hdr-off ] || {hook}')
            self.assertEqual((code, verdicts(report)), (3, {"hdr-off": "ERROR", "st2084-off": "PASS"}))
            self.assertIn(words, iterations(report)["hdr-off"]["reason"])

    def test_a_failed_switch_is_an_error(self):
        code, report = run(*WITH_SWITCH, "--dut-cmd", '[ "$HDMICTS_ACTION" = output ]')
        self.assertEqual(code, 3)
        self.assertIn("'switch-to-sdr' exited with status 1", iterations(report)["st2084"]["reason"])

    def test_the_timeout_ends_the_whole_process_group(self):
        hook = "trap '' TERM; sleep 600 & echo $! > pid; wait"
        code, report = run(*ONE_QUICK, "--dut-cmd", hook, "--dut-timeout", 1, cwd=self.folder)
        self.assertEqual(code, 3)
        self.assertIn("timed out after 1 s", iterations(report)["hdr-off"]["reason"])
        child = read_pid(self.folder / "pid")
        wait_until(lambda: not is_running(child))

    def test_a_player_that_the_hook_starts_is_left_running(self):
        code, _ = run(*ONE_QUICK, "--dut-cmd", "sleep 600 >/dev/null 2>&1 & echo $! > pid", cwd=self.folder)
        player = read_pid(self.folder / "pid")
        self.assertEqual((code, is_running(player)), (0, True))
        os.kill(player, signal.SIGKILL)

    def test_retries(self):
        hook = '[ "$HDMICTS_ATTEMPT" = 3 ]'
        self.assertEqual([run(*ONE_QUICK, "--dut-cmd", hook, "--retries", n)[0] for n in (0, 1, 2)], [3, 3, 0])

    def test_a_fail_is_not_retried(self):
        code, _ = run(*ONE_QUICK, "--dut-cmd", "echo >> calls", "--retries", 3, device="sim:drm-ignores-edid",
                      cwd=self.folder)
        self.assertEqual((code, (self.folder / "calls").read_text()), (1, "\n"))

    def test_a_signal_ends_the_hook_and_keeps_what_finished(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            out, pid = self.folder / f"out{number}", self.folder / f"pid{number}"
            hook = f'[ "$HDMICTS_ITER" = hdr-off ] || {{ echo $$ > "{pid}"; exec sleep 600; }}'
            with start(*QUICK, "--dut-cmd", hook, "--out", out) as process:
                child = read_pid(pid)
                process.send_signal(number)
                report = json.loads(process.communicate()[0])
            self.assertEqual((process.returncode, verdicts(report)), (3, {"hdr-off": "PASS", "st2084-off": "ERROR"}))
            self.assertEqual(json.loads((out / "results.json").read_text()), report)
            self.assertFalse(is_running(child))


if __name__ == "__main__":
    unittest.main()
