/* The variables through which a task reaches the hook. */
#ifndef HDMICTS_RUNNER_HOOK_ENVIRONMENT_H
#define HDMICTS_RUNNER_HOOK_ENVIRONMENT_H

#include "device/operator.h"

const char *action_id(enum dut_action action);

/* The process's environment with the task's variables, in one block to free. NULL when out of memory. */
char **hook_environment(const struct dut_task *task, const char *edid_path);

#endif
