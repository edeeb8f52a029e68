/* hdmicts source: sets a Linux HDMI output as an iteration asks. */
#include "cli.h"
#include "source_holder.h"

#include "base/bits.h"
#include "base/encoding.h"
#include "base/file.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { VARIABLES_MAX_BYTES = 1 << 20, DEFAULT_HOLD = 300, LONGEST_HOLD = 86400 };

/* Each setting comes from its option, or else from its hook variable. */
struct settings {
    const struct arguments *arguments;
    bool piped;
    struct text lines; /* of standard input, each ended with a NUL */
};

struct setting {
    const char *value; /* NULL if it is not given */
    char origin[32];
};

static bool read_lines(struct settings *settings, struct error *error) {
    const char *operand = arguments_operand(settings->arguments, 0);
    settings->piped = operand != NULL;
    if (operand && strcmp(operand, "-") != 0)
        return error_set(error, "the only operand is '-', for variables on standard input, not '%s'",
                         operand);
    struct text bytes = {0};
    bool read = !operand || (file_read("-", VARIABLES_MAX_BYTES, &bytes, error) &&
                             (encoding_to_utf8(text_string(&bytes), bytes.size, &settings->lines, error) ||
                              error_set(error, "standard input: %s", error->message)));
    text_free(&bytes);
    char *lines = settings->lines.data;
    for (size_t i = settings->lines.size; i-- > 0;)
        if (lines[i] == '\n' || (isblank((unsigned char)lines[i]) && !lines[i + 1]))
            lines[i] = '\0';
    return read;
}

static const char *variable(const struct settings *settings, const char *name) {
    const char *lines = text_string(&settings->lines);
    for (const char *line = lines; line < lines + settings->lines.size; line += strlen(line) + 1)
        if (strncmp(line, name, strlen(name)) == 0 && line[strlen(name)] == '=')
            return line + strlen(name) + 1;
    return settings->piped ? NULL : getenv(name);
}

static struct setting setting_of(const struct settings *settings, const char *option, const char *name) {
    const char *given = option ? arguments_value(settings->arguments, option) : NULL;
    struct setting setting = {given ? given : variable(settings, name), ""};
    snprintf(setting.origin, sizeof setting.origin, "%s%s", given ? "--" : "", given ? option : name);
    return setting;
}

/* Both leave `*value` alone if the setting is not given. */
static bool read_number(struct setting setting, uint32_t most, uint32_t *value, struct error *error) {
    if (!setting.value)
        return true;
    char *end = NULL;
    unsigned long number = strtoul(setting.value, &end, 10);
    *value = (uint32_t)number;
    return (end != setting.value && !*end && number <= most) ||
           error_set(error, "%s takes a number from 0 to %u, not '%s'", setting.origin, most, setting.value);
}

static bool read_choice(struct setting setting, const char *const *ids, uint32_t count, uint32_t *value,
                        struct error *error) {
    if (!setting.value)
        return true;
    for (*value = 0; *value < count; ++*value)
        if (strcasecmp(setting.value, ids[*value]) == 0)
            return true;
    error_format(error, "%s takes %s", setting.origin, ids[0]);
    for (uint32_t i = 1; i < count; i++)
        error_format(error, "%s%s%s", error->message, i + 1 < count ? ", " : " or ", ids[i]);
    return error_set(error, "%s, not '%s'", error->message, setting.value);
}

static bool read_request(const struct settings *settings, struct dut_request *request, struct error *error) {
    static const char *const depths[] = {"24", "30", "36", "48"};
    const char *encodings[ENCODING_YCBCR_420 + 1], *structures[STRUCTURE_TOP_AND_BOTTOM + 1];
    const char *contents[CONTENT_COUNT];
    for (uint32_t i = 0; i < COUNT_OF(encodings); i++)
        encodings[i] = encoding_id(i);
    for (uint32_t i = 0; i < COUNT_OF(structures); i++)
        structures[i] = structure_id(i);
    for (uint32_t i = 0; i < COUNT_OF(contents); i++)
        contents[i] = content_id(i);
    uint32_t vic = 0, depth = 0, encoding = ENCODING_RGB, structure = STRUCTURE_2D, content = CONTENT_SDR;
    if (!read_number(setting_of(settings, "vic", "HDMICTS_VIC"), VIC_LAST, &vic, error) ||
        !read_choice(setting_of(settings, "bpp", "HDMICTS_BPP"), depths, COUNT_OF(depths), &depth, error) ||
        !read_choice(setting_of(settings, "encoding", "HDMICTS_ENCODING"), encodings, COUNT_OF(encodings),
                     &encoding, error) ||
        !read_choice(setting_of(settings, "3d", "HDMICTS_3D"), structures, COUNT_OF(structures), &structure,
                     error) ||
        !read_choice(setting_of(settings, "content", "HDMICTS_CONTENT"), contents, CONTENT_COUNT, &content,
                     error))
        return false;
    *request = (struct dut_request){{(uint8_t)vic, (uint8_t)strtoul(depths[depth], NULL, 10),
                                     encoding == ENCODING_YCBCR_420 ? encoding : ENCODING_RGB, structure},
                                    content};
    return true;
}

