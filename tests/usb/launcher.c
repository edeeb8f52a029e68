#include "usb/launcher.h"

#include "base/bits.h"
#include "usb/usbfs.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { STATIONS_MAX = 4, LINE_SIZE = 256 };

/* A chip, what is behind it, and the source that is plugged into that. */
struct station {
    struct usbfs usbfs;
    struct bench bench;
};

struct rig {
    UMockdevTestbed *testbed;
    struct station stations[STATIONS_MAX];
    size_t count;
    struct model *(*model_new)(struct bench *bench);
    int requests, replies; /* named pipes */
};

static bool apply_setting(struct station *station, const char *setting, const char **source_fault) {
    struct usbfs *usbfs = &station->usbfs;
    struct chip_settings *settings = &usbfs->chip.settings;
    const char *value = strchr(setting, '=');
    if (g_str_has_prefix(setting, "serial="))
        g_strlcpy(settings->serial, value + 1, sizeof settings->serial);
    else if (g_str_has_prefix(setting, "product="))
        g_strlcpy(settings->product, value + 1, sizeof settings->product);
    else if (g_str_has_prefix(setting, "source="))
        *source_fault = value + 1;
    else if (g_str_equal(setting, "chip=ft2232h"))
        settings->two_channels = true;
    else if (g_str_equal(setting, "speed=full"))
        settings->full_speed = true;
    else if (g_str_equal(setting, "eeprom=uart"))
        settings->uart_a = settings->uart_b = true;
    else if (g_str_equal(setting, "eeprom=fifo-uart"))
        settings->uart_b = true;
    else if (g_str_equal(setting, "eeprom=blank"))
        usbfs->chip.eeprom_written = true;
    else if (g_str_equal(setting, "host=no-scatter-gather"))
        usbfs->no_scatter_gather = true;
    else if (g_str_has_prefix(setting, "usbfs-kib="))
        usbfs->memory = strtoul(value + 1, NULL, 10) << 10;
    else if (g_str_equal(setting, "access=denied"))
        usbfs->access_denied = true;
    else
        return bench_set(&station->bench, setting);
    return true;
}

static void power_up(struct rig *rig, struct station *station) {
    struct chip *chip = &station->usbfs.chip, before = *chip;
    *chip = (struct chip){.settings = before.settings,
                          .eeprom_written = before.eeprom_written,
                          .starts = before.starts,
                          .model = rig->model_new(&station->bench)};
    memcpy(chip->eeprom, before.eeprom, EEPROM_SIZE);
    if (chip->eeprom_written)
        eeprom_load(chip->eeprom, &chip->settings);
    usbfs_plug(&station->usbfs);
}

static bool add_station(struct rig *rig, const char *description, struct error *error) {
    if (rig->count == STATIONS_MAX)
        return error_set(error, "at most %d chips", STATIONS_MAX);
    struct station *station = &rig->stations[rig->count];
    station->usbfs = (struct usbfs){
        .chip.settings = {.serial = "HC0001", .product = "hdmicts analyzer"},
        .memory = 16 << 20,
        .testbed = rig->testbed,
        .port = (uint32_t)rig->count + 1,
    };
    char **settings = g_strsplit(description, ",", 0);
    const char *source_fault = NULL;
    bool good = true;
    for (char **setting = settings; good && *setting; setting++)
        good = apply_setting(station, *setting, &source_fault) || error_set(error, "no setting %s", *setting);
    good = good && bench_open(&station->bench, source_fault, error);
    g_strfreev(settings);
    if (!good)
        return false;
    struct chip *chip = &station->usbfs.chip;
    if (chip->eeprom_written)
        memset(chip->eeprom, 0xFF, EEPROM_SIZE);
    else
        eeprom_fill(&chip->settings, chip->eeprom);
    power_up(rig, station);
    rig->count++;
    return true;
}

/* The analyzer has lost power meanwhile. */
static bool plug_again(struct rig *rig, struct station *station, struct error *error) {
    struct chip *chip = &station->usbfs.chip;
    if (station->usbfs.plugged)
        return error_set(error, "the chip is plugged in already");
    chip->model->close(chip->model);
    bench_hot_plug_low(&station->bench);
    power_up(rig, station);
    return true;
}

static bool obey(struct rig *rig, const char *line, struct error *error) {
    struct station *first = &rig->stations[0];
    if (rig->count == 0)
        return error_set(error, "there is no chip");
    if (g_str_has_prefix(line, "fault "))
        return chip_inject(&first->usbfs.chip, line + strlen("fault ")) ||
               error_set(error, "no such %s", line);
    if (g_str_equal(line, "plug"))
        return plug_again(rig, first, error);
    if (g_str_has_prefix(line, "sent "))
        return first->usbfs.chip.streaming &&
               first->usbfs.chip.stream_bytes >= strtoul(line + strlen("sent "), NULL, 10);
    if (g_str_equal(line, "has-edid"))
        return first->bench.has_edid;
    if (g_str_equal(line, "killed")) {
        usbfs_forget_clients(&first->usbfs);
        return true;
    }
    bool obeyed = false;
    for (size_t i = 0; i < rig->count; i++)
        obeyed |= bench_command(&rig->stations[i].bench, line, error);
    return obeyed;
}

