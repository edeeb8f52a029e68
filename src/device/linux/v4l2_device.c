/* A V4L2 HDMI receiver, of which we use the EDID, the detected timings and the InfoFrame registers. */
#include "base/clock.h"
#include "base/interrupt.h"
#include "kernel_files.h"
#include "undo.h"
#include "v4l2_node.h"

#include <errno.h>
#include <linux/videodev2.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Long enough for a source to stop, and for a register that clears itself to do so. */
enum { DEFAULT_PULSE_MS = 500, PULSE_STEP_MS = 20 };

struct receiver {
    struct device device;
    struct v4l2_node node;
    struct edid_loan loan;
    struct sampled_packet left_over[SLOT_COUNT]; /* from before the hot-plug, until the register changes */
};

static bool read_edid(const struct v4l2_node *node, struct held_edid *held, struct error *error) {
    struct v4l2_edid edid = {.pad = node->input, .blocks = HELD_EDID_MAX_BLOCKS, .edid = held->bytes};
    int cause = v4l2_call(node, VIDIOC_G_EDID, &edid);
    held->size = cause ? 0 : edid.blocks * EDID_BLOCK_SIZE;
    return !cause || cause == ENODATA ||
           error_set(error, "/dev/%s: cannot read its EDID: %s", node->name, strerror(cause));
}

/* With no bytes, hot-plug goes low and stays so. */
static bool write_edid(const struct v4l2_node *node, const uint8_t *bytes, size_t size, struct error *error) {
    struct held_edid copy; /* the driver writes back to it */
    struct v4l2_edid edid = {
        .pad = node->input, .blocks = (uint32_t)(size / EDID_BLOCK_SIZE), .edid = copy.bytes};
    memcpy(copy.bytes, bytes, size);
    int cause = v4l2_call(node, VIDIOC_S_EDID, &edid);
    if (cause == E2BIG)
        return error_set(error, "the EDID has %zu blocks, and /dev/%s holds only %u", size / EDID_BLOCK_SIZE,
                         node->name, edid.blocks);
    return !cause ||
           error_set(error, "/dev/%s: cannot set its EDID: %s%s", node->name, strerror(cause),
                     cause == EINVAL ? "; a physical address with a gap, as 1.0.1.0, is refused" : "");
}

/* Some drivers report success whatever happened. */
static bool check_edid(const struct v4l2_node *node, const struct edid *edid, struct error *error) {
    struct held_edid held;
    return read_edid(node, &held, error) &&
           (edid_reads_back(edid, held.bytes, held.size) ||
            error_set(error, "/dev/%s took the EDID, but reads back another", node->name));
}

static bool offer_edid(struct device *device, const struct edid *edid, struct error *error) {
    struct receiver *self = (struct receiver *)device;
    uint32_t pulse_ms = device->pulse_ms ? device->pulse_ms : DEFAULT_PULSE_MS;
    if (!loan_note(&self->loan, NULL, error) || !write_edid(&self->node, edid->bytes, 0, error))
        return false;
    for (uint32_t low_ms = 0; low_ms < pulse_ms && !interrupt_requested(); low_ms += PULSE_STEP_MS)
        clock_sleep_ms(PULSE_STEP_MS);
    return infoframes_read(self->node.infoframes.text, self->left_over, error) &&
           loan_note(&self->loan, edid, error) && write_edid(&self->node, edid->bytes, edid->size, error) &&
           check_edid(&self->node, edid, error);
}

static enum sampled_signal absent_signal(const struct v4l2_node *node) {
    struct v4l2_control power = {.id = V4L2_CID_DV_RX_POWER_PRESENT};
    return v4l2_call(node, VIDIOC_G_CTRL, &power) == 0 && power.value == 0 ? SIGNAL_NO_POWER : SIGNAL_NONE;
}

