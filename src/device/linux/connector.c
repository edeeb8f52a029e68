#include "connector.h"

#include "base/file.h"
#include "kernel_files.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { STATE_MAX_BYTES = 1 << 20, COMPONENTS = 3 };

const char *connector_short_name(const struct connector *connector) {
    return connector->name + strcspn(connector->name, "-") + 1;
}

static bool read_connector(const char *name, struct connector *connector) {
    char *end = NULL, status[32];
    if (strncmp(name, "card", strlen("card")) != 0 || strlen(name) >= sizeof connector->name)
        return false;
    *connector = (struct connector){.card = (uint32_t)strtoul(name + strlen("card"), &end, 10)};
    if (*end != '-')
        return false;
    snprintf(connector->name, sizeof connector->name, "%s", name);
    kernel_read_line(path_of(DRM_CLASS "/%s/status", name).text, status, sizeof status);
    connector->hdmi = strncmp(end, "-HDMI-", strlen("-HDMI-")) == 0;
    connector->connected = strcmp(status, "connected") == 0;
    return true;
}

size_t connector_list(struct connector list[CONNECTORS_MAX]) {
    struct dirent **entries = NULL;
    int total = scandir(DRM_CLASS, &entries, NULL, versionsort);
    size_t count = 0;
    for (int i = 0; i < total; i++) {
        count += count < CONNECTORS_MAX && read_connector(entries[i]->d_name, &list[count]);
        free(entries[i]);
    }
    free(entries);
    return count;
}

static bool is_called(const struct connector *connector, const char *wanted) {
    if (!wanted)
        return connector->hdmi;
    return strcasecmp(connector->name, wanted) == 0 ||
           strcasecmp(connector_short_name(connector), wanted) == 0;
}

bool connector_choose(const struct connector *list, size_t count, const char *wanted,
                      struct connector *connector, struct error *error) {
    struct text names = {0};
    size_t called = 0, in_use = 0;
    for (size_t i = 0; i < count; i++) {
        text_printf(&names, "%s%s", i ? ", " : "", list[i].name);
        if (!is_called(&list[i], wanted))
            continue;
        if (called++ == 0 || list[i].connected)
            *connector = list[i];
        in_use += list[i].connected;
    }
    bool chosen = called == 1 || (!wanted && in_use == 1);
    if (!chosen)
        error_format(error, "there is %s %s%s. %s%s", called ? "more than one" : "no",
                     wanted ? "connector " : "HDMI connector", wanted ? wanted : "",
                     count ? "Name one of " : "No KMS driver is loaded: " DRM_CLASS " lists none",
                     text_string(&names));
    text_free(&names);
    return chosen;
}

bool connector_find(const char *wanted, struct connector *connector, struct error *error) {
    struct connector list[CONNECTORS_MAX];
    return connector_choose(list, connector_list(list), wanted, connector, error);
}

void connector_driver_name(const struct connector *connector, char *name, size_t size) {
    kernel_link_name(path_of(DRM_CLASS "/card%u/device/driver", connector->card).text, name, size);
    if (!name[0])
        kernel_link_name(path_of(DRM_CLASS "/card%u/device", connector->card).text, name, size);
}

struct path connector_debug_path(const struct connector *connector, const char *file) {
    return path_of(DEBUGFS "/dri/%u/%s/%s", connector->card, connector_short_name(connector), file);
}

/* What follows `key` in the indented lines that begin at `lines`; empty if none has it. */
static const char *value_among(const char *lines, const char *key) {
    for (const char *line = lines; line && line[0] == '\n' && line[1] == '\t'; line = strchr(line + 1, '\n'))
        if (strncmp(line + 2, key, strlen(key)) == 0)
            return line + 2 + strlen(key);
    return "";
}

struct link_choice link_choice_parse(const char *state, const char *short_name) {
    struct path heading = path_of("]: %s\n", short_name);
    const char *found = strstr(state, heading.text);
    const char *lines = found ? strchr(found, '\n') : NULL;
    uint32_t bpc = (uint32_t)strtoul(value_among(lines, "output_bpc="), NULL, 10);
    const char *format = value_among(lines, "output_format=");
    return (struct link_choice){COMPONENTS * bpc, bpc != 0,
                                strncmp(format, "YUV 4:2:0", strlen("YUV 4:2:0")) == 0};
}

struct link_choice connector_link_choice(const struct connector *connector, uint32_t crtc_index) {
    static const char *const own_files[] = {"i915_current_bpc", "amdgpu_current_bpc"};
    struct text state = {0};
    struct error unused;
    file_read(path_of(DEBUGFS "/dri/%u/state", connector->card).text, STATE_MAX_BYTES, &state, &unused);
    struct link_choice choice = link_choice_parse(text_string(&state), connector_short_name(connector));
    text_free(&state);
    for (size_t i = 0; i < COUNT_OF(own_files) && !choice.bits_per_pixel; i++) {
        char line[32]; /* "Current: 10" */
        kernel_read_line(
            path_of(DEBUGFS "/dri/%u/crtc-%u/%s", connector->card, crtc_index, own_files[i]).text, line,
            sizeof line);
        choice.bits_per_pixel = COMPONENTS * (uint32_t)strtoul(line + strcspn(line, "0123456789"), NULL, 10);
    }
    return choice;
}
