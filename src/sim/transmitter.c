#include "sim/transmitter.h"

#include "coder.h"
#include "hdmi/packing.h"
#include "raster.h"
#include "sim/chart.h"

#include <stdlib.h>
#include <string.h>

enum { ISLAND_OVERHEAD = CONTROL_PERIOD_MIN + 2 * GUARD_LENGTH, LARGEST_GROUP = 4 };

/* The line in hand, in characters from its start. */
struct layout {
    uint32_t hsync_start, hsync_end, half_line, video_start, length;
    uint32_t islands_end;
};

struct queued_packet {
    struct packet packet;
    uint8_t damage;
};

struct transmitter {
    struct transmitter_config config;
    struct chart chart;

    uint32_t frame_line;
    uint64_t pixel; /* where the line's blanking starts, from a packing group's boundary */
    bool after_video;
    struct raster_line raster;
    struct transmitter_line line;
    struct layout layout;

    uint32_t *words; /* where the line is being written */
    uint32_t position;
    bool reset_due;
    uint32_t reset_from, reset_left;

    size_t queue_head, queue_count;
    struct queued_packet queue[TRANSMITTER_QUEUE_SIZE];

    uint32_t held_from, held_to; /* the unread part of `held` */
    uint32_t held[LINE_MAX_CHARACTERS];
    struct coder coder;
};

