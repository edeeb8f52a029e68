#include "cli.h"

#include "sim/faults.h"

#include <cJSON.h>
#include <string.h>
#include <strings.h>

/* NULL stands for any. */
struct filter {
    const struct sim_fault *fault;
    const char *test, *step;
};

static bool has_word(const char *words, const char *word) {
    for (const char *at = words; at && *at; at += strspn(at, " ")) {
        size_t length = strcspn(at, " ");
        if (length == strlen(word) && strncmp(at, word, length) == 0)
            return true;
        at += length;
    }
    return false;
}

static bool is_wanted(const struct filter *filter, const struct sim_fault *fault) {
    if (filter->fault && filter->fault != fault)
        return false;
    for (size_t i = 0; i < sim_fault_outcome_count(fault); i++) {
        const struct fault_outcome *outcome = &fault->outcomes[i];
        if ((!filter->test || strcasecmp(filter->test, outcome->test) == 0) &&
            (!filter->step || has_word(outcome->steps, filter->step)))
            return true;
    }
    return false;
}

/* The next wanted fault from `*index` on, or NULL. */
static const struct sim_fault *next_fault(const struct filter *filter, size_t *index) {
    const struct sim_fault *fault;
    do
        fault = sim_fault_at((*index)++);
    while (fault && !is_wanted(filter, fault));
    return fault;
}

static void append_fault(struct text *out, const struct sim_fault *fault) {
    text_printf(out, cli_colour() ? "\033[1m%s\033[0m\n" : "%s\n", fault->name);
    text_printf(out, "    %s\n", fault->description);
    if (fault->shipped_in)
        text_printf(out, "    Seen in: %s\n", fault->shipped_in);
    for (size_t i = 0; i < sim_fault_outcome_count(fault); i++) {
        const struct fault_outcome *outcome = &fault->outcomes[i];
        text_printf(out, "    %s %-16s %s", outcome->test, outcome->iteration, outcome->verdict);
        if (outcome->steps)
            text_printf(out, " at %s", outcome->steps);
        if (outcome->finding)
            text_printf(out, ", with finding %s", outcome->finding);
        text_puts(out, "\n");
    }
    text_puts(out, "\n");
}

static void list_as_text(const struct filter *filter, struct text *out) {
    size_t index = 0;
    for (const struct sim_fault *fault; (fault = next_fault(filter, &index)) != NULL;)
        append_fault(out, fault);
    text_printf(out, "Try one with: hdmicts run --cdf FILE --device sim:%s\n",
                filter->fault ? filter->fault->name : "NAME");
}

/* These three are false when memory runs out. */
static bool add_steps(cJSON *object, const char *steps) {
    cJSON *list = cJSON_AddArrayToObject(object, "steps");
    bool ok = list != NULL;
    for (const char *at = steps; ok && at && *at; at += strspn(at, " ")) {
        char step[16] = "";
        size_t length = strcspn(at, " ");
        memcpy(step, at, length < sizeof step ? length : sizeof step - 1);
        ok = cJSON_AddItemToArray(list, cJSON_CreateString(step));
        at += length;
    }
    return ok;
}

static bool add_outcome(cJSON *outcomes, const struct fault_outcome *outcome) {
    cJSON *object = cJSON_CreateObject();
    return cJSON_AddItemToArray(outcomes, object) && cJSON_AddStringToObject(object, "test", outcome->test) &&
           cJSON_AddStringToObject(object, "iteration", outcome->iteration) &&
           cJSON_AddStringToObject(object, "verdict", outcome->verdict) &&
           add_steps(object, outcome->steps) &&
           (!outcome->finding || cJSON_AddStringToObject(object, "finding", outcome->finding));
}

static bool add_fault(cJSON *faults, const struct sim_fault *fault) {
    cJSON *object = cJSON_CreateObject();
    bool ok = cJSON_AddItemToArray(faults, object) && cJSON_AddStringToObject(object, "name", fault->name) &&
              cJSON_AddStringToObject(object, "description", fault->description) &&
              (!fault->shipped_in || cJSON_AddStringToObject(object, "seen_in", fault->shipped_in));
    cJSON *outcomes = ok ? cJSON_AddArrayToObject(object, "outcomes") : NULL;
    ok = outcomes != NULL;
    for (size_t i = 0; ok && i < sim_fault_outcome_count(fault); i++)
        ok = add_outcome(outcomes, &fault->outcomes[i]);
    return ok;
}

static void list_as_json(const struct filter *filter, struct text *out) {
    cJSON *document = cJSON_CreateObject();
    cJSON *faults =
        cJSON_AddNumberToObject(document, "schema", 1) ? cJSON_AddArrayToObject(document, "faults") : NULL;
    bool ok = faults != NULL;
    size_t index = 0;
    for (const struct sim_fault *fault; ok && (fault = next_fault(filter, &index)) != NULL;)
        ok = add_fault(faults, fault);
    char *printed = ok ? cJSON_Print(document) : NULL;
    if (printed)
        text_printf(out, "%s\n", printed);
    else
        out->failed = true;
    cJSON_free(printed);
    cJSON_Delete(document);
}

static enum exit_code list_faults(const struct arguments *arguments) {
    struct error error;
    const char *name = arguments_operand(arguments, 0);
    struct filter filter = {name ? sim_fault_find(name, &error) : NULL, arguments_value(arguments, "test"),
                            arguments_value(arguments, "step")};
    if (name && !filter.fault)
        return cli_fail(EXIT_USAGE, &error);
    size_t index = 0;
    if (!next_fault(&filter, &index)) {
        error_format(&error, "no fault matches. Tests are written like HF1-18, and steps like 4.5.1");
        return cli_fail(EXIT_USAGE, &error);
    }
    struct text out = {0};
    if (cli_wants_json())
        list_as_json(&filter, &out);
    else
        list_as_text(&filter, &out);
    cli_print(&out);
    return EXIT_PASS;
}

static const struct cli_option options[] = {
    {"test", "ID", "only the faults that show in this test", 0, false},
    {"step", "NUMBER", "only the faults that fail this step", 0, false},
    CLI_OPTION_FORMAT,
    {0},
};

static const char *const examples[] = {
    "hdmicts faults",
    "hdmicts faults --test HF1-53 --step 5.9",
    "hdmicts faults hdr-exit-short --format json",
    NULL,
};

const struct command command_faults = {
    .name = "faults",
    .synopsis = "[NAME] [--test ID] [--step NUMBER]",
    .summary = "list the ways in which the virtual source can misbehave",
    .description =
        "Lists the faults that --device sim:NAME takes. Each comes with some iterations that show it, "
        "and the verdict, failed steps and finding to expect there.\n\n"
        "Impairments of the bench may follow the name or stand alone, with commas between: bursts=CHARACTERS "
        "apart, bits=1 to 10, "
        "seed=N, slow-start=FIELDS, and dark, mute, hdcp, cut, unlock or hole with a range of fields, as in "
        "sim:dvi,cut=3-5.",
    .options = options,
    .examples = examples,
    .max_operands = 1,
    .run = list_faults,
};
