#include "hook_environment.h"

#include "edid/sink.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* NAME=VALUE strings, each with its NUL. */
struct variables {
    struct text text;
    size_t count;
};

const char *action_id(enum dut_action action) {
    return action == ACTION_OUTPUT ? "output" : "switch-to-sdr";
}

static void end_variable(struct variables *variables) {
    text_append(&variables->text, "", 1);
    variables->count++;
}

static void set_text(struct variables *variables, const char *name, const char *value) {
    text_printf(&variables->text, "HDMICTS_%s=%s", name, value);
    end_variable(variables);
}

static void set_number(struct variables *variables, const char *name, double value) {
    text_printf(&variables->text, "HDMICTS_%s=%.10g", name, value);
    end_variable(variables);
}

static void set_format(struct variables *variables, const struct video_mode *mode) {
    const struct cta_format *format = cta_format(mode->vic);
    set_number(variables, "VIC", mode->vic);
    set_number(variables, "WIDTH", format ? format->timing.h_active : 0);
    set_number(variables, "HEIGHT", format ? format->timing.v_active : 0);
    set_number(variables, "REFRESH", format ? (uint32_t)(cta_field_rate_hz(format) + 0.5) : 0);
    set_number(variables, "BPP", mode->bits_per_pixel);
    set_text(variables, "ENCODING", encoding_id(mode->encoding));
    set_text(variables, "3D", structure_id(mode->structure));
}

/* For an EDID that is trimmed to a slow receiver: the deepest that it allows at 720p60. 4:2:2 has 12 bits. */
static void fit_depth(const struct edid *edid, struct video_mode *mode) {
    const struct video_mode choices[] = {{.vic = 4, .bits_per_pixel = 36, .encoding = mode->encoding},
                                         {.vic = 4, .bits_per_pixel = 30, .encoding = mode->encoding},
                                         {.vic = 4, .bits_per_pixel = 24, .encoding = ENCODING_YCBCR_422}};
    struct sink sink;
    struct error unused;
    if (!edid || !sink_parse(edid, &sink, &unused))
        return;
    for (size_t i = 0; i < sizeof choices / sizeof choices[0]; i++) {
        if (sink_allows(&sink, &choices[i], &unused)) {
            *mode = choices[i];
            mode->vic = 0;
            return;
        }
    }
}

static struct video_mode suggested_mode(const struct dut_task *task) {
    struct video_mode mode = request_suggested_mode(&task->request);
    if (!mode.vic && mode.bits_per_pixel == 36)
        fit_depth(task->edid, &mode);
    return mode;
}

static void set_task(struct variables *variables, const struct dut_task *task, const char *edid_path) {
    set_text(variables, "TEST", task->test_id);
    set_text(variables, "ITER", task->iteration_id);
    set_text(variables, "ACTION", action_id(task->action));
    set_number(variables, "ATTEMPT", task->attempt);
    struct video_mode mode = suggested_mode(task);
    set_format(variables, &mode);
    set_text(variables, "CONTENT",
             content_id(task->action == ACTION_OUTPUT ? task->request.content : CONTENT_SDR));
    set_text(variables, "EDID", edid_path);
    text_puts(&variables->text, "HDMICTS_EDID_HEX=");
    for (size_t i = 0; i < task->edid->size; i++)
        text_printf(&variables->text, "%02x", task->edid->bytes[i]);
    end_variable(variables);
    set_number(variables, "PID", getpid());
    text_puts(&variables->text, "HDMICTS_DESCRIPTION=");
    dut_task_describe(task, &variables->text);
    end_variable(variables);
}

static bool is_set_in(char *const *list, size_t count, const char *variable) {
    for (size_t i = 0; i < count; i++)
        if (strncmp(list[i], variable, strcspn(list[i], "=") + 1) == 0)
            return true;
    return false;
}

char **hook_environment(const struct dut_task *task, const char *edid_path) {
    struct variables own = {0};
    set_task(&own, task, edid_path);
    size_t inherited = 0;
    while (environ[inherited])
        inherited++;
    size_t list_size = (own.count + inherited + 1) * sizeof(char *);
    char **list = own.text.failed ? NULL : calloc(1, list_size + own.text.size);
    if (list) {
        char *next = memcpy((char *)list + list_size, own.text.data, own.text.size);
        size_t count = 0;
        for (; count < own.count; next += strlen(next) + 1)
            list[count++] = next;
        for (size_t i = 0; i < inherited; i++)
            if (!is_set_in(list, own.count, environ[i]))
                list[count++] = environ[i];
    }
    text_free(&own.text);
    return list;
}
