/* The simulator's chart and tone, through tmds/ and the decoder, and back. */
#include "decode/decoder.h"
#include "hdmi/packet_fields.h"
#include "hdmi/packing.h"
#include "media/picture.h"
#include "media/sound.h"
#include "sim/chart.h"
#include "sim/tone.h"
#include "support/link.h"
#include "support/testing.h"

#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK = 777, MOST_WIDTH = 160, MOST_HEIGHT = 12 };

struct sending {
    enum encoding encoding;
    uint8_t bits_per_pixel, phase;
    uint32_t width; /* on the link; 0 for 64 */
    uint32_t repeat;
    bool scrambled, interlaced, dvi, bt2020;
    int32_t late_avi;    /* the first field that has one */
    int32_t chart_field; /* the chart starts here, after flat fields */
    uint32_t lead_lines, fields;
    int32_t wanted;
};

struct sent {
    const struct sending *sending;
    struct timing timing;
    struct grabber *grabber;
    struct frame_format format;
    struct error error;
};

static void send_picture_line(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    const struct sending *sending = context;
    struct packet avi = link_avi(0, sending->encoding);
    packet_put(&avi, AVI_PR, sending->repeat ? sending->repeat - 1 : 0);
    packet_put(&avi, AVI_C, sending->bt2020 ? AVI_C_EXTENDED : 0);
    packet_put(&avi, AVI_EC, AVI_EC_BT2020);
    if (line->number == 1 && line->field >= sending->late_avi && !sending->dvi)
        assert_true(transmitter_queue(transmitter, &avi, 0));
    if (line->field == sending->chart_field)
        transmitter_show_chart(transmitter, sending->encoding, sending->repeat, sending->bt2020);
}

static void take_picture_field(void *grabber, const struct field *field) {
    grabber_field(grabber, field);
}

static void transmit(const struct transmitter_config *config, size_t characters, struct tmds *tmds,
                     struct decoder *decoder) {
    uint32_t words[CHUNK];
    struct error error;
    struct token_span span;
    struct transmitter *transmitter = transmitter_new(config, &error);
    assert_true(transmitter && tmds && decoder);
    for (size_t done = 0; done < characters; done += CHUNK) {
        transmitter_read(transmitter, words, CHUNK);
        assert_true(tmds_feed(tmds, words, CHUNK, &span, &error));
        decoder_feed(decoder, span);
    }
    assert_true(tmds_flush(tmds, &span, &error));
    decoder_feed(decoder, span);
    decoder_finish(decoder);
    decoder_free(decoder);
    transmitter_free(transmitter);
}

static bool grab(const struct sending *sending, struct sent *sent) {
    struct transmitter_config config = link_small(0).config;
    struct timing *timing = &config.timing;
    struct packet gcp = {.header = {PACKET_GCP}};
    packet_put(&gcp, GCP_CD, gcp_bits_per_pixel_to_cd(sending->bits_per_pixel));
    timing->h_active = sending->width ? sending->width : 64;
    timing->h_total = timing->h_active + timing->h_front + timing->h_sync + timing->h_back;
    timing->interlaced = sending->interlaced;
    timing->v_total += sending->interlaced ? 11 : 0;
    config.bits_per_pixel = sending->bits_per_pixel;
    config.phase = sending->phase;
    config.scrambled = sending->scrambled;
    config.dvi = sending->dvi;
    config.lead_lines = sending->lead_lines ? sending->lead_lines : 7;
    config.picture = PICTURE_FLAT;
    config.field_packets = &gcp;
    config.field_packet_count = 1;
    config.on_line = send_picture_line;
    config.context = (void *)sending;

    struct tmds *tmds = tmds_new();
    *sent = (struct sent){.sending = sending,
                          .timing = *timing,
                          .grabber = grabber_new(tmds, sending->wanted ? sending->wanted : NOWHERE)};
    assert_non_null(sent->grabber);
    size_t lines = config.lead_lines +
                   (sending->fields ? sending->fields : 5) * timing->v_total / (sending->interlaced ? 2 : 1) +
                   2;
    transmit(&config, lines * timing->h_total * config.bits_per_pixel / 24, tmds,
             decoder_new(0, take_picture_field, sent->grabber));
    bool grabbed = grabber_finish(sent->grabber, &sent->format, &sent->error);
    tmds_free(tmds);
    return grabbed;
}

