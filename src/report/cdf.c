#include "report/cdf.h"

#include "base/encoding.h"
#include "rules/test.h"
#include "json/json.h"

#include <string.h>

enum { NAME_COLUMN = 41 };

static size_t count_required(const struct test_result *test) {
    size_t count = 0;
    for (size_t i = 0; i < test->iteration_count; i++)
        count += !test->iterations[i].plan.optional;
    return count;
}

static void append_text_field(const char *name, const char *value, struct text *out) {
    text_printf(out, "%-*s", NAME_COLUMN, name);
    encoding_append_printable(out, *value ? value : "(not given)");
    text_puts(out, "\n");
}

static void append_list(const struct cdf *cdf, enum cdf_list list, struct text *out) {
    const struct cdf_modes *modes = &cdf->lists[list];
    size_t per_line = list == CDF_FORMATS_3D ? 1 : list == CDF_FORMATS_DEEP ? 2 : CDF_MAX_MODES;
    text_printf(out, "%-*s%s", NAME_COLUMN, cdf_list_name(list), modes->count ? "" : "(none)");
    for (size_t i = 0; i < modes->count; i++) {
        if (i && i % per_line == 0)
            text_printf(out, ",\n%*s", NAME_COLUMN, "");
        else if (i)
            text_puts(out, ", ");
        text_printf(out, "%u", modes->modes[i].vic);
        if (list == CDF_FORMATS_DEEP)
            text_printf(out, " at %u bpp", modes->modes[i].bits_per_pixel);
        if (list == CDF_FORMATS_3D)
            text_printf(out, " %s", structure_id(modes->modes[i].structure));
    }
    text_puts(out, "\n");
}

static void append_test(const struct test_result *test, struct text *out) {
    size_t required = count_required(test);
    if (test->verdict != VERDICT_NONE)
        text_printf(out, "%s  %s: %s\n", test->test->id, verdict_name(test->verdict), test->reason);
    else
        text_printf(out, "%s  %zu required iteration%s, %zu optional\n", test->test->id, required,
                    required == 1 ? "" : "s", test->iteration_count - required);
}

void report_cdf_text(const struct run_result *plan, struct text *out) {
    static const char *const answers[] = {[CDF_ABSENT] = "N (absent)", [CDF_NO] = "N", [CDF_YES] = "Y"};
    const struct cdf *cdf = &plan->cdf;
    append_text_field("Manufacturer", cdf->manufacturer, out);
    append_text_field("Model", cdf->model, out);
    append_text_field("Port", cdf->port, out);
    for (enum cdf_flag flag = 0; flag < CDF_FLAG_COUNT; flag++)
        append_text_field(cdf_flag_name(flag), answers[cdf->flags[flag]], out);
    for (enum cdf_list list = 0; list < CDF_LIST_COUNT; list++)
        append_list(cdf, list, out);
    text_puts(out, "\n");
    for (size_t i = 0; i < plan->test_count; i++)
        append_test(&plan->tests[i], out);
}

static void add_mode(struct json modes, enum cdf_list list, const struct video_mode *mode) {
    if (list != CDF_FORMATS_DEEP && list != CDF_FORMATS_3D) {
        json_count(modes, NULL, mode->vic);
        return;
    }
    struct json entry = json_object(modes, NULL);
    json_count(entry, "vic", mode->vic);
    if (list == CDF_FORMATS_DEEP)
        json_count(json_array(entry, "bpp"), NULL, mode->bits_per_pixel);
    else
        json_string(entry, "structure", structure_id(mode->structure));
}

/* Itself a CDF, in the plainest spelling. */
static void add_cdf(struct json form, const struct cdf *cdf) {
    json_string(form, "Manufacturer", cdf->manufacturer);
    json_string(form, "Model", cdf->model);
    json_string(form, "Port", cdf->port);
    for (enum cdf_flag flag = 0; flag < CDF_FLAG_COUNT; flag++)
        if (cdf->flags[flag] != CDF_ABSENT)
            json_string(form, cdf_flag_name(flag), cdf->flags[flag] == CDF_YES ? "Y" : "N");
    for (enum cdf_list list = 0; list < CDF_LIST_COUNT; list++) {
        struct json modes = json_array(form, cdf_list_name(list));
        for (size_t i = 0; i < cdf->lists[list].count; i++)
            add_mode(modes, list, &cdf->lists[list].modes[i]);
    }
}

static void add_test(struct json entry, const struct test_result *test) {
    json_string(entry, "id", test->test->id);
    if (test->verdict != VERDICT_NONE)
        json_string(entry, "verdict", verdict_name(test->verdict));
    json_string_if_any(entry, "reason", test->reason);
    json_count(entry, "required_iterations", count_required(test));
    json_count(entry, "optional_iterations", test->iteration_count - count_required(test));
}

static void add_lines(struct json array, const char *lines) {
    for (const char *at = lines; *at; at += *at == '\n') {
        struct text line = {0};
        text_append(&line, at, strcspn(at, "\n"));
        json_string(array, NULL, text_string(&line));
        text_free(&line);
        at += strcspn(at, "\n");
    }
}

void report_cdf_json(const struct run_result *plan, const char *warnings, struct text *out) {
    struct json document = json_document(out);
    add_cdf(json_object(document, "cdf"), &plan->cdf);
    struct json tests = json_array(document, "tests");
    for (size_t i = 0; i < plan->test_count; i++)
        add_test(json_object(tests, NULL), &plan->tests[i]);
    add_lines(json_array(document, "warnings"), warnings);
    json_finish(document);
}

void report_file_json(const char *path, struct text *out) {
    struct json document = json_document(out);
    json_string(document, "file", path);
    json_finish(document);
}