/* Senders take turns. Each writes one line at once, and waits for the exit status. */
static void take_request(struct rig *rig) {
    char line[LINE_SIZE] = {0};
    if (read(rig->requests, line, sizeof line - 1) <= 0)
        return;
    struct error error = {""};
    usbfs_lock();
    bool obeyed = obey(rig, g_strchomp(line), &error);
    usbfs_unlock();
    if (!obeyed && error.message[0])
        fprintf(stderr, "bench: %s\n", error.message);
    dprintf(rig->replies, "%d\n", !obeyed);
}

static void serve(struct rig *rig) {
    struct pollfd watched[] = {{.fd = STDIN_FILENO, .events = POLLIN},
                               {.fd = rig->requests, .events = POLLIN}};
    for (bool busy = false; poll(watched, COUNT_OF(watched), busy ? 0 : 1) < 0 || !watched[0].revents;) {
        if (watched[1].revents)
            take_request(rig);
        busy = false;
        for (size_t i = 0; i < rig->count; i++) {
            usbfs_lock();
            busy |= usbfs_pump(&rig->stations[i].usbfs);
            usbfs_unlock();
        }
    }
}

static int make_pipe(const char *root, const char *name) {
    char *path = g_build_filename(root, name, NULL);
    int descriptor = mkfifo(path, 0600) == 0 ? open(path, O_RDWR | O_CLOEXEC) : -1;
    if (descriptor < 0)
        g_error("cannot make %s", path);
    g_free(path);
    return descriptor;
}

static void announce(struct rig *rig) {
    char *root = umockdev_testbed_get_root_dir(rig->testbed);
    rig->requests = make_pipe(root, "requests");
    rig->replies = make_pipe(root, "replies");
    char *script = g_build_filename(root, "send", NULL);
    if (!g_file_set_contents(script,
                             "exec 9< \"$0\" && flock 9\n"
                             "echo \"$*\" > \"${0%/*}/requests\"\n"
                             "read -r status < \"${0%/*}/replies\"\n"
                             "exit \"$status\"\n",
                             -1, NULL))
        g_error("cannot write %s", script);
    printf("UMOCKDEV_DIR=%s\nLD_PRELOAD=%s\nBENCH_SEND=sh %s\n", root, g_getenv("LD_PRELOAD"), script);
    printf("BENCH_HOOK=sh %s $HDMICTS_ACTION $HDMICTS_VIC $HDMICTS_BPP $HDMICTS_ENCODING $HDMICTS_3D "
           "$HDMICTS_CONTENT\n\n",
           script);
    fflush(stdout);
    g_free(script);
    g_free(root);
}

static void retire(struct station *station) {
    struct usbfs *usbfs = &station->usbfs;
    printf(
        "{\"ioctls\": %u, \"serial_driver_bound\": %d, \"starts\": %u, \"streaming\": %d, \"fifo_mode\": %d, "
        "\"pressed\": %d, \"eeprom_written\": %d, \"most_submitted\": %zu}\n",
        usbfs->ioctls, usbfs->serial_driver_bound, usbfs->chip.starts, usbfs->chip.streaming,
        chip_in_fifo_mode(&usbfs->chip), usbfs->chip.pressed, usbfs->chip.eeprom_written,
        usbfs->most_submitted);
    usbfs_forget_clients(usbfs);
    usbfs->chip.model->close(usbfs->chip.model);
    bench_close(&station->bench);
}

int launcher_main(int argc, char **argv, struct model *(*model_new)(struct bench *bench)) {
    if (!g_getenv("LD_PRELOAD")) {
        fprintf(stderr, "%s: start this through umockdev-wrapper\n", argv[0]);
        return EXIT_FAILURE;
    }
    signal(SIGPIPE, SIG_IGN);
    static struct rig rig;
    rig.testbed = umockdev_testbed_new();
    rig.model_new = model_new;
    struct error error;
    bool good = true;
    for (int i = 1; good && i < argc; i++)
        good = add_station(&rig, argv[i], &error);
    if (good) {
        announce(&rig);
        serve(&rig);
    } else {
        fprintf(stderr, "%s: %s\n", argv[0], error.message);
    }
    usbfs_lock();
    for (size_t i = 0; i < rig.count; i++)
        retire(&rig.stations[i]);
    usbfs_unlock();
    g_object_unref(rig.testbed);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