static bool read_action(const struct settings *settings, struct source_order *order, struct error *error) {
    static const char *const actions[] = {
        [ACTION_OUTPUT] = "output", [ACTION_SWITCH_TO_SDR] = "switch-to-sdr"};
    static const char *const options[] = {"vic", "bpp", "encoding", "3d", "content"};
    const struct arguments *arguments = settings->arguments;
    struct setting given = setting_of(settings, NULL, "HDMICTS_ACTION");
    bool switches = arguments_has(arguments, "switch-to-sdr"), asks = false;
    uint32_t action = ACTION_OUTPUT;
    order->stop = arguments_has(arguments, "stop");
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        asks |= arguments_has(arguments, options[i]);
        if (!arguments_apart(arguments, options[i], switches ? "switch-to-sdr" : "stop", error))
            return false;
    }
    if (!arguments_apart(arguments, "stop", "switch-to-sdr", error) ||
        !read_choice(given, actions, COUNT_OF(actions), &action, error))
        return false;
    order->action = switches ? ACTION_SWITCH_TO_SDR : action;
    return given.value || switches || asks || order->stop ||
           error_set(error,
                     "nothing is asked: run this as --dut-cmd, or give --vic or --content. Through sudo or "
                     "ssh, pipe the variables in: env | grep ^HDMICTS_ | sudo hdmicts source -");
}

/* Variables that were piped in may be another machine's, where the run's process id means nothing. */
static bool read_order(struct settings *settings, struct source_order *order, struct error *error) {
    uint32_t run = 0;
    if (!read_lines(settings, error) || !read_action(settings, order, error) ||
        !read_request(settings, &order->request, error) ||
        !read_number(setting_of(settings, NULL, "HDMICTS_PID"), INT32_MAX, &run, error) ||
        !arguments_number(settings->arguments, "hold", 1, LONGEST_HOLD, &order->hold_seconds, error))
        return false;
    order->run = settings->piped || arguments_has(settings->arguments, "hold") ? 0 : (int32_t)run;
    const char *hex = variable(settings, "HDMICTS_EDID_HEX");
    return !hex || !*hex || edid_parse("HDMICTS_EDID_HEX", hex, strlen(hex), &order->edid, error);
}

static enum exit_code run_source(const struct arguments *arguments) {
    struct settings settings = {.arguments = arguments};
    struct source_order order = {.hold_seconds = DEFAULT_HOLD};
    struct text notes = {0};
    struct error error;
    const char *connector = arguments_value(arguments, "connector");
    bool understood = read_order(&settings, &order, &error);
    text_free(&settings.lines);
    if (!understood)
        return cli_fail(EXIT_USAGE, &error);
    bool done = (!connector || connector_find(connector, &order.connector, &error)) &&
                source_order_carry_out(&order, &notes, &error);
    if (done)
        cli_note_lines(&notes);
    text_free(&notes);
    return done ? EXIT_PASS : cli_fail(EXIT_UNJUDGED, &error);
}

const struct command command_source = {
    .name = "source",
    .synopsis = "[-] [OPTION]...",
    .summary = "set a Linux HDMI output as an iteration asks",
    .description =
        "Shows a test picture on a KMS connector, in the format, depth, colorimetry and HDR metadata that "
        "the "
        "hook's variables ask for. Options override the variables, and '-' reads them from standard input, "
        "as "
        "NAME=VALUE lines. No compositor may be running.\n\n"
        "A background process holds the mode. It restores the display when the run ends, on --stop or a "
        "signal, or, where it cannot see the run, when no call has come for --hold seconds.\n\n"
        "The kernel sends any colorimetry and metadata that it is given. It is this command that withholds "
        "what the EDID lacks and sends zeros on leaving HDR, so the '-off' iterations and HF1-53 step x.9 "
        "test its policy and not the driver's.\n\n"
        "Exit status: 0 set, 2 wrong usage, 3 the output cannot be set so, as when the driver falls back to "
        "another depth.",
    .options =
        (const struct cli_option[]){
            {"connector", "NAME", "the output, such as HDMI-A-1 (the only one in use)", 0, false},
            {"vic", "N", "the CTA-861 format; 0 for any (0)", 0, false},
            {"bpp", "N", "bits per pixel: 24, 30, 36 or 48 (24)", 0, false},
            {"encoding", "ID", "ycbcr420 to insist on that; the driver chooses among the others", 0, false},
            {"3d", "ID", "frame-packing, side-by-side-half or top-and-bottom", 0, false},
            {"content", "ID", "sdr, bt2020, bt2020-cycc, hdr-sdr-gamma, hdr-gamma or hdr-st2084", 0, false},
            {"switch-to-sdr", NULL, "leave HDR, in the same format", 0, false},
            {"hold", "SECONDS", "restore the display this long after the last call (300)", 0, false},
            {"stop", NULL, "restore the display now", 0, false},
            {0},
        },
    .examples = (const char *const[]){"hdmicts source --vic 95 --bpp 30 --content hdr-st2084",
                                      "hdmicts source --stop", NULL},
    .max_operands = 1,
    .run = run_source,
};
