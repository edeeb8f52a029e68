#include "cli.h"
#include "devices_test.h"
#include "linux_listing.h"

#include "base/bits.h"
#include "base/interrupt.h"

struct listing {
    const struct analyzer_port *port;
    bool ready;
    struct analyzer_state state;
    struct error problem;
    struct analyzer_test test; /* with --test, in place of the two above */
};

struct survey {
    struct analyzer_list list;
    bool testing, named;
    struct listing listings[ANALYZER_LIST_MAX];
    size_t count;
};

static const double TEST_SECONDS = 3, LINK_TIMEOUT = 15, LONGEST_WAIT = 86400;

static const char *on_or_off(bool on) {
    return on ? "on" : "off";
}

static void describe_link(const struct analyzer_state *state, struct text *text) {
    const struct link_status *link = &state->link;
    text_printf(text, "  gateware  revision %u, protocol version %u\n", state->gateware_revision,
                state->protocol_version);
    if (state->max_rate_hz > 0)
        text_printf(text, "  receives  up to %g Mcsc\n", state->max_rate_hz / 1e6);
    text_printf(text, "  cable     +5 V %s, hot-plug %s\n", link->five_volts ? "present" : "absent",
                state->hot_plug    ? "high"
                : link->five_volts ? "low until a run offers an EDID"
                                   : "low");
    text_printf(text, "  EDID      %s\n",
                link->edid == EDID_READING_UNKNOWN ? "unknown whether the source has read it"
                : link->edid == EDID_UNREAD        ? "not read by the source"
                                                   : "read by the source");
    if (link->locked)
        text_printf(text, "  link      locked at %.3f Mcsc\n", link->character_rate_hz / 1e6);
    else
        text_puts(text, "  link      no signal\n");
    text_printf(text, "  SCDC      scrambling %s, clock ratio 1/%d\n", on_or_off(link->scrambling_enabled),
                link->quarter_clock ? 40 : 10);
}

static void describe(const struct listing *listing, bool testing, struct text *text) {
    const struct analyzer_port *port = listing->port;
    text_printf(text, "ftdi:%s  %s on bus %u, address %u\n", port->serial, port->chip, port->bus,
                port->address);
    if (testing)
        devices_test_describe(&listing->test, text);
    else if (listing->ready)
        describe_link(&listing->state, text);
    else
        text_printf(text, "  not ready: %s\n", listing->problem.message);
}

static void add_state(cJSON *object, const struct analyzer_state *state) {
    cJSON_AddNumberToObject(object, "protocol_version", state->protocol_version);
    cJSON_AddNumberToObject(object, "gateware_revision", state->gateware_revision);
    cJSON_AddItemToObject(object, "max_rate_hz",
                          state->max_rate_hz > 0 ? cJSON_CreateNumber(state->max_rate_hz)
                                                 : cJSON_CreateNull());
    cJSON *link = cJSON_AddObjectToObject(object, "link");
    cJSON_AddBoolToObject(link, "five_volts", state->link.five_volts);
    cJSON_AddBoolToObject(link, "hot_plug", state->hot_plug);
    cJSON_AddItemToObject(link, "edid_read",
                          state->link.edid == EDID_READING_UNKNOWN
                              ? cJSON_CreateNull()
                              : cJSON_CreateBool(state->link.edid != EDID_UNREAD));
    cJSON_AddBoolToObject(link, "locked", state->link.locked);
    cJSON_AddBoolToObject(link, "scrambling_enabled", state->link.scrambling_enabled);
    cJSON_AddBoolToObject(link, "quarter_clock", state->link.quarter_clock);
    if (state->link.locked)
        cJSON_AddNumberToObject(link, "character_rate_hz", state->link.character_rate_hz);
    else
        cJSON_AddNullToObject(link, "character_rate_hz");
}

static cJSON *add_port(cJSON *array, const struct analyzer_port *port) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    cJSON_AddStringToObject(object, "serial", port->serial);
    cJSON_AddStringToObject(object, "product", port->product);
    cJSON_AddStringToObject(object, "chip", port->chip);
    cJSON_AddNumberToObject(object, "bus", port->bus);
    cJSON_AddNumberToObject(object, "address", port->address);
    return object;
}

static void add_listing(cJSON *devices, const struct listing *listing, bool testing) {
    cJSON *object = add_port(devices, listing->port);
    cJSON_AddBoolToObject(object, "ready", listing->ready);
    if (testing)
        devices_test_add(&listing->test, object);
    else if (listing->ready)
        add_state(object, &listing->state);
    else
        cJSON_AddStringToObject(object, "reason", listing->problem.message);
}

static size_t left_alone(const struct survey *survey) {
    return survey->named ? 0 : survey->list.other_adapters;
}

static void write_json(const struct survey *survey, struct text *text) {
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "schema", 1);
    cJSON *devices = cJSON_AddArrayToObject(root, "devices");
    for (size_t i = 0; i < survey->count; i++)
        add_listing(devices, &survey->listings[i], survey->testing);
    cJSON_AddNumberToObject(root, "other_adapters", (double)left_alone(survey));
    cJSON *others = cJSON_AddArrayToObject(root, "left_alone");
    for (size_t i = 0; i < left_alone(survey); i++)
        add_port(others, &survey->list.others[i]);
    if (!survey->named && !survey->testing)
        linux_listing_json(root);
    char *json = cJSON_Print(root);
    if (json)
        text_printf(text, "%s\n", json);
    text->failed |= !json;
    cJSON_free(json);
    cJSON_Delete(root);
}

