/* --dut-cmd: a shell command in the operator's place. */
#include "hook_environment.h"

#include "base/clock.h"
#include "base/file.h"
#include "runner/live.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POLL_STEP_MS = 2, GRACE_MS = 1000, SHELL_NOT_FOUND = 127 };

struct hook {
    struct dut_operator dut;
    const char *command;
    double timeout;
    pid_t child; /* it leads a process group; 0 when there is none */
    double deadline;
    enum dut_action action;
    int edid_file;
};

/* The EDID is a file in memory, which needs no disk and cannot be left behind. */
static bool publish_edid(struct hook *hook, const struct edid *edid, char *path, size_t size) {
    if (hook->edid_file >= 0)
        close(hook->edid_file);
    hook->edid_file = memfd_create("edid", MFD_CLOEXEC);
    snprintf(path, size, "/proc/%ld/fd/%d", (long)getpid(), hook->edid_file);
    return hook->edid_file >= 0 && file_write_all(hook->edid_file, edid->bytes, edid->size);
}

/* Returns 0 or an errno value. The hook's output goes to standard error, to keep the report clean. */
static int spawn(struct hook *hook, char **environment) {
    sigset_t ignored_here;
    sigemptyset(&ignored_here);
    sigaddset(&ignored_here, SIGPIPE);
    sigaddset(&ignored_here, SIGXFSZ);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &ignored_here);
    /* A session of its own, so that a program that wants a password fails instead of being stopped. */
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int cause = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (!cause)
        cause = posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    char *arguments[] = {"sh", "-c", "--", (char *)hook->command, NULL};
    if (!cause)
        cause = posix_spawn(&hook->child, "/bin/sh", &actions, &attributes, arguments, environment);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return cause;
}

static enum answer ask(struct dut_operator *dut, const struct dut_task *task, struct error *error) {
    struct hook *hook = (struct hook *)dut;
    char edid_path[64];
    char **environment = NULL;
    if (publish_edid(hook, task->edid, edid_path, sizeof edid_path))
        environment = hook_environment(task, edid_path);
    int cause = environment ? spawn(hook, environment) : errno;
    free(environment);
    if (cause) {
        hook->child = 0;
        error_format(error, "cannot start the --dut-cmd hook: %s", strerror(cause));
        return ANSWER_FAILED;
    }
    hook->action = task->action;
    hook->deadline = clock_seconds() + hook->timeout;
    return ANSWER_PENDING;
}

/* Leaves the child unreaped, so that its process group's id cannot pass to a stranger meanwhile. */
static bool ends_within(const struct hook *hook, uint32_t wait_ms) {
    for (uint32_t waited = 0;; waited += POLL_STEP_MS) {
        siginfo_t info = {0};
        if (waitid(P_PID, (id_t)hook->child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid)
            return true;
        if (waited >= wait_ms)
            return false;
        clock_sleep_ms(POLL_STEP_MS);
    }
}

/* The wait status, or -1. */
static int reap(struct hook *hook) {
    int status = -1;
    while (waitpid(hook->child, &status, 0) < 0 && errno == EINTR)
        continue;
    hook->child = 0;
    return status;
}

static void withdraw(struct dut_operator *dut) {
    struct hook *hook = (struct hook *)dut;
    if (!hook->child)
        return;
    kill(-hook->child, SIGTERM);
    ends_within(hook, GRACE_MS);
    kill(-hook->child, SIGKILL);
    reap(hook);
}

static enum answer conclude(struct hook *hook, struct error *error) {
    int status = reap(hook);
    if (status == 0)
        return ANSWER_DONE;
    if (status < 0)
        error_format(error, "ended, but its exit status was lost");
    else if (WIFSIGNALED(status))
        error_format(error, "was killed by signal %d (%s)", WTERMSIG(status), strsignal(WTERMSIG(status)));
    else
        error_format(error, "exited with status %d%s", WEXITSTATUS(status),
                     WEXITSTATUS(status) == SHELL_NOT_FOUND ? " (command not found)" : "");
    error_prefix(error, "the --dut-cmd hook for '%s' ", action_id(hook->action));
    return ANSWER_FAILED;
}

static enum answer poll_hook(struct dut_operator *dut, uint32_t wait_ms, struct error *error) {
    struct hook *hook = (struct hook *)dut;
    if (ends_within(hook, wait_ms))
        return conclude(hook, error);
    if (clock_seconds() < hook->deadline)
        return ANSWER_PENDING;
    withdraw(dut);
    error_format(error,
                 "the --dut-cmd hook for '%s' timed out after %g s and was ended; --dut-timeout allows more",
                 action_id(hook->action), hook->timeout);
    return ANSWER_FAILED;
}

static void close_hook(struct dut_operator *dut) {
    struct hook *hook = (struct hook *)dut;
    withdraw(dut);
    if (hook->edid_file >= 0)
        close(hook->edid_file);
    free(hook);
}

struct dut_operator *hook_operator_new(const char *command, double timeout_seconds) {
    struct hook *hook = malloc(sizeof *hook);
    if (!hook)
        return NULL;
    *hook = (struct hook){.dut = {.ask = ask, .poll = poll_hook, .withdraw = withdraw, .close = close_hook},
                          .command = command,
                          .timeout = timeout_seconds,
                          .edid_file = -1};
    return &hook->dut;
}
