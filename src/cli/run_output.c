#include "run_output.h"

#include "cli.h"
#include "run_exhibits.h"

#include "base/file.h"
#include "evidence/folder.h"

#include <stdio.h>
#include <unistd.h>

static void print_if_text(struct text *text) {
    if (!cli_wants_json())
        cli_print(text);
    text_free(text);
}

static void test_begins(struct run_observer *observer, const struct test_result *test) {
    struct text text = {0};
    report_text_test(test, ((struct run_output *)observer)->style, &text);
    print_if_text(&text);
}

static void attempt_begins(struct run_observer *observer, const struct attempt *attempt) {
    struct run_output *output = (struct run_output *)observer;
    snprintf(output->label, sizeof output->label, "[%zu/%zu] %s %s", output->done + 1, output->total,
             attempt->test->id, attempt->iteration->plan.id);
}

static void will_retry(struct run_observer *observer, const struct attempt *attempt) {
    cli_note("%s: attempt %u gave ERROR, trying again: %s", ((struct run_output *)observer)->label,
             attempt->number, attempt->iteration->reason);
}

static bool iteration_ends(struct run_observer *observer, const struct iteration_result *iteration,
                           bool attempted, struct error *error) {
    struct run_output *output = (struct run_output *)observer;
    bool saved = !attempted || run_output_save(output, error); /* first: what has been shown is safe */
    bool report_is_in_view = !cli_wants_json() && isatty(STDOUT_FILENO) && isatty(STDERR_FILENO);
    if (attempted && output->total > 1 && !report_is_in_view)
        cli_note("%s: %s", output->label, verdict_name(iteration->verdict));
    output->done += attempted;
    struct text text = {0};
    report_text_iteration(iteration, output->style, &text);
    print_if_text(&text);
    return saved;
}

void run_output_init(struct run_output *output, const struct run_result *run, bool verbose) {
    *output = (struct run_output){.observer = {test_begins, attempt_begins, will_retry, iteration_ends},
                                  .run = run,
                                  .style = {.colour = cli_colour(), .verbose = verbose},
                                  .label = "judging the kept evidence"};
}

void run_output_progress(void *output, const char *words) {
    if (*words)
        cli_progress("%s: %s", ((const struct run_output *)output)->label, words);
    else
        cli_progress_clear();
}

void run_output_begin(struct run_output *output) {
    struct text text = {0};
    output->total = runner_pending(output->run);
    report_text_header(output->run, output->style, &text);
    print_if_text(&text);
}

bool run_output_save(const struct run_output *output, struct error *error) {
    static const struct {
        const char *name;
        void (*make)(const struct run_result *run, struct text *out);
    } reports[] = {{RESULTS_JSON_FILE, report_json},
                   {RESULTS_JUNIT_FILE, report_junit},
                   {RESULTS_HTML_FILE, report_html}};
    bool saved = true;
    if (output->folder)
        run_draw_exhibits(output->run, output->folder);
    for (size_t i = 0; output->folder && saved && i < COUNT_OF(reports); i++) {
        struct path path = evidence_folder_path(output->folder, reports[i].name);
        struct text text = {0};
        reports[i].make(output->run, &text);
        saved = text.failed ? error_set(error, "%s: out of memory", path.text)
                            : file_write_atomic(path.text, text.data, text.size, error);
        text_free(&text);
    }
    return saved;
}

void run_output_end(const struct run_output *output) {
    struct text text = {0};
    if (cli_wants_json())
        report_json(output->run, &text);
    else
        report_text_footer(output->run, output->style, &text);
    cli_print(&text);
}

/* In text, the one message says it all, unless there is a FAIL to show. */
void run_output_unstarted(const struct run_output *output) {
    struct text text = {0};
    if (cli_wants_json())
        report_json(output->run, &text);
    else if (output->run->verdict == VERDICT_FAIL)
        report_text(output->run, output->style, &text);
    cli_print(&text);
}
