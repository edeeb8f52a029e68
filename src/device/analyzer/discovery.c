/* FTDI's USB ids are on countless serial and JTAG adapters, so analyzers are told apart in sysfs, unopened.
 */
#include "device/analyzer.h"

#include "base/text.h"

#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define USB_DEVICES "/sys/bus/usb/devices"

enum { FTDI_VENDOR = 0x0403, PRODUCT_FT2232H = 0x6010, PRODUCT_FT232H = 0x6014 };

/* Empty if the device has no such attribute. */
static void read_attribute(const char *device, const char *name, char *value, size_t size) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, USB_DEVICES "/%s/%s", device, name);
    value[0] = '\0';
    FILE *file = fopen(path, "re");
    if (!file)
        return;
    if (!fgets(value, (int)size, file))
        value[0] = '\0';
    fclose(file);
    value[strcspn(value, "\n")] = '\0';
    for (char *letter = value; *letter; letter++)
        if (*letter < ' ' || *letter > '~')
            *letter = '?';
}

static unsigned long read_number(const char *device, const char *name, int base) {
    char value[16];
    read_attribute(device, name, value, sizeof value);
    return strtoul(value, NULL, base);
}

static void consider(const char *device, struct analyzer_list *list) {
    unsigned long chip = read_number(device, "idProduct", 16);
    if (read_number(device, "idVendor", 16) != FTDI_VENDOR ||
        (chip != PRODUCT_FT232H && chip != PRODUCT_FT2232H))
        return;
    char product[128];
    read_attribute(device, "product", product, sizeof product);
    bool ours = strcmp(product, ANALYZER_PRODUCT) == 0;
    size_t *count = ours ? &list->count : &list->other_adapters;
    if (*count == ANALYZER_LIST_MAX)
        return;
    struct analyzer_port *port = (ours ? list->ports : list->others) + (*count)++;
    memcpy(port->product, product, sizeof product);
    read_attribute(device, "serial", port->serial, sizeof port->serial);
    port->chip = chip == PRODUCT_FT232H ? "FT232H" : "FT2232H";
    port->bus = (uint8_t)read_number(device, "busnum", 10);
    port->address = (uint8_t)read_number(device, "devnum", 10);
}

static int by_serial(const void *left, const void *right) {
    return strcmp(((const struct analyzer_port *)left)->serial,
                  ((const struct analyzer_port *)right)->serial);
}

void analyzer_list(struct analyzer_list *list) {
    list->count = list->other_adapters = 0;
    DIR *folder = opendir(USB_DEVICES);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));)
        consider(entry->d_name, list);
    closedir(folder);
    qsort(list->ports, list->count, sizeof list->ports[0], by_serial);
    qsort(list->others, list->other_adapters, sizeof list->others[0], by_serial);
}

static void explain_none(const struct analyzer_list *list, struct text *message) {
    text_puts(message, "no analyzer is attached. Plug one in, or use --device sim for the virtual source, "
                       "--device replay:DIR for an earlier run, or --capture FILE");
    if (list->other_adapters > 0)
        text_printf(message,
                    ". Left alone: %zu FTDI adapter%s whose product string is not \"" ANALYZER_PRODUCT
                    "\". 'hdmicts devices' shows the serial for --device ftdi:SERIAL, and "
                    "docs/hardware/usb.md how to set up an EEPROM",
                    list->other_adapters, list->other_adapters == 1 ? "" : "s");
}

static void explain_choice(const struct analyzer_list *list, const char *serial, size_t matches,
                           struct text *message) {
    if (!serial)
        text_printf(message, "%zu analyzers are attached. Choose one with", list->count);
    else if (matches == 0)
        text_printf(message, "no attached analyzer has the serial %.128s. Use", serial);
    else {
        text_printf(message,
                    "%zu analyzers have the serial %s. Attach only one, or give each its own "
                    "(docs/hardware/usb.md)",
                    matches, serial);
        return;
    }
    for (size_t i = 0; i < list->count; i++)
        text_printf(message, "%s --device ftdi:%s", i ? " or" : "", list->ports[i].serial);
}

static size_t match(const struct analyzer_port *ports, size_t count, const char *serial,
                    const struct analyzer_port **chosen) {
    size_t matches = 0;
    for (size_t i = 0; i < count; i++) {
        if (!serial || strcmp(ports[i].serial, serial) == 0) {
            *chosen = &ports[i];
            matches++;
        }
    }
    return matches;
}

const struct analyzer_port *analyzer_select(const struct analyzer_list *list, const char *serial,
                                            struct error *error) {
    const struct analyzer_port *chosen = NULL;
    size_t matches = match(list->ports, list->count, serial, &chosen);
    if (matches == 0 && serial && serial[0])
        matches = match(list->others, list->other_adapters, serial, &chosen);
    if (matches == 1)
        return chosen;
    struct text message = {0};
    if (list->count == 0 && matches == 0)
        explain_none(list, &message);
    else
        explain_choice(list, serial, matches, &message);
    error_format(error, "%s", text_string(&message));
    text_free(&message);
    return NULL;
}
