/* What the parser finds in an EDID, against what edid-decode prints of it. */
#include "base/bits.h"
#include "base/file.h"
#include "edid/sink.h"
#include "support/testing.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct sink sink;
static struct text printed;
static const char *name;

static void decode(const struct edid *edid) {
    char path[] = "/tmp/hdmicts-edid-XXXXXX", command[64], line[512];
    int descriptor = mkstemp(path);
    assert_true(descriptor >= 0 && file_write_all(descriptor, edid->bytes, edid->size));
    close(descriptor);
    (void)snprintf(command, sizeof command, "edid-decode -s %s", path);
    FILE *pipe = popen(command, "r");
    assert_non_null(pipe);
    text_free(&printed);
    while (fgets(line, sizeof line, pipe))
        text_puts(&printed, line);
    assert_int_equal(pclose(pipe), 0);
    unlink(path);
}

/* The lines under every heading of that name. The result lasts until the next call. */
static const char *section(const char *heading) {
    static struct text lines;
    text_free(&lines);
    for (const char *at = strstr(text_string(&printed), heading); at; at = strstr(at + 1, heading)) {
        size_t indent = strspn(heading + 1, " ");
        for (const char *line = strchr(at + 1, '\n'); strspn(line + 1, " ") > indent;
             line = strchr(line + 1, '\n'))
            text_append(&lines, line, 1 + strcspn(line + 1, "\n"));
    }
    text_puts(&lines, "\n");
    return text_string(&lines);
}

static void agree(bool parsed, const char *lines, const char *words) {
    if (parsed != (strstr(lines, words) != NULL))
        fail_msg("%s: the parser says %d of \"%s\"", name, parsed, words);
}

static void agree_on_bits(uint32_t bits, const char *lines, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        agree(bits >> i & 1, lines, words[i]);
}

#define WORDS(...) (const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__}))

static unsigned long number_after(const char *text, const char *words) {
    const char *at = strstr(text, words);
    return at ? strtoul(at + strlen(words), NULL, 10) : 0;
}

static void compare_flags(void) {
    const char *all = text_string(&printed);
    agree(sink.hdmi, all, "OUI 00-0C-03");
    agree(sink.ycbcr_444, all, "Supports YCbCr 4:4:4");
    agree(sink.ycbcr_422, all, "Supports YCbCr 4:2:2");
    agree(sink.scdc, all, "SCDC Present");
    agree(sink.scrambling_below_340, all, "scrambling for <= 340");
    agree(sink.deep_444, all, "DC_Y444");
    agree(sink.has_colorimetry, all, "Colorimetry Data Block");
    agree(sink.has_hdr, all, "HDR Static Metadata Data Block");
    agree_on_bits(sink.deep, all, WORDS("DC_30bit", "DC_36bit", "DC_48bit"));
    agree_on_bits(sink.deep_420, all,
                  WORDS("10-bits/component Deep", "12-bits/component Deep", "16-bits/component Deep"));
    agree_on_bits(sink.colorimetry, section("\n  Colorimetry Data Block"),
                  WORDS("xvYCC601", "xvYCC709", "sYCC601", "opYCC601", "opRGB", "BT2020cYCC", "BT2020YCC",
                        "BT2020RGB"));
    agree_on_bits(sink.eotfs, section("\n  HDR Static Metadata"),
                  WORDS("SDR lum", "HDR lum", "ST2084", "Hybrid Log"));
    unsigned long rate = number_after(all, "Maximum TMDS Character Rate: ");
    rate = rate ? rate : number_after(all, "Maximum TMDS clock: ");
    assert_int_equal(sink.rate_stated ? lround(sink.max_character_rate_hz / 1e6) : 0, rate);
}

static bool lists_vic(const char *heading, uint32_t vic) {
    char words[32];
    (void)snprintf(words, sizeof words, " VIC %3u:", vic);
    return strstr(section(heading), words) != NULL;
}

static void compare_formats(void) {
    for (uint32_t vic = 2; vic <= UINT8_MAX; vic++) {
        const struct cta_format *format = cta_format(vic);
        char twin[32];
        (void)snprintf(twin, sizeof twin, "HDMI VIC %u:", cta_to_hdmi_vic(vic));
        bool listed = lists_vic("\n  Video Data Block", vic) || strstr(text_string(&printed), twin);
        bool by_figures = format && sink_offers_timing(&sink, &format->timing, cta_field_rate_hz(format));
        bool listed_420 = lists_vic("\n  YCbCr 4:2:0 Video Data Block", vic) ||
                          lists_vic("\n  YCbCr 4:2:0 Capability Map", vic);
        if ((sink.formats[vic].offered != listed && (listed || !by_figures)) ||
            sink.formats[vic].offered_420 != listed_420)
            fail_msg("%s: VIC %u", name, vic);
    }
}