/* As the link can carry it. */
static void chart_as_sent(const struct chart *chart, uint32_t bits_per_pixel, uint32_t x, uint32_t y,
                          uint16_t pixel[3]) {
    uint16_t shared[3];
    bool is_420 = chart->encoding == ENCODING_YCBCR_420, is_422 = chart->encoding == ENCODING_YCBCR_422;
    chart_pixel(chart, x, y, pixel);
    chart_pixel(chart, is_420 || is_422 ? x & ~1U : x, is_420 ? y & ~1U : y, shared);
    for (size_t c = 0; c < 3; c++)
        pixel[c] =
            (c == 1 ? pixel[c] : shared[c]) & (uint16_t)(0xFFFF0000U >> (is_422 ? 12 : bits_per_pixel / 3));
}

/* BT.601 and BT.2020, as the recommendations print them. */
static double level_in_png(const struct sending *sending, const uint16_t pixel[3], size_t c) {
    double y = (pixel[1] / 256.0 - 16) / 219, cr = (pixel[0] / 256.0 - 128) / 224,
           cb = (pixel[2] / 256.0 - 128) / 224;
    const double rgb[2][3] = {{y + 1.402 * cr, y - 0.344136 * cb - 0.714136 * cr, y + 1.772 * cb},
                              {y + 1.4746 * cr, y - 0.164553 * cb - 0.571353 * cr, y + 1.8814 * cb}};
    uint32_t depth = sending->bits_per_pixel / 3U;
    if (sending->encoding == ENCODING_RGB)
        return pixel[c] >> (16 - depth);
    return fmin(fmax(rgb[sending->bt2020][c], 0), 1) * ((1 << depth) - 1);
}

static void read_png(const struct sent *sent, uint32_t most_width, png_image *image, uint16_t *samples) {
    struct text png = {0};
    grabber_png(sent->grabber, most_width, &png);
    *image = (png_image){.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_memory(image, png.data, png.size));
    assert_int_equal(image->format, sent->sending->bits_per_pixel > 24 && !most_width ? PNG_FORMAT_LINEAR_RGB
                                                                                      : PNG_FORMAT_RGB);
    assert_true(image->width <= MOST_WIDTH && image->height <= MOST_HEIGHT);
    assert_true(png_image_finish_read(image, NULL, samples, 0, NULL));
    text_free(&png);
}

static void assert_is_chart(const struct sent *sent) {
    static uint16_t samples[MOST_WIDTH * MOST_HEIGHT * 3], row[MOST_WIDTH * 3];
    const struct sending *sending = sent->sending;
    struct chart chart = chart_make(&sent->timing, sending->encoding, sending->repeat, sending->bt2020);
    png_image image;
    read_png(sent, 0, &image, samples);
    assert_int_equal(image.width, chart.width);
    assert_int_equal(image.height, chart.height);
    for (uint32_t y = 0; y < chart.height; y++) {
        grabber_row(sent->grabber, y, row);
        for (size_t i = 0; i < 3 * (size_t)chart.width; i++) {
            uint16_t pixel[3];
            chart_as_sent(&chart, sending->bits_per_pixel, (uint32_t)(i / 3), y, pixel);
            size_t at = 3 * (size_t)y * chart.width + i;
            double level = sending->bits_per_pixel == 24
                               ? ((uint8_t *)samples)[at]
                               : ldexp(samples[at], sending->bits_per_pixel / 3 - 16);
            if (row[i] != pixel[i % 3] || fabs(level - level_in_png(sending, pixel, i % 3)) > 0.55)
                fail_msg("%s, %u bpp, phase %u, %u wide: sample %zu of row %u is %04x (%g), not %04x",
                         encoding_name(sending->encoding), sending->bits_per_pixel, sending->phase,
                         sent->timing.h_active, i, y, row[i], level, pixel[i % 3]);
        }
    }
}

static struct frame_format assert_comes_back(const struct sending *sending) {
    struct sent sent;
    if (!grab(sending, &sent))
        fail_msg("%s", sent.error.message);
    assert_is_chart(&sent);
    assert_false(sent.format.phase_guessed);
    grabber_free(sent.grabber);
    return sent.format;
}