/* Only the active size and the totals: some drivers report all blanking as sync. */
static bool query_signal(const struct v4l2_node *node, struct sample *sample, struct error *error) {
    struct v4l2_dv_timings timings = {0};
    int cause = v4l2_call(node, VIDIOC_QUERY_DV_TIMINGS, &timings);
    struct v4l2_bt_timings bt = timings.bt;
    switch (cause) {
    case 0: break;
    case ENOLINK: sample->signal = absent_signal(node); return true;
    case ENOLCK:
    case EINVAL: sample->signal = SIGNAL_UNSTABLE; return true;
    case ERANGE: sample->signal = SIGNAL_OUT_OF_RANGE; return true;
    default: return error_set(error, "/dev/%s: cannot read its timings: %s", node->name, strerror(cause));
    }
    sample->signal = bt.width && bt.height ? SIGNAL_STEADY : SIGNAL_UNSTABLE;
    sample->format = (struct reported_format){.width = bt.width,
                                              .height = bt.height,
                                              .h_total = V4L2_DV_BT_FRAME_WIDTH(&bt),
                                              .v_total = V4L2_DV_BT_FRAME_HEIGHT(&bt),
                                              .pixel_khz = (uint32_t)(bt.pixelclock / 1000),
                                              .interlaced = bt.interlaced};
    return true;
}

static bool source_changed(const struct v4l2_node *node) {
    struct v4l2_event event;
    bool changed = false;
    while (v4l2_call(node, VIDIOC_DQEVENT, &event) == 0)
        changed = true;
    return changed;
}

/* The timings last: they vouch for the registers that were read before them. */
static bool take_sample(struct device *device, struct sample *sample, struct error *error) {
    struct receiver *self = (struct receiver *)device;
    struct sampled_packet slots[SLOT_COUNT];
    *sample = (struct sample){0};
    if (!infoframes_read(self->node.infoframes.text, slots, error) ||
        !query_signal(&self->node, sample, error))
        return false;
    sample->disturbed = source_changed(&self->node);
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        if (memcmp(&slots[i], &self->left_over[i], sizeof slots[i]) != 0)
            self->left_over[i].size = 0;
        slots[i].stale = self->left_over[i].size != 0;
    }
    if (sample->signal == SIGNAL_STEADY)
        memcpy(sample->slots, slots, sizeof slots);
    return true;
}

static void close_device(struct device *device) {
    struct receiver *self = (struct receiver *)device;
    const struct held_edid *original = &self->loan.noted.original;
    struct error unused;
    undo_close(self->loan.note,
               !self->loan.owed || write_edid(&self->node, original->bytes, original->size, &unused));
    close(self->node.file);
    free(self);
}

static struct device *open_device(const char *wanted, struct error *error) {
    struct receiver *self = calloc(1, sizeof *self);
    if (!self)
        error_format(error, "out of memory");
    if (!self || !v4l2_node_open(wanted, &self->node, error)) {
        free(self);
        return NULL;
    }
    struct held_edid present = {0};
    struct v4l2_event_subscription changes = {.type = V4L2_EVENT_SOURCE_CHANGE, .id = self->node.input};
    v4l2_call(&self->node, VIDIOC_SUBSCRIBE_EVENT, &changes);
    self->loan.note = -1;
    self->device = (struct device){.can = self->node.listing.can,
                                   .offer_edid = offer_edid,
                                   .sample = take_sample,
                                   .close = close_device};
    snprintf(self->device.name, sizeof self->device.name, "%s (%s)", self->node.listing.name,
             self->node.listing.about);
    if (read_edid(&self->node, &present, error) && loan_begin(&self->loan, self->node.name, &present, error))
        return &self->device;
    close_device(&self->device);
    return NULL;
}

static bool survey(const char *wanted, struct device_abilities *can, struct error *error) {
    struct v4l2_node node;
    if (!v4l2_node_open(wanted, &node, error))
        return false;
    *can = node.listing.can;
    close(node.file);
    return true;
}

const struct device_driver v4l2_driver = {
    "v4l2",
    "NODE",
    {.live = true, .real_time = true, .view = VIEW_SAMPLES, .shows = SHOWS_INFOFRAMES},
    .open = open_device,
    .survey = survey};
