"""A real pseudo-terminal, for typing at the prompts."""
import fcntl
import os
import select
import termios

PROMPT_END = "(q)uit: "


class Terminal:
    def __init__(self, case):
        self.ours, self.theirs = os.openpty()
        case.addCleanup(os.close, self.ours)
        case.addCleanup(os.close, self.theirs)
        # For Popen. As the controlling terminal, it makes Ctrl-C a signal.
        self.attach = {"stdin": self.theirs, "stderr": self.theirs, "start_new_session": True,
                       "preexec_fn": lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0)}

    def read_until(self, words):
        shown = b""
        while not shown.endswith(words.encode()):
            assert select.select([self.ours], [], [], 120)[0], f"{words!r} did not come after {shown!r}"
            shown += os.read(self.ours, 1)
        return shown.decode()

    def answer(self, keys):
        """Waits for a prompt, and returns all that was shown up to it."""
        shown = self.read_until(PROMPT_END)
        os.write(self.ours, keys.encode())
        return shown
