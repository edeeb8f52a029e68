/* Seeded streams from the transmitter, cut and joined anywhere, must come back as they were sent. */
#include "decode/decoder.h"
#include "hdmi/codes.h"
#include "hdmi/packing.h"
#include "sim/transmitter.h"
#include "support/testing.h"
#include "tmds/tmds.h"

#include <stdlib.h>
#include <string.h>

enum { STRETCH_LINES = 14, MOST_WORDS = STRETCH_LINES * 2 * TRANSMITTER_MAX_LINE, MOST_PACKETS = 1 << 15 };

struct sent_packet {
    struct packet packet;
    uint8_t damage;
    uint64_t line_start, line_end;
};

/* One stream: what is sent, and how much of it has come back. */
struct trial {
    uint32_t number;
    struct video_mode mode;
    struct transmitter_config config;
    struct control_order order;
    uint64_t seed, traffic_seed;
    uint32_t busy_one_in; /* how many lines to one that has packets */
    bool has_damage;
    uint64_t skipped, length;

    struct sent_packet sent[MOST_PACKETS];
    size_t sent_count, next_expected, received;
    uint32_t whole_fields, lines;
};

static struct trial trial;
static uint32_t words[MOST_WORDS];

#define CHECK(condition) check(condition, #condition)

static void check(bool holds, const char *what) {
    char name[FORMAT_NAME_SIZE];
    if (!holds)
        fail_msg("trial %u, %s, phase %u, scrambled %d, DVI %d, from character %llu: %s", trial.number,
                 mode_name(&trial.mode, name), trial.config.phase, trial.config.scrambled, trial.config.dvi,
                 (unsigned long long)trial.skipped, what);
}

static void queue(struct transmitter *transmitter, const struct transmitter_line *line, struct packet packet,
                  uint8_t damage) {
    uint64_t end = line->start + packing_end(trial.config.timing.h_total, trial.mode.bits_per_pixel) + 1;
    assert_true(trial.sent_count < MOST_PACKETS && transmitter_queue(transmitter, &packet, damage));
    trial.sent[trial.sent_count++] = (struct sent_packet){packet, damage, line->start, end};
}

/* Some formats have the very characters of another at another depth, and only these tell them apart. */
static void announce_mode(struct transmitter *transmitter, const struct transmitter_line *line) {
    struct packet avi = {.header = {PACKET_AVI, 2, 13}}, gcp = {.header = {PACKET_GCP}};
    packet_put(&avi, AVI_VIC, trial.mode.vic);
    packet_put(&avi, AVI_Y, trial.mode.encoding);
    packet_put(&gcp, GCP_CD, gcp_bits_per_pixel_to_cd(trial.mode.bits_per_pixel));
    queue(transmitter, line, avi, 0);
    queue(transmitter, line, gcp, 0);
}

/* Islands start anywhere, so that sync edges fall on every part of them. */
static void send_noise(struct transmitter *transmitter, struct transmitter_line *line, uint64_t *seed) {
    line->island_start += random_below(seed, PACKET_CHARACTERS);
    for (uint32_t count = 1 + random_below(seed, line->room < 40 ? line->room - 1 : 39); count > 0; count--) {
        struct packet packet;
        for (size_t k = 0; k < sizeof packet; k++)
            ((uint8_t *)&packet)[k] = (uint8_t)random_next(seed);
        packet.header[0] |= 0x40; /* never an AVI InfoFrame or a GCP */
        bool damaged = trial.has_damage && random_below(seed, 4) == 0;
        queue(transmitter, line, packet, damaged ? (uint8_t)random_below(seed, DAMAGE_ALL + 1) : 0);
    }
}

static void send_traffic(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    (void)context;
    if (line->room < 2)
        return;
    if (line->number == 1)
        announce_mode(transmitter, line);
    else if (random_below(&trial.traffic_seed, trial.busy_one_in) == 0)
        send_noise(transmitter, line, &trial.traffic_seed);
}

