/* Writes TARGET/seeds/ in the current folder, from the project's examples and its virtual source. */
#include "shared.h"

#include "base/bits.h"
#include "base/file.h"
#include "evidence/capture.h"
#include "hdmi/codes.h"
#include "support/frames.h"
#include "support/inputs.h"
#include "support/scripted_bench.h"
#include "tmds/tmds.h"

#include <glob.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zstd.h>

enum { SEED_WORDS = 400, TEXT_SEED_WORDS = 200, WIDE_SEED_WORDS = 60, LARGEST_TOKEN_SEED = 24 << 10 };

static struct error error;

/* Empties `bytes`. */
static void save(const char *target, struct text *bytes) {
    static unsigned number;
    char path[64];
    mkdir(target, 0777);
    snprintf(path, sizeof path, "%s/seeds", target);
    mkdir(path, 0777);
    snprintf(path, sizeof path, "%s/seeds/%u", target, number++);
    REQUIRE(file_write_atomic(path, bytes->data, bytes->size, &error));
    text_free(bytes);
}

static void copy_files(const char *target, const char *pattern) {
    glob_t found;
    REQUIRE(glob(pattern, 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct text bytes = {0};
        REQUIRE(file_read(found.gl_pathv[i], 1 << 20, &bytes, &error));
        save(target, &bytes);
    }
    globfree(&found);
}

static void save_serial_pins(const uint32_t *words) {
    struct text file = {0};
    text_puts(&file, "$timescale 1ns $end\n$var wire 3 ! pins [2:0] $end\n$enddefinitions $end\n");
    for (uint32_t bit = 0, before = UINT32_MAX; bit < 10 * WIDE_SEED_WORDS / 2; bit++) {
        uint32_t word = words[bit / 10] >> bit % 10, pins = (word & 1) | (word >> 9 & 2) | (word >> 18 & 4);
        if (pins == before)
            continue;
        text_printf(&file, "#%u\nb", 4 * bit);
        append_binary(&file, before = pins, CHANNEL_COUNT);
        text_puts(&file, " !\n");
    }
    save("vcd", &file);
}

/* Vivado's has two samples to a character, and an enable. */
static void save_tables(const uint32_t *words) {
    struct text vivado = {0}, signaltap = {0};
    text_puts(&vivado, "Sample in Window,go,tx/word[29:0]\nRadix - UNSIGNED,BINARY,HEX\n");
    text_puts(&signaltap,
              "Groups:\nb[9..0] =, b[9], b[0],  unsigned\n\nData:\ntime unit: ns, b[9..0], g[9..0], ");
    for (uint32_t bit = 10; bit--;)
        text_printf(&signaltap, "r[%u], ", bit);
    for (size_t i = 0; i < WIDE_SEED_WORDS; i++) {
        text_printf(&vivado, "%zu,0,%08x\n%zu,1,%08x\n", 2 * i, words[i], 2 * i + 1, words[i]);
        text_printf(&signaltap, "\n%zu, %u, %03X,", 40 * i, word_code(words[i], 0), word_code(words[i], 1));
        for (uint32_t bit = 10; bit--;)
            text_printf(&signaltap, "%u,", word_code(words[i], 2) >> bit & 1);
    }
    save("csv", &vivado);
    save("csv", &signaltap);
}

static void save_characters(const uint32_t *words) {
    save_serial_pins(words);
    save_tables(words);
    struct text file = {0};
    words_to_vcd(words, WIDE_SEED_WORDS, &file);
    save("vcd", &file);
    words_to_hex(words, TEXT_SEED_WORDS, &file);
    save("hex", &file);
    words_to_raw(words, SEED_WORDS, &file);
    save("raw", &file);
    uint8_t packed[ZSTD_COMPRESSBOUND(SEED_WORDS * sizeof *words)];
    text_append(&file, packed, ZSTD_compress(packed, sizeof packed, words, SEED_WORDS * sizeof *words, 1));
    save("raw", &file);
}

static void save_recording(struct token_span span, const char *trouble) {
    struct memory_file memory = memory_file_make("", 0);
    struct stream_info info = {
        .character_rate_hz = 27e6, .has_control_order = true, .control_order = control_order_assumed};
    struct recorder *recorder = recorder_open(memory.path, &info, &error);
    struct text file = {0};
    REQUIRE(recorder && recorder_write(recorder, span, &error) &&
            recorder_finish(recorder, &info, trouble, &error) &&
            file_read(memory.path, 1 << 20, &file, &error));
    save("hcap", &file);
    close(memory.descriptor);
}

static void save_frames(const uint32_t *words, struct token_span span) {
    struct frame_writer writer = {0};
    struct text packets = {0};
    frames_add_status(&writer, &(struct wire_status){.version = WIRE_VERSION, .gates_per_second = 100});
    frames_add_stream(&writer, SEED_WORDS, span);
    frames_add_snapshot(&writer, words, 32);
    frames_to_usb_packets(&writer.bytes, &packets);
    save("wire", &packets);
    text_free(&writer.bytes);
}

static void save_small_link(bool scrambled, bool dvi) {
    struct transmitter_config config = small_raster();
    config.scrambled = scrambled;
    config.dvi = dvi;
    uint32_t *words = words_make(&config, SEED_WORDS);
    save_characters(words);
    struct tmds *tmds = tmds_new();
    struct token_span span;
    REQUIRE(tmds_feed(tmds, words, SEED_WORDS, &span, &error));
    REQUIRE(span.count || tmds_flush(tmds, &span, &error));
    save_recording(span, dvi ? "unplugged" : NULL);
    save_frames(words, span);
    tmds_free(tmds);
    free(words);
}

/* A few fields of a small raster, for each iteration's judge in turn. */
static void save_small_fields(void) {
    enum { FIELD_WORDS = 164 * 17, FIELDS = 3 };
    static const struct packet avi = {{PACKET_AVI, 2, 13}, {0x57, 0x10, 0x08}};
    struct transmitter_config config = small_raster();
    config.filler = NULL;
    config.packets_per_line = 0;
    config.field_packets = &avi;
    config.field_packet_count = 1;
    uint32_t *words = words_make(&config, FIELDS * FIELD_WORDS);
    struct tmds *tmds = tmds_new();
    struct token_span span;
    REQUIRE(tmds_feed(tmds, words, FIELDS * FIELD_WORDS, &span, &error));
    for (size_t i = 0; i < fuzz_iteration_count(); i++) {
        struct text file = {0};
        text_append(&file, (const uint8_t[]){(uint8_t)i, 0}, 2);
        short_tokens_write(span, &file);
        save("tokens", &file);
    }
    tmds_free(tmds);
    free(words);
}

static void save_edid(const struct edid *edid) {
    struct text file = {0};
    text_append(&file, edid->bytes, edid->size);
    save("edid", &file);
    edid_append_hex(edid, &file);
    save("edid", &file);
}

static void save_iteration(struct device *device, size_t index) {
    const struct iteration_plan *plan = fuzz_iteration_at(index).plan;
    struct edid edid;
    struct input input;
    REQUIRE(edid_build(&plan->edid, &edid, &error) && device->offer_edid(device, &edid, &error) &&
            virtual_source_output(device, &plan->request, &error) &&
            device->start(device, "", "", &input, &error));
    save_edid(&edid);
    struct text tokens = {0}, file = {0};
    double characters = 0;
    while (characters < 0.055 * input.stream->info.character_rate_hz) { /* three fields, at 60 Hz */
        struct token_span span;
        REQUIRE(input.stream->read(input.stream, &span, &error) == STREAM_DATA);
        text_append(&tokens, span.tokens, span.count * sizeof *span.tokens);
        for (size_t i = 0; i < span.count; i++)
            characters += token_characters(span.tokens[i]);
    }
    input_close(&input);
    text_append(&file, (const uint8_t[]){(uint8_t)index, 0}, 2);
    short_tokens_write((struct token_span){(const uint16_t *)(const void *)tokens.data, tokens.size / 2},
                       &file);
    file.size = file.size < LARGEST_TOKEN_SEED ? file.size : LARGEST_TOKEN_SEED;
    text_append(&file, "\0", 2);
    for (uint32_t salt = 0; !short_tokens_in_full((const uint8_t *)file.data, file.size); salt++)
        store_le((uint8_t *)file.data + file.size - 2, salt, 2);
    save("tokens", &file);
    text_free(&tokens);
}

/* Each that takes any format, and so a quick one, and the first of each test. */
static void save_iterations(void) {
    struct device *device = sim_driver.open(NULL, &error);
    REQUIRE(device);
    for (size_t i = 0; i < fuzz_iteration_count(); i++)
        if (!i || !fuzz_iteration_at(i).plan->request.mode.vic ||
            fuzz_iteration_at(i).test != fuzz_iteration_at(i - 1).test)
            save_iteration(device, i);
    device->close(device);
}

int main(void) {
    copy_files("cdf", PROJECT_DIR "/cdf-examples/*.json");
    copy_files("edid_template", PROJECT_DIR "/edid-templates/*.txt");
    save_small_link(false, false);
    save_small_link(true, false);
    save_small_link(false, true);
    save_small_fields();
    save_iterations();
    return 0;
}