static void write_text(const struct survey *survey, struct text *text) {
    size_t others = left_alone(survey);
    for (size_t i = 0; i < survey->count; i++)
        describe(&survey->listings[i], survey->testing, text);
    if (survey->count == 0)
        text_puts(text, "No analyzer is attached. \"hdmicts run --device sim\" works without one.\n");
    if (others > 0)
        text_printf(text,
                    "Left alone: %zu FTDI adapter%s whose product string is not \"" ANALYZER_PRODUCT "\".\n",
                    others, others == 1 ? "" : "s");
    for (const struct analyzer_port *port = survey->list.others; port < survey->list.others + others; port++)
        text_printf(text, "  \"%s\", an %s on bus %u, address %u: %s%s\n", port->product, port->chip,
                    port->bus, port->address,
                    port->serial[0] ? "if it is an analyzer, use --device ftdi:"
                                    : "no serial, so its EEPROM may be blank",
                    port->serial);
    if (!survey->named && !survey->testing)
        linux_listing_text(text);
}

static bool configure(const struct arguments *arguments, struct device_spec *spec, struct analyzer_test *test,
                      struct error *error) {
    static const char *const test_only[] = {"seconds", "link-timeout"};
    for (size_t i = 0; i < COUNT_OF(test_only); i++)
        if (arguments_has(arguments, test_only[i]) && !arguments_has(arguments, "test"))
            return error_set(error, "--%s needs --test", test_only[i]);
    return device_spec_parse(arguments_value(arguments, "device"), spec, error) &&
           (spec->driver == &ftdi_driver ||
            error_set(error, "--device names an analyzer here: ftdi:SERIAL")) &&
           arguments_number(arguments, "seconds", 0.001, LONGEST_WAIT, &test->seconds, error) &&
           arguments_number(arguments, "link-timeout", 0.001, LONGEST_WAIT, &test->link_timeout, error);
}

/* A test of nothing must not look like a success. */
static bool choose_ports(struct survey *survey, const char *serial, struct error *error) {
    analyzer_list(&survey->list);
    survey->named = serial != NULL;
    if (serial || (survey->testing && survey->list.count == 0)) {
        survey->listings[survey->count++].port = analyzer_select(&survey->list, serial, error);
        return survey->listings[0].port != NULL;
    }
    for (; survey->count < survey->list.count; survey->count++)
        survey->listings[survey->count].port = &survey->list.ports[survey->count];
    return true;
}

static void examine(struct listing *listing, const struct analyzer_test *test) {
    if (!test) {
        listing->ready = analyzer_query(listing->port, &listing->state, &listing->problem);
        return;
    }
    cli_progress("testing ftdi:%s", listing->port->serial);
    listing->test = *test;
    analyzer_test_run(listing->port, &listing->test);
    listing->ready = !interrupt_requested();
    for (size_t i = 0; i < CHECK_COUNT; i++)
        listing->ready &= listing->test.checks[i].result != ANALYZER_FAULT;
}

static enum exit_code run_devices(const struct arguments *arguments) {
    static struct survey survey; /* too large for the stack */
    struct analyzer_test test = {.seconds = TEST_SECONDS, .link_timeout = LINK_TIMEOUT};
    struct device_spec spec;
    struct error error;
    survey.testing = arguments_has(arguments, "test");
    if (!configure(arguments, &spec, &test, &error))
        return cli_fail(EXIT_USAGE, &error);
    if (!choose_ports(&survey, spec.argument, &error))
        return cli_fail(EXIT_UNJUDGED, &error);
    bool all_ready = true;
    for (size_t i = 0; i < survey.count; i++) {
        examine(&survey.listings[i], survey.testing ? &test : NULL);
        all_ready &= survey.listings[i].ready;
    }
    struct text text = {0};
    (cli_wants_json() ? write_json : write_text)(&survey, &text);
    cli_print(&text);
    return all_ready ? EXIT_PASS : EXIT_UNJUDGED;
}

const struct command command_devices = {
    .name = "devices",
    .synopsis = "[--test] [--device ftdi:SERIAL] [OPTION]...",
    .summary = "list the attached analyzers and their link status, or test them",
    .description =
        "Shows each analyzer's name for --device, and what it sees of the source: +5 V, lock, character "
        "rate and the SCDC bits. It changes neither the EDID nor hot-plug, and opens another FTDI "
        "adapter only if --device names it. The exit code is 3 if an analyzer is not ready, and the listing "
        "says why. Linux's own HDMI outputs and receivers are listed too.\n\n"
        "--test is the first thing to run on a new board. It sends a known pattern through the FIFO both "
        "ways, "
        "measures the speed, counts a source's illegal characters, and says which wire or setting to "
        "suspect. "
        "If hot-plug is low, it offers an EDID.",
    .options =
        (const struct cli_option[]){
            {"test", NULL, "test the USB link, the FIFO's wires and the HDMI link", 0, false},
            {"device", "DEVICE", "only this one, ftdi:SERIAL, whatever its product string", 0, false},
            {"seconds", "SECONDS", "how much of the HDMI link to watch (3); the FIFO gets a third each way",
             0, false},
            {"link-timeout", "SECONDS", "how long to wait for a source (15)", 0, false},
            CLI_OPTION_FORMAT,
            {0},
        },
    .examples = (const char *const[]){"hdmicts devices", "hdmicts devices --test",
                                      "hdmicts devices --format json", NULL},
    .run = run_devices,
};
