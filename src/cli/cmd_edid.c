/* hdmicts edid: writes the EDID of one iteration, of a template, or of a file in any form. */
#include "iteration_option.h"
#include "save.h"

#include "edid/template.h"

#include <unistd.h>

static bool build_from_template(const char *path, const struct iteration_plan *iteration, struct edid *edid,
                                struct error *error) {
    struct edid_template sink;
    if (!edid_template_load(path, &sink, error))
        return false;
    if (!edid_build_from(&sink, &iteration->edid, edid, error)) {
        error_prefix(error, "%s: ", path);
        return false;
    }
    const struct video_mode *mode = &iteration->request.mode;
    char name[FORMAT_NAME_SIZE];
    if (mode->vic && !edid_template_offers(&sink, mode))
        cli_note("warning: %s does not offer %s, which %s asks the source for", path, mode_name(mode, name),
                 iteration->id);
    return true;
}

static bool build(const struct arguments *arguments, struct edid *edid, struct error *error) {
    const char *template_path = arguments_value(arguments, "template");
    const char *from = arguments_value(arguments, "from");
    bool planned = arguments_has(arguments, "cdf") || arguments_has(arguments, "test") ||
                   arguments_has(arguments, "iter");
    if (from && (planned || template_path))
        return error_set(
            error, "--from takes an EDID as it is, so it goes with no --cdf, --test, --iter or --template");
    if (from)
        return edid_load(from, edid, error);
    bool template_alone = template_path && !planned;
    const struct test *test = NULL;
    struct iteration_plan iteration = {0};
    if (!template_alone && !arguments_iteration(arguments, &test, &iteration, error))
        return false;
    return template_path ? build_from_template(template_path, &iteration, edid, error)
                         : edid_build(&iteration.edid, edid, error);
}

static bool save(const struct arguments *arguments, const struct edid *edid, struct error *error) {
    const char *path = arguments_value(arguments, "output");
    if (path && !arguments_has(arguments, "hex")) {
        if (save_is_stdout(path) && isatty(STDOUT_FILENO))
            return error_set(error, "binary is not written to a terminal; add --hex, or name a file");
        return save_output(path, edid->bytes, edid->size, true, error);
    }
    struct text hex = {0};
    edid_append_hex(edid, &hex);
    bool saved =
        hex.failed ? error_set(error, "out of memory") : save_output(path, hex.data, hex.size, true, error);
    text_free(&hex);
    return saved;
}

static bool spare_inputs(const struct arguments *arguments, struct error *error) {
    const char *output = arguments_value(arguments, "output");
    if (save_would_replace(output, arguments_value(arguments, "cdf")) ||
        save_would_replace(output, arguments_value(arguments, "from")) ||
        save_would_replace(output, arguments_value(arguments, "template")))
        return error_set(error, "%s is an input; choose another name for -o", output);
    return true;
}

static enum exit_code run_edid(const struct arguments *arguments) {
    struct error error;
    struct edid edid;
    if (spare_inputs(arguments, &error) && build(arguments, &edid, &error) && save(arguments, &edid, &error))
        return EXIT_PASS;
    return cli_fail(EXIT_USAGE, &error);
}

const struct command command_edid = {
    .name = "edid",
    .synopsis = "[--cdf FILE --iter ID] [--template FILE] [--from FILE] [OPTION]...",
    .summary = "write the EDID that an iteration offers the source, or convert one",
    .description = "Builds the EDID of one iteration: a template, plus that iteration's own blocks. With "
                   "--template alone, it builds the template as it stands, for 'run --edid'.\n\n"
                   "--from checks and converts an EDID that is binary, hex or base64, in a log, a registry "
                   "export or source code.\n\n"
                   "The EDID goes to the -o file in binary, or else to standard output in hex.",
    .options =
        (const struct cli_option[]){
            {"cdf", "FILE", "the source's Capabilities Declaration Form", 0, false},
            {"test", "ID", "the test that the iteration belongs to", 0, false},
            {"iter", "ID", "the iteration, as 'hdmicts plan --all' lists it", 0, false},
            {"template", "FILE", "start from this template instead of the built-in one", 0, false},
            {"from", "FILE", "take the EDID in this file, in any form; - is standard input", 0, false},
            {"output", "FILE", "write here, replacing the file; - is standard output", 'o', false},
            {"hex", NULL, "write hex text to the -o file too", 0, false},
            {0},
        },
    .examples = (const char *const[]){"hdmicts edid --cdf dut.json --test HF1-18 --iter vic97 -o vic97.bin",
                                      "hdmicts edid --cdf dut.json --iter st2084 | edid-decode --check",
                                      "hdmicts edid --template my-tv.txt -o my-tv.bin",
                                      "hdmicts edid --from Xorg.0.log -o tv.bin", NULL},
    .run = run_edid,
};