TEST(the_chart_comes_back_in_every_encoding_depth_and_phase) {
    static const uint8_t depths[] = {24, 30, 36, 48};
    for (enum encoding encoding = ENCODING_RGB; encoding <= ENCODING_YCBCR_420; encoding++)
        for (size_t d = 0; d < (encoding == ENCODING_YCBCR_422 ? 1 : COUNT_OF(depths)); d++)
            for (uint32_t phase = 0; phase < packing_group_pixels(depths[d]); phase++)
                for (uint32_t variant = 0; variant < 8; variant++) {
                    bool plain = encoding == ENCODING_YCBCR_420;
                    assert_comes_back(&(struct sending){
                        encoding, depths[d], (uint8_t)phase,
                        .width = variant & 1 ? 64 : 68 + 2 * (encoding != ENCODING_YCBCR_422),
                        .scrambled = variant & 2, .interlaced = (variant & 4) && !plain,
                        .repeat = __builtin_parity(variant) && !plain ? 2 : 1, .bt2020 = variant % 3 == 0});
                }
}

TEST(the_phase_may_turn_with_every_line) {
    for (uint8_t bits_per_pixel = 30; bits_per_pixel <= 36; bits_per_pixel += 6)
        for (uint32_t width = 65; width <= 67; width++)
            assert_comes_back(&(struct sending){ENCODING_RGB, bits_per_pixel, 1, .width = width});
}

/* The chart's packer and the unpacker could share a mistake, so these are from the standard's table. */
TEST(fragments_are_packed_as_the_standard_has_them) {
    struct chart chart = {.width = 8, .height = 2, .repeat = 1};
    const uint16_t a = 0x2A5, b = 0x1C3, c = 0x30F, d = 0x0F6;
    const uint16_t blues[] = {a, b, c, d};
    for (size_t i = 0; i < COUNT_OF(blues); i++)
        chart.bars[i][2] = (uint16_t)(blues[i] << 6);
    uint32_t words[5];
    chart_row(&chart, 0, 30, 0, words, 5);
    assert_memory_equal(words,
                        ((uint32_t[]){a & 0xFF, a >> 8 | (b & 0x3F) << 2, b >> 6 | (c & 0xF) << 4,
                                      c >> 4 | (d & 3) << 6, d >> 2}),
                        sizeof words);
    chart_row(&chart, 0, 30, 3, words, 2);
    assert_memory_equal(words, ((uint32_t[]){(a & 3) << 6, a >> 2}), 2 * sizeof *words);
}

TEST(dvi_is_rgb_and_a_late_avi_infoframe_still_counts) {
    assert_false(assert_comes_back(&(struct sending){.bits_per_pixel = 24, .dvi = true}).has_avi);
    assert_int_equal(assert_comes_back(&(struct sending){ENCODING_YCBCR_422, 24, .late_avi = 1}).field, 0);
}

TEST(a_later_field_gives_the_frame_that_holds_it) {
    struct sending sending = {.bits_per_pixel = 24, .chart_field = 4, .wanted = 4, .fields = 8};
    assert_int_equal(assert_comes_back(&sending).field, 4);
    sending.interlaced = true;
    for (sending.wanted = 4; sending.wanted <= 5; sending.wanted++)
        assert_int_equal(assert_comes_back(&sending).field, 4);
}

TEST(a_frame_starts_with_its_upper_field) {
    struct sending sending = {.bits_per_pixel = 24, .interlaced = true, .lead_lines = 23};
    assert_int_equal(assert_comes_back(&sending).field, 1);
}

TEST(a_missing_frame_is_explained) {
    struct sent sent;
    assert_false(grab(&(struct sending){.bits_per_pixel = 24, .wanted = 5}, &sent));
    assert_contains(sent.error.message, "field 5 is not part of a whole frame");
    assert_contains(sent.error.message, "the last 4");
    grabber_free(sent.grabber);
    assert_false(grab(&(struct sending){.bits_per_pixel = 24, .interlaced = true, .fields = 1}, &sent));
    assert_contains(sent.error.message, "interlaced");
    grabber_free(sent.grabber);
}

TEST(a_reduced_picture_keeps_its_bars) {
    static uint16_t samples[MOST_WIDTH * MOST_HEIGHT * 3];
    struct sent sent;
    png_image image;
    assert_true(grab(&(struct sending){.bits_per_pixel = 36}, &sent));
    read_png(&sent, 16, &image, samples);
    assert_true(image.width == 16 && image.height == 3);
    assert_memory_equal((uint8_t *)samples + 3, ((uint8_t[]){235, 235, 235, 235, 235, 16}), 6);
    grabber_free(sent.grabber);
}

