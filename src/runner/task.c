#include "runner/operator.h"

void dut_task_describe(const struct dut_task *task, struct text *out) {
    char format[FORMAT_NAME_SIZE];
    if (task->action == ACTION_SWITCH_TO_SDR)
        text_puts(out,
                  "Switch to SDR content that needs no HDR metadata, in the same video format if possible");
    else
        text_printf(out, "Output %s; content: %s",
                    task->request.mode.vic ? mode_name(&task->request.mode, format) : "any video format",
                    content_name(task->request.content));
}