static uint32_t draw(uint32_t limit) {
    return random_below(&trial.seed, limit);
}

static uint32_t line_characters(void) {
    return (uint32_t)packing_end(trial.config.timing.h_total, trial.mode.bits_per_pixel);
}

static void start_trial(uint32_t number, uint8_t vic) {
    static const uint8_t depths[] = {24, 30, 36, 48};
    trial.number = number;
    trial.seed = 7919U * number + 1;
    trial.mode = (struct video_mode){vic, depths[draw(COUNT_OF(depths))], ENCODING_RGB, STRUCTURE_2D};
    if (cta_allows_420(vic) && draw(2))
        trial.mode.encoding = ENCODING_YCBCR_420;
    else if (draw(6) == 0)
        trial.mode.structure = STRUCTURE_FRAME_PACKING;

    struct transmitter_config *config = &trial.config;
    *config = transmitter_config_for(&trial.mode);
    config->phase = (uint8_t)draw(packing_group_pixels(config->bits_per_pixel));
    config->scrambled = draw(2);
    config->dvi = !config->scrambled && draw(2) && config->bits_per_pixel == 24 &&
                  trial.mode.encoding == ENCODING_RGB && trial.mode.structure == STRUCTURE_2D;
    config->picture = config->dvi ? PICTURE_NOISE : (enum picture)draw(PICTURE_DECOY + 1);
    config->seed = draw(UINT32_MAX);
    trial.order = control_order_at(number % CONTROL_ORDER_COUNT);
    config->control_order = &trial.order;
    config->reset_position =
        draw(line_characters() - (uint32_t)packing_start(config->timing.h_active, config->bits_per_pixel));
    config->packets_per_island = draw(ISLAND_MAX_PACKETS + 1);
    config->on_line = send_traffic;
    trial.busy_one_in = 2;
    trial.has_damage = draw(4) == 0;
    trial.skipped = draw(line_characters());
}

/* A stretch of the picture, or across the start or the end of it, with a scrambler reset somewhere inside. */
static void start_stretch(uint32_t number) {
    start_trial(number, (uint8_t)(1 + number % VIC_LAST));
    const struct timing *timing = &trial.config.timing;
    uint32_t top = timing->v_sync + timing->v_back, height = timing->v_active / (timing->interlaced ? 2 : 1);
    const uint32_t first_lines[] = {top - 2, top + draw(height - STRETCH_LINES), top + height - 8};
    uint32_t first = first_lines[draw(COUNT_OF(first_lines))];
    trial.config.lead_lines = timing->v_total - first;
    trial.config.reset_line = (int32_t)(first + draw(STRETCH_LINES - 2));
    trial.length = (STRETCH_LINES - 1) * line_characters() - draw(line_characters());
}

typedef void token_taker(void *context, struct token_span span);

/* Chunks are mostly tiny or about a line long, up to `largest_chunk`. */
static void transmit(const struct transmitter_config *config, uint32_t largest_chunk, token_taker *take,
                     void *context) {
    struct error error;
    struct token_span span;
    trial.traffic_seed = trial.number + 1;
    trial.sent_count = 0;
    struct transmitter *transmitter = transmitter_new(config, &error);
    struct tmds *tmds = tmds_new();
    assert_true(transmitter && tmds);
    transmitter_read(transmitter, words, trial.skipped);
    for (uint64_t left = trial.length; left > 0;) {
        uint64_t count = 1 + draw(draw(2) ? 20 : largest_chunk);
        count = count < left ? count : left;
        transmitter_read(transmitter, words, count);
        CHECK(tmds_feed(tmds, words, count, &span, &error));
        take(context, span);
        left -= count;
    }
    CHECK(tmds_flush(tmds, &span, &error));
    take(context, span);

    struct control_order found;
    CHECK(tmds_control_order(tmds, &found) == config->scrambled);
    CHECK(!config->scrambled || control_order_pack(&found) == control_order_pack(&trial.order));
    tmds_free(tmds);
    transmitter_free(transmitter);
}