TEST(a_large_picture_of_noise_is_stored_exactly) {
    enum { WIDTH = 2048, HEIGHT = 1400, ROW = 3 * WIDTH };
    static uint8_t samples[HEIGHT][ROW];
    static uint16_t row[ROW];
    struct transmitter_config config = {
        .timing = {WIDTH, 20, 16, 200, WIDTH + 236, HEIGHT, 4, 2, 4, HEIGHT + 10, true, true, false},
        .bits_per_pixel = 24,
        .lead_lines = 7,
        .picture = PICTURE_RANDOM};
    struct tmds *tmds = tmds_new();
    struct grabber *grabber = grabber_new(tmds, NOWHERE);
    struct frame_format format;
    struct error error;
    struct text png = {0};
    png_image image = {.version = PNG_IMAGE_VERSION};
    transmit(&config, (size_t)(HEIGHT + 20) * config.timing.h_total, tmds,
             decoder_new(0, take_picture_field, grabber));
    assert_true(grabber_finish(grabber, &format, &error));
    grabber_png(grabber, 0, &png);
    assert_true(png_image_begin_read_from_memory(&image, png.data, png.size));
    assert_true(image.width == WIDTH && image.height == HEIGHT && image.format == PNG_FORMAT_RGB);
    assert_true(png_image_finish_read(&image, NULL, samples, 0, NULL));
    for (uint32_t y = 0; y < HEIGHT; y += 99) {
        grabber_row(grabber, y, row);
        for (size_t i = 0; i < ROW; i++)
            assert_int_equal(samples[y][i], row[i] >> 8);
    }
    text_free(&png);
    grabber_free(grabber);
    tmds_free(tmds);
}

enum { SOUND_FRAMES = 500, SPOILED_FRAME = 300 };

struct playing {
    struct tone tone;
    uint8_t allocation;
    bool spoils; /* one packet, with a damaged subpacket and a flat one */
    struct sound sound;
    struct sound_format format;
    uint8_t wav[68 + SOUND_FRAMES * AUDIO_MAX_CHANNELS * AUDIO_SAMPLE_SIZE + 1];
};

static void send_sound_line(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    struct playing *playing = context;
    struct packet infoframe = {{PACKET_AUDIO_INFOFRAME, 1, 10}, {[4] = playing->allocation}};
    if (line->number == 0)
        assert_true(transmitter_queue(transmitter, &infoframe, 0));
    for (uint32_t i = 0; i < 3 && playing->tone.frames_sent < SOUND_FRAMES; i++) {
        bool spoiled = playing->spoils && playing->tone.frames_sent == SPOILED_FRAME;
        struct packet packet = tone_packet(&playing->tone, playing->tone.frames_sent % 10 ? 3 : 4);
        packet.header[2] |= spoiled ? 0x4 : 0;
        assert_true(transmitter_queue(transmitter, &packet, spoiled ? 0x2 : 0));
    }
}

static void take_sound_field(void *sound, const struct field *field) {
    sound_field(sound, field);
}

static void play(struct playing *playing) {
    struct error error;
    struct transmitter_config config = link_small(0).config;
    config.on_line = send_sound_line;
    config.context = playing;
    playing->sound.spool = spool_new(&error);
    assert_non_null(playing->sound.spool);
    struct tmds *tmds = tmds_new();
    transmit(&config, 70000, tmds, decoder_new(0, take_sound_field, &playing->sound));
    tmds_free(tmds);
    assert_int_equal(playing->sound.frames, SOUND_FRAMES);
    playing->format = sound_format_of(&playing->sound, 0);
    FILE *file = fmemopen(playing->wav, sizeof playing->wav, "wb");
    assert_true(file && spool_rewind(playing->sound.spool, &error));
    assert_true(sound_write_wav(&playing->sound, &playing->format, file));
    long size = ftell(file);
    assert_int_equal(fclose(file), 0);
    assert_int_equal(size, load_le32(playing->wav + 4) + 8);
    spool_free(playing->sound.spool);
}

