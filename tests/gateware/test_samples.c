/* Captures of other people's transmitters, through the core. The argument is a folder of .tmds.zst files. */
#include "base/file.h"
#include "gateware/twin.h"
#include "support/testing.h"

#include <glob.h>
#include <stdio.h>
#include <zstd.h>

/* Lock may take a field of 2160p. What is played from there is more than a field of 720p. */
enum { CHARACTERS_MAX = 11500000, PLAYED_MAX = 1300000, PACKED_MAX = 1 << 28 };

static const char *folder;

static struct traffic read_capture(const char *path) {
    struct text packed = {0};
    struct error error;
    if (!file_read(path, PACKED_MAX, &packed, &error))
        fail_msg("%s", error.message);
    struct traffic traffic = {0};
    ZSTD_inBuffer in = {text_string(&packed), packed.size, 0};
    ZSTD_outBuffer out = {traffic_extend(&traffic, CHARACTERS_MAX), CHARACTERS_MAX * sizeof(uint32_t), 0};
    ZSTD_DStream *unpacker = ZSTD_createDStream();
    assert_non_null(unpacker);
    while (in.pos < in.size && out.pos < out.size)
        assert_false(ZSTD_isError(ZSTD_decompressStream(unpacker, &out, &in)));
    traffic.count = out.pos / sizeof(uint32_t);
    ZSTD_freeDStream(unpacker);
    text_free(&packed);
    return traffic;
}

TEST(each_capture_agrees) {
    char pattern[4096];
    (void)snprintf(pattern, sizeof pattern, "%s/*.tmds.zst", folder);
    glob_t found;
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    for (uint32_t i = 0; i < found.gl_pathc; i++) {
        struct traffic traffic = read_capture(found.gl_pathv[i]);
        size_t first = traffic_lock_point(&traffic, 0), left = traffic.count - first;
        struct traffic played = {.words = traffic.words + first,
                                 .count = left < PLAYED_MAX ? left : PLAYED_MAX};
        print_message("%s: %zu characters\n", found.gl_pathv[i], played.count);
        struct host *host = host_new(i);
        board_skew_lanes(&host->board);
        assert_twins_agree(host, &played, &control_order_assumed, 148.5e6);
        host_free(host);
        traffic_free(&traffic);
    }
    globfree(&found);
}

int main(int argc, char **argv) {
    folder = argc > 1 ? argv[1] : ".";
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_capture_agrees)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