static uint32_t smaller(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

/* The stream joins a source that was already running, so there has been a video period before it. */
static void join_frame(struct transmitter *self) {
    const struct transmitter_config *config = &self->config;
    const struct timing *timing = &config->timing;
    uint64_t first_vsync = (uint64_t)2 * LARGEST_GROUP * timing->v_total * timing->h_total + config->phase;
    self->pixel = first_vsync - timing->h_front - (uint64_t)config->lead_lines * timing->h_total;
    self->frame_line = (timing->v_total - config->lead_lines) % timing->v_total;

    uint32_t blank = 0;
    while (!raster_line(config, (self->frame_line + timing->v_total - 1 - blank) % timing->v_total).active)
        blank++;
    self->after_video = blank == 0;
    self->line.last_phase =
        (uint8_t)packing_last_phase(self->pixel - (uint64_t)blank * timing->h_total, config->bits_per_pixel);

    struct raster_line first = raster_line(config, self->frame_line);
    if (config->lead_lines > 0)
        self->line.field = timing->interlaced && !first.second_field ? -2 : -1;
}

struct transmitter *transmitter_new(const struct transmitter_config *config, struct error *error) {
    if (!raster_check(config, error))
        return NULL;
    struct transmitter *self = calloc(1, sizeof *self);
    if (!self) {
        error_format(error, "out of memory");
        return NULL;
    }
    self->config = *config;
    if (config->packets_per_island == 0)
        self->config.packets_per_island = ISLAND_MAX_PACKETS;
    coder_init(&self->coder, config);
    join_frame(self);
    return self;
}

void transmitter_free(struct transmitter *transmitter) {
    free(transmitter);
}

void transmitter_show_chart(struct transmitter *transmitter, enum encoding encoding, uint32_t repeat,
                            bool bt2020) {
    transmitter->chart = chart_make(&transmitter->config.timing, encoding, repeat, bt2020);
    transmitter->config.picture = PICTURE_CHART;
}

bool transmitter_queue(struct transmitter *transmitter, const struct packet *packet, uint8_t damage) {
    if (transmitter->queue_count == TRANSMITTER_QUEUE_SIZE)
        return false;
    size_t tail = (transmitter->queue_head + transmitter->queue_count++) % TRANSMITTER_QUEUE_SIZE;
    transmitter->queue[tail] = (struct queued_packet){*packet, damage};
    return true;
}

size_t transmitter_queued(const struct transmitter *transmitter) {
    return transmitter->queue_count;
}

static uint32_t line_pixels(const struct transmitter_line *line) {
    return line->h_front + line->h_sync + line->h_back + line->h_active;
}

/* HDMI 1.4 6.5.2: the rest of a group in which video ended runs one character late. */
static uint32_t edge_at(const struct transmitter *self, uint32_t offset) {
    uint32_t depth = self->config.bits_per_pixel, group = packing_group_pixels(depth);
    uint64_t pixel = self->pixel + offset;
    bool bridged = self->after_video && self->pixel % group != 0 && pixel / group == self->pixel / group;
    uint64_t character = bridged ? packing_end(pixel, depth) : packing_start(pixel, depth);
    return (uint32_t)(character - packing_end(self->pixel, depth));
}

static void lay_out(struct transmitter *self) {
    const struct transmitter_line *line = &self->line;
    struct layout *layout = &self->layout;
    uint32_t depth = self->config.bits_per_pixel, pixels = line_pixels(line);
    layout->hsync_start = edge_at(self, line->h_front);
    layout->hsync_end = edge_at(self, line->h_front + line->h_sync);
    layout->half_line = edge_at(self, line->h_front + pixels / 2);
    layout->video_start = edge_at(self, pixels - line->h_active);
    layout->length = (uint32_t)(packing_end(self->pixel + pixels, depth) - packing_end(self->pixel, depth));
    if (self->config.dvi || line->dead || self->raster.number + 1 == self->raster.field_lines)
        layout->islands_end = 0;
    else if (line->active)
        layout->islands_end = layout->video_start - GUARD_LENGTH - CONTROL_PERIOD_MIN;
    else
        layout->islands_end = layout->length;
}

/* How many packets fit in an island whose control period starts at `from`. */
static uint32_t island_room(const struct transmitter *self, uint32_t from) {
    uint32_t end = self->layout.islands_end;
    if (from > end || end - from < ISLAND_OVERHEAD)
        return 0;
    return smaller((end - from - ISLAND_OVERHEAD) / PACKET_CHARACTERS, self->config.packets_per_island);
}

static uint32_t line_room(const struct transmitter *self) {
    uint32_t room = 0, from = self->line.island_start;
    for (uint32_t count; (count = island_room(self, from)) > 0;
         from += ISLAND_OVERHEAD + count * PACKET_CHARACTERS)
        room += count;
    return room;
}

static void queue_field_packets(struct transmitter *self) {
    for (size_t i = 0; i < self->config.field_packet_count; i++) {
        struct packet packet = self->config.field_packets[i];
        if (packet.header[0] == PACKET_GCP && gcp_cd_to_bits_per_pixel(packet_get(&packet, GCP_CD)) > 24) {
            packet_put(&packet, GCP_PP, self->line.last_phase);
            for (size_t k = 1; k < SUBPACKET_COUNT; k++)
                packet.body[k * SUBPACKET_SIZE + GCP_PP.byte] = packet.body[GCP_PP.byte];
        }
        transmitter_queue(self, &packet, 0);
    }
}

static void queue_fillers(struct transmitter *self) {
    if (!self->config.filler)
        return;
    uint32_t wanted =
        smaller(smaller(self->config.packets_per_line, line_room(self)), TRANSMITTER_QUEUE_SIZE);
    while (self->queue_count < wanted)
        transmitter_queue(self, self->config.filler, 0);
}

static void take_nominal_widths(struct transmitter *self) {
    self->line.h_front = self->config.timing.h_front;
    self->line.h_sync = self->config.timing.h_sync;
    self->line.h_back = self->config.timing.h_back;
    self->line.h_active = self->config.timing.h_active;
}

static bool is_reset_line(const struct transmitter *self) {
    int32_t lines = (int32_t)self->raster.field_lines;
    return (int32_t)self->raster.number == (self->config.reset_line % lines + lines) % lines;
}

static void consult_handler(struct transmitter *self) {
    struct transmitter_line *line = &self->line;
    self->config.on_line(self->config.context, self, line);
    if (!raster_widths_fit(line->h_front, line->h_sync, line->h_back, line->h_active,
                           self->config.timing.interlaced))
        take_nominal_widths(self);
    lay_out(self);
}

static void plan_line(struct transmitter *self) {
    struct transmitter_line *line = &self->line;
    self->raster = raster_line(&self->config, self->frame_line);
    line->number = self->raster.number;
    line->active = self->raster.active;
    line->resets_scrambler = is_reset_line(self);
    line->dead = false;
    take_nominal_widths(self);
    lay_out(self);

    line->island_start = 0;
    if (line->number == 0) {
        line->island_start = self->raster.second_field ? self->layout.half_line : self->layout.hsync_start;
        queue_field_packets(self);
    }
    line->room = line_room(self);
    if (self->config.on_line)
        consult_handler(self);
    queue_fillers(self);

    self->reset_due |= self->config.scrambled && line->resets_scrambler;
    self->reset_from = line->resets_scrambler ? self->config.reset_position : 0;
}

static uint32_t syncs_now(const struct transmitter *self) {
    const struct layout *layout = &self->layout;
    uint32_t at = self->position;
    bool hsync = at >= layout->hsync_start && at < layout->hsync_end;
    bool vsync = self->raster.vsync[(at >= layout->hsync_start) + (at >= layout->half_line)];
    return (uint32_t)(hsync == self->config.timing.h_positive) |
           (uint32_t)(vsync == self->config.timing.v_positive) << 1;
}

/* How long the control character stays the same, up to `end`. */
static uint32_t steady_run(const struct transmitter *self, uint32_t preamble_start, uint32_t end) {
    const uint32_t changes[] = {self->layout.hsync_start, self->layout.hsync_end, self->layout.half_line,
                                preamble_start, self->reset_from};
    for (size_t i = 0; i < COUNT_OF(changes); i++)
        if (changes[i] > self->position)
            end = smaller(end, changes[i]);
    return end - self->position;
}

/* Control characters up to `end`, of which the last eight carry `preamble`. */
static void send_control(struct transmitter *self, uint32_t end, uint32_t preamble) {
    uint32_t preamble_start = preamble == CTL_IDLE ? end : end - PREAMBLE_LENGTH;
    while (self->position < end) {
        if (self->reset_due && self->position >= self->reset_from &&
            end - self->position >= SCRAMBLER_RESET_LENGTH) {
            self->reset_due = false;
            self->reset_left = SCRAMBLER_RESET_LENGTH;
        }
        uint32_t run = steady_run(self, preamble_start, end);
        uint32_t ctl = self->position >= preamble_start ? preamble : CTL_IDLE;
        if (self->reset_left > 0) {
            run = smaller(run, self->reset_left);
            self->reset_left -= run;
            coder_reset(&self->coder, self->words + self->position, run, syncs_now(self), ctl);
        } else {
            coder_control(&self->coder, self->words + self->position, run, syncs_now(self), ctl);
        }
        self->position += run;
    }
}

/* A BCH block with its first bit lowest. Damage flips a data bit once the parity is known. */
static uint64_t bch_block(const uint8_t *bytes, size_t size, bool damaged) {
    uint64_t block = bch_parity(bytes, size);
    for (size_t i = size; i-- > 0;)
        block = block << 8 | bytes[i];
    return block ^ (uint64_t)damaged << 9;
}

/* Bit n of the low 16 moves to bit 4n. */
static uint64_t spread_to_nibbles(uint64_t bits) {
    bits = (bits & 0xFF) | (bits & 0xFF00) << 24;
    bits = (bits | bits << 12) & 0x000F000F000F000FU;
    bits = (bits | bits << 6) & 0x0303030303030303U;
    return (bits | bits << 3) & 0x1111111111111111U;
}

/* HDMI 1.4 5.2.3.4: a character takes one header bit, and each subpacket's next two on channels 1 and 2. */
static void send_packet(struct transmitter *self, const struct queued_packet *queued, bool opens_island) {
    const struct packet *packet = &queued->packet;
    uint64_t header = bch_block(packet->header, PACKET_HEADER_SIZE, queued->damage & DAMAGE_HEADER);
    uint64_t nibbles[PACKET_CHARACTERS / 8] = {0};
    for (size_t k = 0; k < SUBPACKET_COUNT; k++) {
        uint64_t block =
            bch_block(packet->body + k * SUBPACKET_SIZE, SUBPACKET_SIZE, queued->damage >> k & 1);
        for (size_t i = 0; i < COUNT_OF(nibbles); i++)
            nibbles[i] |= spread_to_nibbles(block >> 16 * i) << k;
    }
    for (uint32_t t = 0; t < PACKET_CHARACTERS; t++, self->position++) {
        uint32_t first =
            syncs_now(self) | (uint32_t)(header >> t & 1) << 2 | (opens_island && t == 0 ? 0 : 8);
        uint32_t pair = (uint8_t)(nibbles[t / 8] >> t % 8 * 8);
        self->words[self->position] = coder_island(&self->coder, first, pair & 0xF, pair >> 4);
    }
}

static void send_island_guard(struct transmitter *self) {
    for (uint32_t i = 0; i < GUARD_LENGTH; i++, self->position++)
        self->words[self->position] = coder_island_guard(&self->coder, syncs_now(self));
}

static void send_islands(struct transmitter *self) {
    uint32_t from = self->line.island_start;
    for (uint32_t count; (count = smaller(island_room(self, from), (uint32_t)self->queue_count)) > 0;) {
        send_control(self, from + CONTROL_PERIOD_MIN, CTL_ISLAND_PREAMBLE);
        send_island_guard(self);
        for (uint32_t i = 0; i < count; i++) {
            send_packet(self, &self->queue[self->queue_head], i == 0);
            self->queue_head = (self->queue_head + 1) % TRANSMITTER_QUEUE_SIZE;
            self->queue_count--;
        }
        send_island_guard(self);
        from = self->position;
    }
}

/* An interlaced frame's first field has its even rows. */
static void draw_chart(struct transmitter *self) {
    const struct transmitter_config *config = &self->config;
    const struct timing *timing = &config->timing;
    uint32_t row = self->raster.number - timing->v_sync - timing->v_back - self->raster.second_field;
    uint64_t first_pixel = self->pixel + line_pixels(&self->line) - self->line.h_active;
    chart_row(&self->chart, timing->interlaced ? 2 * row + self->raster.second_field : row,
              config->bits_per_pixel, (uint32_t)(first_pixel % packing_group_pixels(config->bits_per_pixel)),
              self->words + self->layout.video_start, self->layout.length - self->layout.video_start);
}

static void send_video(struct transmitter *self) {
    uint32_t start = self->layout.video_start;
    if (self->config.dvi) {
        send_control(self, start, CTL_IDLE);
    } else {
        send_control(self, start - GUARD_LENGTH, CTL_VIDEO_PREAMBLE);
        coder_video_guard(&self->coder, self->words + self->position);
    }
    if (self->config.picture == PICTURE_CHART)
        draw_chart(self);
    coder_video(&self->coder, self->words + start, self->layout.length - start,
                self->raster.active_space ? PICTURE_FLAT : self->config.picture);
}

static void advance(struct transmitter *self) {
    struct transmitter_line *line = &self->line;
    self->pixel += line_pixels(line);
    self->after_video = line->active;
    if (line->active)
        line->last_phase = (uint8_t)packing_last_phase(self->pixel, self->config.bits_per_pixel);
    line->start += self->layout.length;
    if (self->raster.number + 1 == self->raster.field_lines && line->field < INT32_MAX)
        line->field++;
    self->frame_line = (self->frame_line + 1) % self->config.timing.v_total;
}

/* HDCP 1.4 2.7: 16 characters of ENC_EN, from 512 after the VSYNC edge; or as near to that as there is room.
 */
static void send_encryption_sign(struct transmitter *self) {
    uint32_t due = smaller(self->line.island_start + 512, self->layout.length - 2 * PREAMBLE_LENGTH);
    uint32_t start = due > self->position ? due : self->position;
    for (uint32_t half = 1; half <= 2 && start + 2 * PREAMBLE_LENGTH <= self->layout.length; half++)
        send_control(self, start + half * PREAMBLE_LENGTH, CTL_ENCRYPTION_ENABLED);
}

static void send_line(struct transmitter *self, uint32_t *words) {
    self->words = words;
    self->position = 0;
    send_islands(self);
    if (self->line.encrypted && self->line.number == 0)
        send_encryption_sign(self);
    if (self->line.dead)
        memset(words, 0, self->layout.length * sizeof *words);
    else if (self->line.active)
        send_video(self);
    else
        send_control(self, self->layout.length, CTL_IDLE);
    advance(self);
}

/* Writes some of the next `count` characters, and says how many. A whole line goes straight to the reader. */
static size_t read_some(struct transmitter *self, uint32_t *words, size_t count) {
    if (self->held_from == self->held_to) {
        plan_line(self);
        if (self->layout.length <= count) {
            send_line(self, words);
            return self->layout.length;
        }
        send_line(self, self->held);
        self->held_from = 0;
        self->held_to = self->layout.length;
    }
    uint32_t held = self->held_to - self->held_from, taken = count < held ? (uint32_t)count : held;
    memcpy(words, self->held + self->held_from, taken * sizeof *words);
    self->held_from += taken;
    return taken;
}

void transmitter_read(struct transmitter *transmitter, uint32_t *words, size_t count) {
    for (size_t done = 0; done < count;)
        done += read_some(transmitter, words + done, count - done);
}
