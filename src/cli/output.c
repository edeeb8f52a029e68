/* Standard output carries the result and nothing else; messages go to standard error. */
#include "frame.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "report/report.h"

#include <cJSON.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct {
    bool json;
    bool printed;
    bool failed;
} output;

void output_set_json(bool json) {
    output.json = json;
}

bool cli_wants_json(void) {
    return output.json;
}

bool cli_colour(void) {
    const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(no_colour && *no_colour) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}

void cli_print(struct text *text) {
    cli_progress_clear();
    if (text->failed)
        errno = ENOMEM;
    if (!output.failed && (text->failed || !file_write_all(STDOUT_FILENO, text_string(text), text->size))) {
        cli_note("cannot write to standard output: %s", strerror(errno));
        output.failed = true;
        interrupt_request();
    }
    output.printed |= text->size > 0;
    text_free(text);
}

void cli_note(const char *format, ...) {
    char *message;
    va_list arguments;
    va_start(arguments, format);
    int size = vasprintf(&message, format, arguments);
    va_end(arguments);
    if (size < 0)
        return;
    struct text line = {0};
    text_puts(&line, "hdmicts: ");
    encoding_append_printable(&line, message);
    text_puts(&line, "\n");
    cli_progress_clear();
    fputs(text_string(&line), stderr);
    text_free(&line);
    free(message);
}

void cli_note_lines(struct text *lines) {
    for (const char *line = text_string(lines); *line; line += *line == '\n') {
        size_t size = strcspn(line, "\n");
        cli_note("%.*s", (int)size, line);
        line += size;
    }
    text_free(lines);
}

void output_print_json_string(const char *key, const char *value) {
    cJSON *document = cJSON_CreateObject();
    cJSON_AddNumberToObject(document, "schema", 1);
    cJSON_AddStringToObject(document, key, value);
    char *json = cJSON_PrintUnformatted(document);
    struct text text = {.failed = !json};
    text_printf(&text, "%s\n", json ? json : "");
    cli_print(&text);
    cJSON_free(json);
    cJSON_Delete(document);
}

enum exit_code cli_fail(enum exit_code code, const struct error *error) {
    if (!output.failed)
        cli_note("%s", error->message);
    if (output.json && !output.printed) {
        struct text document = {0};
        report_error_json(error->message, &document);
        cli_print(&document);
    }
    return code;
}

enum exit_code output_finish(enum exit_code code) {
    cli_progress_clear();
    return output.failed ? EXIT_USAGE : code;
}
