/* Writes the benchmark's inputs to standard output: make_capture 2160p|islands|text|vcd|design FIELDS.
 * Each is a whole number of fields, so that copies of it join without a seam. */
#include "hdmi/codes.h"
#include "sim/transmitter.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { VCD_HALF_PERIOD_PS = 18519, DESIGN_NETS = 500, DESIGN_CHANGES = 24 };

static struct packet make_avi(uint8_t vic) {
    struct packet avi = {{PACKET_AVI, 2, 13}, {0, 0x10, 0x08}};
    packet_put(&avi, AVI_VIC, vic);
    infoframe_set_checksum(&avi);
    return avi;
}

static uint32_t next_random(uint64_t *noise) {
    *noise = *noise * 6364136223846793005ULL + 1;
    return (uint32_t)(*noise >> 32);
}

/* Every packet differs, so that nothing can be skipped as a repeat. */
static void fill_with_audio(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    uint64_t *noise = context;
    for (size_t queued = transmitter_queued(transmitter); queued < line->room; queued++) {
        struct packet sample = {{PACKET_AUDIO_SAMPLE, 0x0F, 0}, {0}};
        for (size_t i = 0; i < PACKET_BODY_SIZE; i++)
            sample.body[i] = (uint8_t)(next_random(noise) >> 24);
        transmitter_queue(transmitter, &sample, 0);
    }
}

static uint32_t design_width(uint32_t net) {
    static const uint8_t widths[] = {1, 1, 1, 1, 4, 8, 8, 10, 16, 32};
    return widths[net % sizeof widths];
}

static void write_design_id(uint32_t net) {
    putchar_unlocked('!' + (int)(net % 94));
    putchar_unlocked('!' + (int)(net / 94));
}

static void write_vcd_header(bool design) {
    puts("$timescale 1ps $end\n$scope module tb $end\n$var wire 1 ! clk $end");
    for (uint32_t c = 0; c < CHANNEL_COUNT; c++)
        printf("$var wire 10 %c ch%u [9:0] $end\n", 'A' + c, c);
    for (uint32_t net = 0; design && net < DESIGN_NETS; net++) {
        printf("$scope module unit%u $end\n$var reg %u ", net / 20, design_width(net));
        write_design_id(net);
        printf(" net%u $end\n$upscope $end\n", net);
    }
    puts("$upscope $end\n$enddefinitions $end");
}

/* The rest of a design: nets of mixed widths that change in no order, without leading zeros, as Icarus
 * writes. */
static void write_design_changes(uint64_t *noise) {
    for (size_t i = 0; i < DESIGN_CHANGES; i++) {
        uint32_t net = next_random(noise) % DESIGN_NETS, width = design_width(net);
        uint32_t value = next_random(noise) >> (32 - width);
        fputs_unlocked(width > 1 ? "b" : "", stdout);
        for (int bit = 31 - __builtin_clz(value | 1); bit >= 0; bit--)
            putchar_unlocked('0' + (int)(value >> bit & 1));
        fputs_unlocked(width > 1 ? " " : "", stdout);
        write_design_id(net);
        putchar_unlocked('\n');
    }
}

static void write_text(const uint32_t *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        printf("%03x %03x %03x\n", word_code(words[i], 0), word_code(words[i], 1), word_code(words[i], 2));
}

/* `noise` is NULL for the clock and the lanes alone. */
static void write_vcd(const uint32_t *words, size_t count, uint64_t *time, uint64_t *noise) {
    for (size_t i = 0; i < count; i++, *time += 2 * VCD_HALF_PERIOD_PS) {
        printf("#%" PRIu64 "\n1!\n", *time);
        for (uint32_t c = 0; c < CHANNEL_COUNT; c++) {
            char change[] = "b0000000000 ?\n";
            for (uint32_t bit = 0; bit < 10; bit++)
                change[10 - bit] = (char)('0' + (word_code(words[i], c) >> bit & 1));
            change[12] = (char)('A' + c);
            if (i == 0 || word_code(words[i], c) != word_code(words[i - 1], c))
                fputs(change, stdout);
        }
        if (noise)
            write_design_changes(noise);
        printf("#%" PRIu64 "\n0!\n", *time + VCD_HALF_PERIOD_PS);
    }
}

int main(int argc, char **argv) {
    static uint32_t words[TRANSMITTER_MAX_LINE];
    if (argc != 3)
        return EXIT_FAILURE;
    bool design = strcmp(argv[1], "design") == 0, vcd = design || strcmp(argv[1], "vcd") == 0;
    bool text = strcmp(argv[1], "text") == 0;
    bool islands = strcmp(argv[1], "islands") == 0;
    struct video_mode mode = {.vic = vcd || text ? 2 : islands ? 16 : 97, .bits_per_pixel = 24};
    struct packet avi = make_avi(mode.vic);
    struct transmitter_config config = transmitter_config_for(&mode);
    uint64_t noise = 1;
    config.picture = PICTURE_RANDOM;
    config.field_packets = &avi;
    config.field_packet_count = 1;
    config.on_line = islands ? fill_with_audio : NULL;
    config.context = &noise;
    struct error error;
    struct transmitter *transmitter = transmitter_new(&config, &error);
    if (!transmitter)
        return EXIT_FAILURE;
    if (vcd)
        write_vcd_header(design);
    uint64_t time = 0;
    uint64_t lines = config.timing.v_total * (strtoull(argv[2], NULL, 10) + 1);
    for (uint64_t line = 0; line < lines; line++) {
        transmitter_read(transmitter, words, config.timing.h_total);
        if (line < config.timing.v_total) /* the scrambler settles in the first field */
            continue;
        if (vcd)
            write_vcd(words, config.timing.h_total, &time, design ? &noise : NULL);
        else if (text)
            write_text(words, config.timing.h_total);
        else
            fwrite(words, sizeof *words, config.timing.h_total, stdout);
    }
    transmitter_free(transmitter);
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
