/* The virtual source behind the device interface. Only its characters and its clock rate get through. */
#include "device/device.h"

#include "base/bits.h"
#include "sim/source.h"
#include "tmds/tmds.h"

#include <stdio.h>
#include <stdlib.h>

enum { CHUNK_WORDS = 32768 }; /* several lines, yet it stays in the second-level cache */

struct sim_device {
    struct device device;
    struct sim_source *source;
    struct dut_operator dut;
};

struct sim_stream {
    struct stream stream;
    const struct sim_device *device;
    struct tmds *tmds;
    bool blind;
    uint16_t mark;
    uint32_t words[CHUNK_WORDS];
};

static struct sim_source *source_of(struct device *device) {
    return ((struct sim_device *)device)->source;
}

/* One mark stands for all that passes unseen. Should that never end, the stream stops, as an analyzer's does.
 */
static struct token_span go_blind(struct sim_stream *self, enum token_mark mark) {
    struct token_span lost;
    struct error unused;
    bool begins = !self->blind;
    if (begins && tmds_flush(self->tmds, &lost, &unused))
        tmds_restart(self->tmds);
    self->blind = true;
    self->mark = token_make(TOKEN_MARK, mark);
    return (struct token_span){&self->mark, begins};
}

static enum stream_status read_stream(struct stream *stream, struct token_span *span, struct error *error) {
    struct sim_stream *self = (struct sim_stream *)stream;
    sim_source_read(self->device->source, self->words, CHUNK_WORDS);
    const struct device *device = &self->device->device;
    if (device->tap && !device->tap(device->tap_context, self->words, CHUNK_WORDS, error))
        return STREAM_ERROR;
    bool unlocked = sim_source_under(self->device->source, SPELL_UNLOCK);
    if (unlocked || sim_source_under(self->device->source, SPELL_HOLE)) {
        *span = go_blind(self, unlocked ? MARK_LOCK_LOST : MARK_DATA_LOST);
        return STREAM_DATA;
    }
    self->blind = false;
    if (!tmds_feed(self->tmds, self->words, CHUNK_WORDS, span, error))
        return STREAM_ERROR;
    stream->info.has_control_order = tmds_control_order(self->tmds, &stream->info.control_order);
    stream->info.scrambler_fault = tmds_scrambler_fault(self->tmds);
    return STREAM_DATA;
}

static void close_stream(struct stream *stream) {
    tmds_free(((struct sim_stream *)stream)->tmds);
    free(stream);
}

static bool start(struct device *device, const char *test_id, const char *iteration_id, struct input *input,
                  struct error *error) {
    (void)test_id;
    (void)iteration_id;
    double rate_hz = sim_source_link(source_of(device)).character_rate_hz;
    if (rate_hz == 0)
        return error_set(error, "the virtual source sends nothing until it has read a usable EDID");
    struct sim_stream *self = malloc(sizeof *self);
    struct tmds *tmds = self ? tmds_new() : NULL;
    if (!tmds) {
        free(self);
        return error_set(error, "out of memory");
    }
    self->stream = (struct stream){
        .info = {.character_rate_hz = rate_hz, .simulated = true, .kind = "the virtual source"},
        .read = read_stream,
        .close = close_stream,
    };
    if (device->tap)
        sim_source_show_chart(source_of(device));
    self->device = (struct sim_device *)device;
    self->tmds = tmds;
    self->blind = false;
    *input = (struct input){.stream = &self->stream};
    return true;
}

static bool offer_edid(struct device *device, const struct edid *edid, struct error *error) {
    return sim_source_read_edid(source_of(device), edid, error);
}

static bool link_status(struct device *device, struct link_status *status, struct error *error) {
    (void)error;
    struct sim_link link = sim_source_link(source_of(device));
    *status = (struct link_status){
        .edid = EDID_READ, /* offer_edid fails otherwise */
        .five_volts = true,
        .locked = link.character_rate_hz > 0,
        .scrambling_enabled = link.scrambled,
        .quarter_clock = link.quarter_clock,
        .character_rate_hz = link.character_rate_hz,
    };
    return true;
}

static enum answer set_source(struct dut_operator *dut, const struct dut_task *task, struct error *error) {
    struct sim_source *source = CONTAINER_OF(dut, struct sim_device, dut)->source;
    if (task->action == ACTION_OUTPUT)
        return sim_source_output(source, &task->request, error) ? ANSWER_DONE : ANSWER_FAILED;
    sim_source_switch_to_sdr(source);
    return ANSWER_DONE;
}

static void close_device(struct device *device) {
    sim_source_free(source_of(device));
    free(device);
}

static struct device *open_device(const char *fault, struct error *error) {
    struct sim_source *source = sim_source_new(fault, error);
    if (!source)
        return NULL;
    struct sim_device *self = calloc(1, sizeof *self);
    if (!self) {
        sim_source_free(source);
        error_format(error, "out of memory");
        return NULL;
    }
    self->source = source;
    self->dut.ask = set_source;
    self->device = (struct device){
        .can = sim_driver.can,
        .name = "sim",
        .dut = &self->dut,
        .offer_edid = offer_edid,
        .link_status = link_status,
        .start = start,
        .close = close_device,
    };
    if (fault)
        snprintf(self->device.name, sizeof self->device.name, "sim:%s", fault);
    return &self->device;
}

const struct device_driver sim_driver = {
    "sim", "FAULT", {.live = true, .simulated = true, .view = VIEW_CHARACTERS}, .open = open_device};