struct symbols {
    uint16_t list[MOST_WORDS];
    size_t count;
};

static void expand(void *context, struct token_span span) {
    struct symbols *symbols = context;
    for (size_t i = 0; i < span.count; i++) {
        uint16_t token = span.tokens[i];
        uint16_t symbol = token_kind(token) == TOKEN_REPEAT ? symbols->list[symbols->count - 1] : token;
        assert_true(symbols->count + token_characters(token) <= MOST_WORDS);
        for (uint32_t k = 0; k < token_characters(token); k++)
            symbols->list[symbols->count++] = symbol;
    }
}

static bool means_the_same(uint16_t scrambled, uint16_t plain) {
    if (token_kind(scrambled) == TOKEN_CONTROL)
        return (scrambled & ~TOKEN_SCRAMBLED) == plain;
    if (token_kind(scrambled) == TOKEN_ISLAND_OR_GUARD)
        return plain == token_make(TOKEN_ISLAND, token_value(scrambled)) ||
               plain == token_make(TOKEN_ISLAND_GUARD, scrambled & 0xFU);
    return scrambled == plain;
}

/* Until then the receiver may not know where it is: two blank lines may pass before a guard band. */
static uint64_t lock_characters(void) {
    return 4 * (uint64_t)line_characters();
}

TEST(every_control_order_descrambles_to_the_unscrambled_symbols) {
    static struct symbols scrambled, plain;
    for (uint32_t number = 0; number < CONTROL_ORDER_COUNT; number++) {
        start_stretch(number);
        scrambled.count = plain.count = 0;
        trial.config.dvi = trial.config.scrambled = false;
        transmit(&trial.config, MOST_WORDS, expand, &plain);
        trial.config.scrambled = true;
        transmit(&trial.config, 3000, expand, &scrambled);
        CHECK(plain.count == trial.length && scrambled.count == trial.length);
        bool same = true, legal = true;
        for (size_t i = lock_characters(); i < trial.length; i++) {
            same &= means_the_same(scrambled.list[i], plain.list[i]);
            legal &= token_kind(plain.list[i]) <= TOKEN_ISLAND;
        }
        CHECK(same && legal);
    }
}

static bool is_packet(const struct seen_packet *seen, const struct sent_packet *sent) {
    uint64_t at = (uint64_t)seen->place.character + trial.skipped;
    return at >= sent->line_start && at < sent->line_end && seen->damaged == sent->damage &&
           (sent->damage || memcmp(&seen->packet, &sent->packet, sizeof sent->packet) == 0);
}

/* Packets come in order, and only those sent before the receiver had locked may be missing. */
static void check_packet(const struct seen_packet *seen) {
    while (trial.next_expected < trial.sent_count && !is_packet(seen, &trial.sent[trial.next_expected]))
        CHECK(trial.sent[trial.next_expected++].line_start < trial.skipped + lock_characters());
    CHECK(trial.next_expected++ < trial.sent_count);
    trial.received++;
}

static bool packs(uint32_t characters, uint32_t pixels, uint32_t slack) {
    uint64_t least = packing_start(pixels, trial.mode.bits_per_pixel);
    return characters >= least && characters <= least + (trial.mode.bits_per_pixel % 24 ? slack : 0);
}

static void check_line(const struct line *line) {
    const struct timing *timing = &trial.config.timing;
    CHECK(line->doubt == LINE_SURE && line->video_periods <= 1);
    CHECK(packs(line->length, timing->h_total, 1) && packs(line->sync, timing->h_sync, 1));
    CHECK(!line->video_periods || packs(line->video_start, timing->h_sync + timing->h_back, 1));
    CHECK(!line->video_periods || packs(line->video_length, timing->h_active, 2));
    trial.lines++;
}