static bool has_timing(const char *figures) {
    char *end = NULL;
    unsigned long width = strtoul(figures, &end, 10), height = strtoul(end + 1, &end, 10);
    double rate_hz = strtod(end + 1, NULL);
    for (const struct sink_timing *timing = sink.timings; timing < sink.timings + sink.timing_count; timing++)
        if (timing->h_active == width && timing->v_active == height && timing->interlaced == (*end == 'i') &&
            fabs(timing->field_rate_hz - rate_hz) < (timing->h_total ? 0.01 : 1))
            return true;
    return false;
}

static void compare_timings(void) {
    static const char *const kinds[] = {" DMT 0x", " IBM  ", " Apple  ", " GTF  ", "  DTD"};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        for (const char *at = strstr(text_string(&printed), kinds[i]); at;
             at = strstr(at + 1, kinds[i]), count++)
            if (!has_timing(strchr(at, ':') + 1))
                fail_msg("%s: %.50s", name, at);
    assert_int_equal(sink.timing_count, count);
}

static void compare_audio(void) {
    static const char *const codings[] = {
        [1] = " Linear PCM:",           [2] = " AC-3:",    [7] = " DTS:",
        [10] = " Enhanced AC-3 (DD+):", [11] = " DTS-HD:", [12] = " MAT (MLP):"};
    bool basic = strstr(text_string(&printed), "Basic audio support") != NULL;
    for (size_t code = 1; code < COUNT_OF(codings); code++) {
        char heading[64];
        if (!codings[code])
            continue;
        (void)snprintf(heading, sizeof heading, "\n   %s", codings[code]);
        const char *lines = section(heading);
        unsigned long channels = basic && code == SINK_AUDIO_PCM ? 2 : 0;
        for (const char *at = strstr(lines, "channels: "); at; at = strstr(at + 1, "channels: "))
            channels = number_after(at, ": ") > channels ? number_after(at, ": ") : channels;
        assert_int_equal(sink.codings[code].channels, channels);
        agree_on_bits(sink.codings[code].rates >> 3, lines, WORDS(" 88.2", " 96", " 176.4", " 192"));
    }
}

static void compare(const char *what, const struct edid *edid) {
    struct error error;
    name = what;
    if (!sink_parse(edid, &sink, &error))
        fail_msg("%s: %s", name, error.message);
    decode(edid);
    compare_flags();
    compare_formats();
    compare_timings();
    compare_audio();
}

TEST(built_edids_agree) {
    static const struct edid_request requests[] = {
        {.sink = EDID_SINK_UHD, .has_colorimetry = true, .colorimetry = 0xC5, .hdr_eotfs = 0x0D},
        {.sink = EDID_SINK_UHD_420, .deep_420_bits = 36},
    };
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        struct edid edid;
        struct error error;
        assert_true(edid_build(&requests[i], &edid, &error));
        compare("built", &edid);
    }
}

TEST(a_monitor_with_pc_timings_and_displayid_agrees) {
    struct edid edid = {{0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, [18] = 1, 3, [35] = 0xFF, 0xFF, 0x80,
                         0xD1, 0x00, 0x81, 0x8F, [126] = 2,
                         /* VICs 16, 194 and 97, the last two in 4:2:0 too; 8 channels of PCM; AC-3 */
                         [128] = 0x02, 3, 18, 0x70, 0x43, 0x90, 194, 97, 0xE2, 0x0F, 0x06, 0x26, 0x0F, 0x57,
                         0x07, 0x15, 0x07, 0x50,
                         /* 2560x1440 in 2720x1525 at 497.75 MHz */
                         [256] = 0x70, 0x12, 23, 0, 0, 0x03, 0, 20, 0x6E, 0xC2, 0x00, 0x04, 0xFF, 0x09, 0x9F,
                         0x00, 0x2F, 0x80, 0x1F, 0x00, 0x9F, 0x05, 0x54, 0x00, 0x02, 0x00, 0x04, 0x00},
                        384};
    for (uint8_t *block = edid.bytes; block < edid.bytes + edid.size; block += EDID_BLOCK_SIZE)
        for (size_t i = 0; i < 127; i++)
            block[127] = (uint8_t)(block[127] - block[i]);
    compare("monitor", &edid);
    assert_true(sink.formats[194].offered_420 && sink.timing_count == 20);
}

/* One whose HF-EEODB announces missing blocks is refused, but the blocks that it has still parse. */
TEST(edids_of_real_sinks_agree) {
    glob_t files;
    const char *pattern = getenv("HDMICTS_REAL_EDIDS");
    if (glob(pattern ? pattern : PROJECT_DIR "/../shared/samples/field/*-edid-*", 0, NULL, &files) != 0)
        skip();
    for (size_t i = 0; i < files.gl_pathc; i++) {
        struct edid edid;
        struct error error;
        if (!edid_load(files.gl_pathv[i], &edid, &error))
            assert_contains(error.message, "HF-EEODB");
        compare(files.gl_pathv[i], &edid);
    }
    globfree(&files);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(built_edids_agree),
        cmocka_unit_test(a_monitor_with_pc_timings_and_displayid_agrees),
        cmocka_unit_test(edids_of_real_sinks_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
