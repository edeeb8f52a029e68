#include "cli.h"

#include "device/analyzer.h"

#include <cJSON.h>

struct listing {
    const struct analyzer_port *port;
    bool ready;
    struct analyzer_state state;
    struct error problem;
};

static const char *on_or_off(bool on) {
    return on ? "on" : "off";
}

static void describe_link(const struct analyzer_state *state, struct text *text) {
    const struct link_status *link = &state->link;
    text_printf(text, "  gateware  revision %u, protocol version %u\n", state->gateware_revision,
                state->protocol_version);
    text_printf(text, "  cable     +5 V %s, hot-plug %s\n", link->five_volts ? "present" : "absent",
                state->hot_plug    ? "high"
                : link->five_volts ? "low until a run offers an EDID"
                                   : "low");
    if (link->locked)
        text_printf(text, "  link      locked at %.3f Mcsc\n", link->character_rate_hz / 1e6);
    else
        text_puts(text, "  link      no signal\n");
    text_printf(text, "  SCDC      scrambling %s, clock ratio 1/%d\n", on_or_off(link->scrambling_enabled),
                link->quarter_clock ? 40 : 10);
}

static void describe(const struct listing *listing, struct text *text) {
    const struct analyzer_port *port = listing->port;
    text_printf(text, "ftdi:%s  %s on bus %u, address %u\n", port->serial, port->chip, port->bus,
                port->address);
    if (listing->ready)
        describe_link(&listing->state, text);
    else
        text_printf(text, "  not ready: %s\n", listing->problem.message);
}

static void add_state(cJSON *object, const struct analyzer_state *state) {
    cJSON_AddNumberToObject(object, "protocol_version", state->protocol_version);
    cJSON_AddNumberToObject(object, "gateware_revision", state->gateware_revision);
    cJSON *link = cJSON_AddObjectToObject(object, "link");
    cJSON_AddBoolToObject(link, "five_volts", state->link.five_volts);
    cJSON_AddBoolToObject(link, "hot_plug", state->hot_plug);
    cJSON_AddBoolToObject(link, "locked", state->link.locked);
    cJSON_AddBoolToObject(link, "scrambling_enabled", state->link.scrambling_enabled);
    cJSON_AddBoolToObject(link, "quarter_clock", state->link.quarter_clock);
    if (state->link.locked)
        cJSON_AddNumberToObject(link, "character_rate_hz", state->link.character_rate_hz);
    else
        cJSON_AddNullToObject(link, "character_rate_hz");
}

static void add_listing(cJSON *devices, const struct listing *listing) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(devices, object);
    cJSON_AddStringToObject(object, "serial", listing->port->serial);
    cJSON_AddStringToObject(object, "chip", listing->port->chip);
    cJSON_AddNumberToObject(object, "bus", listing->port->bus);
    cJSON_AddNumberToObject(object, "address", listing->port->address);
    cJSON_AddBoolToObject(object, "ready", listing->ready);
    if (listing->ready)
        add_state(object, &listing->state);
    else
        cJSON_AddStringToObject(object, "reason", listing->problem.message);
}

static void write_json(const struct analyzer_list *list, const struct listing *listings, struct text *text) {
    cJSON *root = cJSON_CreateObject();
    cJSON_AddNumberToObject(root, "schema", 1);
    cJSON *devices = cJSON_AddArrayToObject(root, "devices");
    for (size_t i = 0; i < list->count; i++)
        add_listing(devices, &listings[i]);
    cJSON_AddNumberToObject(root, "other_adapters", (double)list->other_adapters);
    char *json = cJSON_Print(root);
    if (json)
        text_printf(text, "%s\n", json);
    text->failed |= !json;
    cJSON_free(json);
    cJSON_Delete(root);
}

static void write_text(const struct analyzer_list *list, const struct listing *listings, struct text *text) {
    for (size_t i = 0; i < list->count; i++)
        describe(&listings[i], text);
    if (list->count == 0)
        text_puts(text, "No analyzer is attached. \"hdmicts run --device sim\" works without one.\n");
    if (list->other_adapters > 0)
        text_printf(text,
                    "Left alone: %zu FTDI adapter%s whose product string is not \"" ANALYZER_PRODUCT "\".\n",
                    list->other_adapters, list->other_adapters == 1 ? "" : "s");
}

static enum exit_code run_devices(const struct arguments *arguments) {
    (void)arguments;
    struct analyzer_list list;
    analyzer_list(&list);
    struct listing listings[ANALYZER_LIST_MAX];
    bool all_ready = true;
    for (size_t i = 0; i < list.count; i++) {
        listings[i].port = &list.ports[i];
        listings[i].ready = analyzer_query(&list.ports[i], &listings[i].state, &listings[i].problem);
        all_ready &= listings[i].ready;
    }
    struct text text = {0};
    (cli_wants_json() ? write_json : write_text)(&list, listings, &text);
    cli_print(&text);
    return all_ready ? EXIT_PASS : EXIT_UNJUDGED;
}

const struct command command_devices = {
    .name = "devices",
    .synopsis = "[--format text|json]",
    .summary = "list the attached analyzers and their link status",
    .description =
        "Shows each analyzer's name for --device, and what it sees of the source: +5 V, lock, character "
        "rate and the SCDC bits. It changes neither the EDID nor hot-plug, and never opens other FTDI "
        "adapters. The exit code is 3 if an analyzer is not ready, and the listing says why.",
    .options = (const struct cli_option[]){CLI_OPTION_FORMAT, {0}},
    .examples = (const char *const[]){"hdmicts devices", "hdmicts devices --format json", NULL},
    .run = run_devices,
};
