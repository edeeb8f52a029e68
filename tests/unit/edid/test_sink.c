#include "base/bits.h"
#include "edid/sink.h"
#include "support/testing.h"

#include <string.h>

#define BLOCKS(...) edid_with((const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))
#define HDMI_OUI 0x03, 0x0C, 0x00, 0x10, 0x00
#define FORUM_OUI 0xD8, 0x5D, 0xC4, 0x01

static void fix_checksums(struct edid *edid) {
    for (uint8_t *block = edid->bytes; block < edid->bytes + edid->size; block += EDID_BLOCK_SIZE) {
        block[127] = 0;
        for (size_t i = 0; i < 127; i++)
            block[127] = (uint8_t)(block[127] - block[i]);
    }
}

static struct edid edid_with(const uint8_t *blocks, size_t size) {
    struct edid edid = {{0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, [126] = 1, [128] = 2, 3}, 256};
    edid.bytes[130] = (uint8_t)(4 + size);
    memcpy(edid.bytes + 132, blocks, size);
    fix_checksums(&edid);
    return edid;
}

static struct sink parsed(struct edid edid) {
    struct sink sink;
    struct error error;
    if (!sink_parse(&edid, &sink, &error))
        fail_msg("%s", error.message);
    return sink;
}

static bool allows(const struct sink *sink, uint8_t vic, uint8_t depth, enum encoding encoding) {
    struct error error;
    return sink_allows(sink, &(struct video_mode){vic, depth, encoding, STRUCTURE_2D}, &error);
}

static void assert_forbids(const struct sink *sink, struct video_mode mode, const char *part) {
    struct error error;
    assert_false(sink_allows(sink, &mode, &error));
    assert_contains(error.message, part);
}

static void assert_unusable(struct edid edid, const char *part) {
    struct sink sink;
    struct error error;
    assert_false(sink_parse(&edid, &sink, &error));
    assert_contains(error.message, part);
}

TEST(native_flags_and_unknown_codes_in_svds) {
    struct sink sink = parsed(BLOCKS(0x45, 0x90, 97, 193, 128, 0));
    for (uint32_t vic = 0; vic <= VIC_LAST; vic++)
        assert_int_equal(sink.formats[vic].offered, vic == 1 || vic == 16 || vic == 97);
    assert_false(sink.hdmi);
    assert_false(sink.audio);
}

TEST(a_detailed_timing_offers_its_format) {
    static const uint8_t timing_1080i50[18] = {0x01, 0x1D, 0x80, 0xD0, 0x72, 0x1C, 0x16, 0x20, [17] = 0x9E};
    struct edid edid = BLOCKS(0x40);
    memcpy(edid.bytes + 54, timing_1080i50, sizeof timing_1080i50);
    fix_checksums(&edid);
    struct sink sink = parsed(edid);
    assert_true(sink.formats[20].offered);
    assert_false(sink.formats[5].offered || sink.formats[31].offered || sink.formats[40].offered);
}

TEST(the_rate_and_scdc_limit_the_formats) {
    struct video_mode uhd = {97, 24, ENCODING_RGB, STRUCTURE_2D};
    struct sink sink = parsed(BLOCKS(0x41, 97, 0x65, HDMI_OUI));
    assert_forbids(&sink, uhd, "allows 165");
    sink = parsed(BLOCKS(0x41, 97, 0x67, HDMI_OUI, 0, 60, 0x67, FORUM_OUI, 0, 0x80, 0));
    assert_forbids(&sink, uhd, "allows 300");
    sink = parsed(BLOCKS(0x41, 97, 0x67, HDMI_OUI, 0, 60, 0x67, FORUM_OUI, 119, 0, 0));
    assert_forbids(&sink, uhd, "SCDC");
    sink = parsed(BLOCKS(0x41, 97, 0x67, HDMI_OUI, 0, 60, 0xE7, 0x79, 0, 0, 1, 119, 0x80, 0));
    assert_true(allows(&sink, 97, 24, ENCODING_RGB));
}

TEST(each_depth_has_its_own_flag) {
    struct sink sink =
        parsed(BLOCKS(0x41, 4, 0x66, HDMI_OUI, 0x20, 0x67, FORUM_OUI, 119, 0x80, 0x02, 0xE2, 0x0E, 97));
    for (uint8_t depth = 30; depth <= 48; depth += 6) {
        assert_int_equal(allows(&sink, 4, depth, ENCODING_RGB), depth == 36);
        assert_int_equal(allows(&sink, 97, depth, ENCODING_YCBCR_420), depth == 36);
    }
    assert_false(allows(&sink, 97, 24, ENCODING_RGB));
    assert_false(allows(&sink, 4, 24, ENCODING_YCBCR_444));
    sink.ycbcr_444 = true;
    assert_true(allows(&sink, 4, 24, ENCODING_YCBCR_444));
    assert_false(allows(&sink, 4, 36, ENCODING_YCBCR_444));
}

