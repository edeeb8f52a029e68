#include "v4l2_node.h"

#include "kernel_files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/videodev2.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define V4L2_CLASS "/sys/class/video4linux"

int v4l2_call(const struct v4l2_node *node, unsigned long request, void *argument) {
    return TEMP_FAILURE_RETRY(ioctl(node->file, request, argument)) == 0 ? 0 : errno;
}

static bool is_subdevice(const char *name) {
    return strncmp(name, "v4l-subdev", strlen("v4l-subdev")) == 0;
}

static int may_be_receiver(const struct dirent *entry) {
    return is_subdevice(entry->d_name) || strncmp(entry->d_name, "video", strlen("video")) == 0;
}

/* A transmitter has timings and an EDID too, but cannot be asked what is arriving. */
static bool ask_abilities(struct v4l2_node *node, struct error *error) {
    int input = 0;
    bool has_input = is_subdevice(node->name) || v4l2_call(node, VIDIOC_G_INPUT, &input) == 0;
    struct v4l2_dv_timings timings = {0};
    struct v4l2_dv_timings_cap range = {0};
    struct v4l2_edid edid = {.pad = (uint32_t)input};
    if (!has_input || v4l2_call(node, VIDIOC_DV_TIMINGS_CAP, &range) != 0 ||
        v4l2_call(node, VIDIOC_QUERY_DV_TIMINGS, &timings) == ENOTTY)
        return error_set(
            error,
            "/dev/%s is no HDMI receiver: it reports no timings. A chip behind a CSI-2 bridge is "
            "one of /dev/v4l-subdev*; 'hdmicts devices' lists them",
            node->name);
    int cause = v4l2_call(node, VIDIOC_G_EDID, &edid);
    if (cause != 0 && cause != ENODATA)
        return error_set(error, "/dev/%s cannot offer an EDID, which every iteration needs", node->name);
    node->input = (uint32_t)input;
    node->listing.can.max_rate_hz = (double)range.bt.max_pixelclock;
    return true;
}

/* The folder has the sub-device's name, or the driver's followed by the device's. */
static bool is_own_folder(const char *folder, const char *title, const char *device) {
    const char *space = strrchr(folder, ' ');
    return strcmp(folder, title) == 0 || (space && device[0] && strcmp(space + 1, device) == 0);
}

static bool find_infoframes(struct v4l2_node *node, struct error *error) {
    char device[NAME_MAX + 1];
    uint32_t *shows = &node->listing.can.shows;
    *shows = 0;
    if (!debugfs_usable(error))
        return false;
    kernel_link_name(path_of(V4L2_CLASS "/%s/device", node->name).text, device, sizeof device);
    DIR *folders = opendir(DEBUGFS "/v4l2");
    for (const struct dirent *entry; folders && !*shows && (entry = readdir(folders));) {
        node->infoframes = path_of(DEBUGFS "/v4l2/%s/infoframes", entry->d_name);
        if (is_own_folder(entry->d_name, node->listing.about, device))
            *shows = infoframes_shown(node->infoframes.text);
    }
    if (folders)
        closedir(folders);
    return *shows ||
           error_set(error,
                     "/dev/%s shows no InfoFrames in " DEBUGFS "/v4l2. That needs Linux 6.13 or later, "
                     "and a driver that has them: tc358743, snps_hdmirx, adv7604 or adv7842",
                     node->name);
}

enum probe_result { PROBE_OTHER, PROBE_CLOSED, PROBE_RECEIVER };

/* Only a receiver is left open. Whatever keeps it from use is in its listing. */
static enum probe_result probe(const char *name, struct v4l2_node *node) {
    struct linux_listing *listing = &node->listing;
    *node = (struct v4l2_node){.listing.can = v4l2_driver.can};
    snprintf(node->name, sizeof node->name, "%s", name);
    snprintf(listing->name, sizeof listing->name, "v4l2:/dev/%s", node->name);
    kernel_read_line(path_of(V4L2_CLASS "/%s/name", name).text, listing->about, sizeof listing->about);
    node->file = open(path_of("/dev/%s", name).text, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    if (node->file < 0) {
        error_format(&listing->problem, "/dev/%s: %s%s", name, strerror(errno),
                     errno == EACCES ? "; run this with sudo" : "");
        return PROBE_CLOSED;
    }
    if (!ask_abilities(node, &listing->problem)) {
        close(node->file);
        return PROBE_OTHER;
    }
    listing->ready = find_infoframes(node, &listing->problem);
    return PROBE_RECEIVER;
}

/* `closed` is set to why a node could not be opened, if one could not. */
static size_t list_receivers(struct linux_listing list[LINUX_LIST_MAX], struct error *closed) {
    struct dirent **entries = NULL;
    int total = scandir(V4L2_CLASS, &entries, may_be_receiver, versionsort);
    size_t count = 0;
    for (int i = 0; i < total; i++) {
        struct v4l2_node node;
        enum probe_result result = count < LINUX_LIST_MAX ? probe(entries[i]->d_name, &node) : PROBE_OTHER;
        if (result == PROBE_RECEIVER) {
            list[count++] = node.listing;
            close(node.file);
        } else if (result == PROBE_CLOSED) {
            *closed = node.listing.problem;
        }
        free(entries[i]);
    }
    free(entries);
    return count;
}

size_t v4l2_list(struct linux_listing list[LINUX_LIST_MAX]) {
    struct error unused;
    return list_receivers(list, &unused);
}

static bool find_only(struct path *path, struct error *error) {
    struct linux_listing list[LINUX_LIST_MAX];
    struct error closed = {""};
    size_t count = list_receivers(list, &closed), ready = 0;
    if (count == 0)
        return error_set(error, "no V4L2 HDMI receiver was found%s%s", closed.message[0] ? ". " : "",
                         closed.message);
    const struct linux_listing *chosen = list;
    for (size_t i = 0; i < count; i++)
        if (list[i].ready && ready++ == 0)
            chosen = &list[i];
    *path = path_of("%s", chosen->name + strlen("v4l2:"));
    return ready <= 1 ||
           error_set(error, "there are %zu receivers: name one, as in --device %s", ready, chosen->name);
}

/* A link, such as those in /dev/v4l/by-path, is followed. Nothing but a V4L2 node is ever opened. */
bool v4l2_node_open(const char *wanted, struct v4l2_node *node, struct error *error) {
    struct path path, resolved;
    if (wanted)
        path = path_of("%s%s", strchr(wanted, '/') ? "" : "/dev/", wanted);
    else if (!find_only(&path, error))
        return false;
    if (!realpath(path.text, resolved.text))
        return error_set(error, "%s: %s; 'hdmicts devices' lists the receivers", path.text, strerror(errno));
    const char *name = resolved.text + strlen("/dev/");
    if (strncmp(resolved.text, "/dev/", strlen("/dev/")) != 0 ||
        access(path_of(V4L2_CLASS "/%s/dev", name).text, F_OK) != 0)
        return error_set(error, "%s is not a V4L2 node; 'hdmicts devices' lists the receivers", path.text);
    bool is_open = probe(name, node) == PROBE_RECEIVER;
    if (node->listing.ready)
        return true;
    if (is_open)
        close(node->file);
    *error = node->listing.problem;
    return false;
}
