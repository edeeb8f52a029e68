#include "plan_options.h"

#include "base/file.h"

#include <string.h>

struct selection arguments_selection(const struct arguments *arguments) {
    struct selection selection = {.all = arguments_has(arguments, "all")};
    selection.test_count = arguments_values(arguments, "test", &selection.tests);
    selection.iteration_count = arguments_values(arguments, "iter", &selection.iterations);
    return selection;
}

bool cli_parse_cdf(const char *path, const struct text *bytes, struct cdf *cdf, struct error *error) {
    struct text warnings = {0};
    const char *name = strcmp(path, "-") == 0 ? "standard input" : path;
    bool parsed = cdf_parse(name, text_string(bytes), bytes->size, cdf, &warnings, error);
    cli_note_lines(&warnings);
    return parsed;
}

bool arguments_cdf(const struct arguments *arguments, struct text *bytes, struct cdf *cdf,
                   struct error *error) {
    const char *path = arguments_required(arguments, "cdf", error);
    return path && file_read(path, CDF_MAX_BYTES, bytes, error) && cli_parse_cdf(path, bytes, cdf, error);
}
