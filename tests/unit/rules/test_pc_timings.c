/* PC timings with VIC 0 are legal HDMI at every depth. edid-decode works them out. */
#include "support/link_checks.h"
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LAST_DMT = 0x58,
    LEAST_BLANKING = 58,
    /* two control periods, a guard band and an island */ MOST_CHARACTERS =
        7000000 /* in a field, to keep the test quick */
};

static uint32_t figure(const char *text, const char *name) {
    const char *at = strstr(text, name);
    return at ? (uint32_t)strtoul(at + strlen(name), NULL, 10) : 0;
}

/* A border is blanking on the link. False for what cannot be sent as progressive HDMI. */
static bool calculate(const char *options, struct timing *timing, double *pixel_hz) {
    char command[128], text[1024] = "";
    snprintf(command, sizeof command, "edid-decode %s", options);
    FILE *pipe = popen(command, "r");
    assert_non_null(pipe);
    assert_true(fread(text, 1, sizeof text - 1, pipe) > 0);
    assert_int_equal(pclose(pipe), 0);
    char *end = NULL;
    uint32_t width = (uint32_t)strtoul(strchr(text, ':') + 1, &end, 10),
             height = (uint32_t)strtoul(end + 1, &end, 10);
    uint32_t across = figure(text, "Hborder"), down = figure(text, "Vborder");
    *timing = (struct timing){width,
                              figure(text, "Hfront") + across,
                              figure(text, "Hsync"),
                              figure(text, "Hback") + across,
                              0,
                              height,
                              figure(text, "Vfront") + down,
                              figure(text, "Vsync"),
                              figure(text, "Vback") + down,
                              0,
                              strstr(text, "Hpol P") != NULL,
                              strstr(text, "Vpol P") != NULL,
                              false};
    timing->h_total = width + timing->h_front + timing->h_sync + timing->h_back;
    timing->v_total = height + timing->v_front + timing->v_sync + timing->v_back;
    *pixel_hz = strtod(strstr(text, "kHz") + 3, NULL) * 1e6;
    return *end != 'i' && !strstr(text, " -") && timing->h_front &&
           timing->h_front + timing->h_sync + timing->h_back >= LEAST_BLANKING;
}

static bool has_a_vic(const struct timing *timing) {
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++)
        if (memcmp(timing, &cta_format(vic)->timing, offsetof(struct timing, h_positive)) == 0)
            return true;
    return false;
}

static uint32_t count_wrong(const char *options) {
    struct timing timing;
    double pixel_hz = 0;
    uint32_t wrong = 0;
    if (!calculate(options, &timing, &pixel_hz) || has_a_vic(&timing))
        return 0;
    for (uint8_t depth = 24; depth <= 48; depth = depth == 36 ? 48 : (uint8_t)(depth + 6)) {
        double rate_hz = pixel_hz * depth / 24;
        if (rate_hz > FASTEST_CHARACTER_RATE_HZ ||
            timing.h_total * timing.v_total / 24 * depth > MOST_CHARACTERS)
            continue;
        struct packet packets[] = {link_avi(0, ENCODING_RGB), {{PACKET_GCP}, {0}}};
        for (size_t k = 0; k < SUBPACKET_COUNT; k++)
            packets[1].body[k * SUBPACKET_SIZE + 1] = (uint8_t)gcp_bits_per_pixel_to_cd(depth);
        struct link link = {.config = {.timing = timing,
                                       .bits_per_pixel = depth,
                                       .lead_lines = 4,
                                       .scrambled = rate_hz > SCRAMBLING_ABOVE_HZ,
                                       .reset_line = -2,
                                       .field_packets = packets,
                                       .field_packet_count = depth > 24 ? 2 : 1},
                            .fields = 1};
        check_link(&link, rate_hz);
        const struct summary *seen = &checked.summary;
        if (checked.findings.count || seen->bits_per_pixel != depth ||
            seen->timing.h_total != timing.h_total) {
            print_error("%s at %u bpp reads as %u pixels at %u bpp: %s\n", options, depth,
                        seen->timing.h_total, seen->bits_per_pixel,
                        checked.findings.count ? checked.findings.list[0].rule->id : "");
            wrong++;
        }
    }
    return wrong;
}

TEST(no_dmt_timing_has_a_finding) {
    uint32_t wrong = 0;
    for (uint32_t id = 1; id <= LAST_DMT; id++) {
        char options[32];
        snprintf(options, sizeof options, "--dmt %u", id);
        wrong += count_wrong(options);
    }
    assert_int_equal(wrong, 0);
}

/* The sizes are CTA formats', or have their characters at another depth. */
TEST(no_calculated_timing_has_a_finding) {
    static const uint32_t sizes[][2] = {{640, 480},   {720, 480},   {800, 480},   {960, 480},  {720, 576},
                                        {1024, 576},  {1280, 720},  {1680, 720},  {1920, 720}, {1280, 1080},
                                        {1920, 1080}, {2560, 1080}, {1920, 1200}, {1920, 2160}};
    static const char *const formulas[][2] = {{"cvt", ""}, {"cvt", ",rb=1"}, {"cvt", ",rb=2"}, {"gtf", ""}};
    static const uint32_t rates[] = {30, 50, 60, 75};
    uint32_t wrong = 0;
    for (size_t i = 0; i < COUNT_OF(sizes) * COUNT_OF(formulas) * COUNT_OF(rates); i++) {
        const uint32_t *size = sizes[i % COUNT_OF(sizes)];
        const char *const *formula = formulas[i / COUNT_OF(sizes) % COUNT_OF(formulas)];
        char options[64];
        snprintf(options, sizeof options, "--%s w=%u,h=%u,fps=%u%s", formula[0], size[0], size[1],
                 rates[i / COUNT_OF(sizes) / COUNT_OF(formulas)], formula[1]);
        wrong += count_wrong(options);
    }
    assert_int_equal(wrong, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_dmt_timing_has_a_finding),
        cmocka_unit_test(no_calculated_timing_has_a_finding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