static void check_whole_field(const struct field *field) {
    const struct timing *sent = &trial.config.timing, *seen = &field->timing;
    CHECK(field->has_line_timing && field->has_field_timing && !field->format_changed);
    CHECK(field->bits_per_pixel == trial.mode.bits_per_pixel);
    CHECK(seen->h_total == sent->h_total && seen->h_active == sent->h_active);
    CHECK(seen->h_front == sent->h_front && seen->h_sync == sent->h_sync && seen->h_back == sent->h_back);
    CHECK(seen->v_total == sent->v_total && seen->v_active == sent->v_active);
    CHECK(seen->v_front == sent->v_front && seen->v_sync == sent->v_sync && seen->v_back == sent->v_back);
    CHECK(seen->h_positive == sent->h_positive && seen->v_positive == sent->v_positive);
    CHECK(seen->interlaced == sent->interlaced && field->match.same_totals);
    CHECK(field->scrambled == trial.config.scrambled && field->hdmi == !trial.config.dvi);
    CHECK(field->scrambler_resets == trial.config.scrambled);
    trial.whole_fields++;
}

static void check_field(void *context, const struct field *field) {
    (void)context;
    CHECK(!field_lost_sync(field));
    for (size_t i = 0; i < LINK_FAULT_COUNT; i++)
        CHECK(field->faults[i].count == 0);
    for (size_t i = 0; i < field->packet_count; i++)
        check_packet(&field->packets[i]);
    for (size_t i = 0; i < field->line_count; i++)
        check_line(&field->lines[i]);
    if (field->whole)
        check_whole_field(field);
}

static void feed_decoder(void *context, struct token_span span) {
    decoder_feed(context, span);
}

static void decode_trial(uint32_t largest_chunk) {
    struct decoder *decoder = decoder_new(mode_character_rate_hz(&trial.mode), check_field, NULL);
    assert_non_null(decoder);
    trial.next_expected = trial.received = 0;
    trial.whole_fields = trial.lines = 0;
    transmit(&trial.config, largest_chunk, feed_decoder, decoder);
    decoder_finish(decoder);
    CHECK(decoder_characters(decoder) == trial.length);
    decoder_free(decoder);
    for (const struct sent_packet *sent = trial.sent + trial.next_expected;
         sent < trial.sent + trial.sent_count; sent++)
        CHECK(sent->line_end > trial.skipped + trial.length ||
              sent->line_start < trial.skipped + lock_characters());
}

TEST(short_stretches_of_every_format_keep_their_lines_and_packets) {
    size_t packets = 0;
    for (uint32_t number = 0; number < 5 * VIC_LAST; number++) {
        start_stretch(number);
        decode_trial(3000);
        CHECK(trial.lines >= STRETCH_LINES - 8);
        packets += trial.received;
    }
    assert_true(packets > 5 * VIC_LAST);
}

TEST(a_whole_frame_of_every_format_has_its_timing) {
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++) {
        start_trial(10000 + vic, (uint8_t)vic);
        const struct timing *timing = &trial.config.timing;
        trial.config.picture = PICTURE_NOISE;
        trial.config.scrambled |= mode_character_rate_hz(&trial.mode) > SCRAMBLING_ABOVE_HZ;
        trial.config.dvi &= !trial.config.scrambled;
        trial.config.lead_lines = timing->v_front + 8;
        trial.config.reset_line = 1 + (int32_t)draw(timing->v_total / 2 - 3);
        trial.busy_one_in = 16;
        trial.length =
            (uint64_t)(trial.config.lead_lines + timing->v_total + timing->v_sync + timing->v_back + 4) *
            line_characters();
        decode_trial(60000);
        CHECK(trial.whole_fields == (timing->interlaced ? 2 : 1));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_control_order_descrambles_to_the_unscrambled_symbols),
        cmocka_unit_test(short_stretches_of_every_format_keep_their_lines_and_packets),
        cmocka_unit_test(a_whole_frame_of_every_format_has_its_timing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