/* `slots` has the link's channel for each of the file's. */
static void assert_wav(const struct playing *playing, const char *slots) {
    size_t channels = strlen(slots);
    const uint8_t *sample = playing->wav + 28 + load_le32(playing->wav + 16);
    assert_int_equal(load_le16(playing->wav + 22), channels);
    assert_int_equal(load_le32(sample - 4), SOUND_FRAMES * channels * AUDIO_SAMPLE_SIZE);
    for (uint64_t frame = 0; frame < SOUND_FRAMES; frame++)
        for (size_t c = 0; c < channels; c++, sample += AUDIO_SAMPLE_SIZE) {
            bool silent = playing->spoils && (frame == SPOILED_FRAME + 1 || frame == SPOILED_FRAME + 2);
            assert_int_equal(load_le32(sample - 1) >> 8,
                             silent ? 0 : tone_sample(frame, (uint32_t)(slots[c] - '0')));
        }
}

TEST(the_tone_comes_back_in_both_layouts) {
    static const struct {
        uint32_t channels;
        uint8_t allocation;
        const char *slots;
        uint32_t mask;
    } cases[] = {{2, 0x00, "01", 0x3},
                 {4, 0x03, "0132", 0xF},
                 {6, 0x0B, "013245", 0x3F},
                 {8, 0x13, "01326745", 0x63F},
                 {8, 0x0B, "01234567", 0} /* more has sound than is allocated */,
                 {8, 0x00, "01234567", 0}};
    static struct playing playing;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        playing =
            (struct playing){.tone = tone_make(cases[i].channels, 96000), .allocation = cases[i].allocation};
        play(&playing);
        assert_wav(&playing, cases[i].slots);
        assert_int_equal(playing.format.speaker_mask, cases[i].mask);
        assert_int_equal(load_le32(playing.wav + 24), 96000);
        assert_memory_equal(&playing.sound.status, &playing.tone.status, sizeof playing.tone.status);
    }
}

TEST(flat_and_damaged_samples_keep_their_time_as_silence) {
    static struct playing playing = {.spoils = true};
    playing.tone = tone_make(2, 48000);
    play(&playing);
    assert_wav(&playing, "01");
    assert_int_equal(playing.sound.damaged_frames, 1);
}

TEST(a_counted_rate_outweighs_the_channel_status_and_only_pcm_makes_a_wav) {
    struct error error;
    struct sound sound = {
        .frames = 1000, .pairs = 1, .timed_frames = 1000, .timed_characters = 1000000, .has_status = true};
    sound.status = tone_make(2, 44100).status;
    assert_int_equal(sound_format_of(&sound, 48.1e6).rate_hz, 48000);
    struct sound_format format = sound_format_of(&sound, 40e6);
    assert_true(format.rate_hz == 44100 && format.rate_source == RATE_FROM_STATUS);
    assert_true(sound_makes_wav(&sound, &format, &error));
    sound.status.bytes[0] |= 0x02;
    assert_false(sound_makes_wav(&sound, &format, &error));
    assert_contains(error.message, "not L-PCM");
}

TEST(the_channel_status_is_put_in_words) {
    struct packet_description description;
    struct text words = {0};
    status_describe(&(struct channel_status){{0x08, 0x01, 0x23, 0x1E, 0x0B}}, &description);
    for (size_t i = 0; i < description.row_count; i++)
        text_printf(&words, "%s: %s. ", description.rows[i].name, description.rows[i].value);
    assert_string_equal(
        text_string(&words),
        "Use: consumer. Content: L-PCM. Sample rate: 192 kHz. Word length: 24 bits. Copyright: asserted. "
        "Pre-emphasis: 50/15 us. Category: 0x01. Source number: 3. Channel number: 2. Clock accuracy: level "
        "I, 50 ppm. ");
    text_free(&words);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_chart_comes_back_in_every_encoding_depth_and_phase),
        cmocka_unit_test(the_phase_may_turn_with_every_line),
        cmocka_unit_test(fragments_are_packed_as_the_standard_has_them),
        cmocka_unit_test(dvi_is_rgb_and_a_late_avi_infoframe_still_counts),
        cmocka_unit_test(a_later_field_gives_the_frame_that_holds_it),
        cmocka_unit_test(a_frame_starts_with_its_upper_field),
        cmocka_unit_test(a_missing_frame_is_explained),
        cmocka_unit_test(a_reduced_picture_keeps_its_bars),
        cmocka_unit_test(a_large_picture_of_noise_is_stored_exactly),
        cmocka_unit_test(the_tone_comes_back_in_both_layouts),
        cmocka_unit_test(flat_and_damaged_samples_keep_their_time_as_silence),
        cmocka_unit_test(a_counted_rate_outweighs_the_channel_status_and_only_pcm_makes_a_wav),
        cmocka_unit_test(the_channel_status_is_put_in_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
