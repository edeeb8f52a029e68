#include "usb/node.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

static void add_to_sysfs(const struct usbfs *usbfs, uint32_t address) {
    const struct chip_settings *settings = &usbfs->chip.settings;
    uint8_t descriptors[CHIP_DESCRIPTORS_MAX];
    char hex[2 * CHIP_DESCRIPTORS_MAX + 1];
    size_t size = chip_descriptors(&usbfs->chip, descriptors);
    for (size_t i = 0; i < size; i++)
        snprintf(hex + 2 * i, 3, "%02X", descriptors[i]);

    GString *record = g_string_new(NULL);
    g_string_append_printf(record, "P: %s\nN: %s=%s\n", usbfs->sysfs_path + sizeof "/sys" - 1,
                           usbfs->node + sizeof "/dev/" - 1, hex);
    g_string_append_printf(record, "E: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\nE: DEVNAME=%s\n", usbfs->node);
    g_string_append_printf(record, "E: BUSNUM=001\nE: DEVNUM=%03u\n", address);
    g_string_append_printf(record, "A: busnum=1\\n\nA: devnum=%u\\n\nA: speed=%d\\n\n", address,
                           settings->full_speed ? 12 : 480);
    g_string_append_printf(record, "A: idVendor=0403\\n\nA: idProduct=%s\\n\nA: bConfigurationValue=1\\n\n",
                           settings->two_channels ? "6010" : "6014");
    g_string_append_printf(record, "A: product=%s\\n\nH: descriptors=%s\n", settings->product, hex);
    if (settings->serial[0])
        g_string_append_printf(record, "A: serial=%s\\n\n", settings->serial);
    GError *error = NULL;
    if (!umockdev_testbed_add_from_string(usbfs->testbed, record->str, &error))
        g_error("cannot add the chip: %s", error->message);
    g_string_free(record, TRUE);
}

static char *node_file(const struct usbfs *usbfs) {
    char *root = umockdev_testbed_get_root_dir(usbfs->testbed);
    char *path = g_strconcat(root, usbfs->node, NULL);
    g_free(root);
    return path;
}

/* umockdev's own node is a plain file: it always polls ready, and never hangs up. */
void node_create(struct usbfs *usbfs) {
    static uint32_t latest_address = 1;
    uint32_t address = ++latest_address;
    snprintf(usbfs->sysfs_path, sizeof usbfs->sysfs_path, "/sys/devices/usb1/1-%u", usbfs->port);
    snprintf(usbfs->node, sizeof usbfs->node, "/dev/bus/usb/001/%03u", address);
    add_to_sysfs(usbfs, address);

    usbfs->terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    const char *peer =
        usbfs->terminal >= 0 && unlockpt(usbfs->terminal) == 0 ? ptsname(usbfs->terminal) : NULL;
    if (!peer)
        g_error("cannot open a pseudo-terminal");
    usbfs->terminal_peer = open(peer, O_RDWR | O_NOCTTY | O_CLOEXEC);
    char *path = node_file(usbfs);
    if (usbfs->access_denied ? chmod(path, 0) != 0 : unlink(path) != 0 || symlink(peer, path) != 0)
        g_error("cannot set up %s", path);
    g_free(path);
    usbfs->node_ready = true;
    node_set_ready(usbfs, false);
}

void node_remove(struct usbfs *usbfs) {
    umockdev_testbed_uevent(usbfs->testbed, usbfs->sysfs_path, "remove");
    char *path = node_file(usbfs);
    unlink(path);
    g_free(path);
    umockdev_testbed_remove_device(usbfs->testbed, usbfs->sysfs_path);
    close(usbfs->terminal_peer);
    close(usbfs->terminal);
}

void node_set_ready(struct usbfs *usbfs, bool ready) {
    if (ready != usbfs->node_ready)
        tcflow(usbfs->terminal_peer, ready ? TCOON : TCOOFF);
    usbfs->node_ready = ready;
}