TEST(the_420_map_counts_svds_wherever_they_are) {
    struct sink sink = parsed(BLOCKS(0xE2, 0x0F, 0x02, 0x41, 96, 0x42, 97, 101));
    assert_true(sink.formats[97].offered_420);
    assert_false(sink.formats[96].offered_420 || sink.formats[101].offered_420);
    sink = parsed(BLOCKS(0xE1, 0x0F, 0x42, 96, 97));
    assert_true(sink.formats[96].offered_420 && sink.formats[97].offered_420);
}

TEST(hdmi_vics_and_3d_follow_the_latency_bytes) {
    struct sink sink = parsed(BLOCKS(0x44, 32, 16, 31, 34, 0x76, HDMI_OUI, 0, 60, 0xE0, 1, 1, 1, 1, 0xC0,
                                     0x27, 4, 0x00, 0x40, 0x00, 0x02, 0x28, 0x10, 0x30));
    assert_true(sink.formats[98].offered);
    assert_int_equal(sink.formats[32].structures,
                     1 << STRUCTURE_FRAME_PACKING | 1 << STRUCTURE_TOP_AND_BOTTOM);
    assert_int_equal(sink.formats[16].structures, 1 << STRUCTURE_TOP_AND_BOTTOM);
    assert_int_equal(sink.formats[31].structures, 1 << STRUCTURE_SIDE_BY_SIDE_HALF);
    assert_int_equal(sink.formats[34].structures, 1 << STRUCTURE_FRAME_PACKING);
    assert_forbids(&sink, (struct video_mode){16, 24, ENCODING_RGB, STRUCTURE_FRAME_PACKING}, "in 3D");
}

TEST(hdr_needs_static_metadata_type_1) {
    assert_int_equal(parsed(BLOCKS(0xE3, 0x06, 0x05, 0x01)).eotfs, 5);
    assert_int_equal(parsed(BLOCKS(0xE3, 0x06, 0x05, 0x00)).eotfs, 0);
    assert_int_equal(parsed(BLOCKS(0xE2, 0x06, 0x05, 0x41, 1)).eotfs, 0);
}

TEST(a_block_that_overruns_is_not_read) {
    struct sink sink = parsed(BLOCKS(0x41, 16, 0x43, 4, 19));
    assert_true(sink.formats[16].offered);
    assert_false(sink.formats[4].offered);
}

TEST(a_broken_edid_is_refused_with_the_cause) {
    struct edid edid = BLOCKS(0x41, 16);
    edid.bytes[133] ^= 1;
    assert_unusable(edid, "block 1 ends in checksum");
    edid.size = 128;
    assert_unusable(edid, "announces 1 extension");
    edid.bytes[1] = 0;
    assert_unusable(edid, "does not start");
    edid.size = 127;
    assert_unusable(edid, "127 bytes");
}

TEST(any_bytes_with_right_checksums_are_read) {
    static const uint8_t starts[][4] = {
        {0x7F, 0x03, 0x0C, 0x00}, {0x6A, 0x03, 0x0C, 0x00}, {0xFF, 0x0F}, {0x5F}};
    uint64_t seed = 2;
    for (uint32_t round = 0; round < 3000; round++) {
        struct edid edid = BLOCKS(0x40);
        edid.size = EDID_MAX_SIZE;
        for (size_t i = 8; i < edid.size; i++)
            edid.bytes[i] = (uint8_t)random_next(&seed);
        edid.bytes[126] = 7;
        for (uint8_t *block = edid.bytes + 128; block < edid.bytes + edid.size; block += EDID_BLOCK_SIZE) {
            store_le(block, 0x0302 | random_below(&seed, 136) << 16, 3);
            memcpy(block + 4, starts[random_below(&seed, COUNT_OF(starts))], sizeof starts[0]);
        }
        fix_checksums(&edid);
        struct sink sink = parsed(edid);
        assert_true(sink.formats[1].offered && !sink.formats[0].offered);
        assert_true(sink.max_character_rate_hz > 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(native_flags_and_unknown_codes_in_svds),
        cmocka_unit_test(a_detailed_timing_offers_its_format),
        cmocka_unit_test(the_rate_and_scdc_limit_the_formats),
        cmocka_unit_test(each_depth_has_its_own_flag),
        cmocka_unit_test(the_420_map_counts_svds_wherever_they_are),
        cmocka_unit_test(hdmi_vics_and_3d_follow_the_latency_bytes),
        cmocka_unit_test(hdr_needs_static_metadata_type_1),
        cmocka_unit_test(a_block_that_overruns_is_not_read),
        cmocka_unit_test(a_broken_edid_is_refused_with_the_cause),
        cmocka_unit_test(any_bytes_with_right_checksums_are_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
