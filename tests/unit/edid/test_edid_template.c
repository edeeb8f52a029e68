#include "support/testing.h"

#include "base/bits.h"
#include "edid/template.h"

#include <string.h>

#define LEAST "template-version = 1\nformats = 1 16\ndetailed-timings = 16\n"
#define FAST LEAST "max-character-rate-mcsc = 600\n"

static struct edid_template sink;
static struct error error;

static bool parse(const char *text) {
    return edid_template_parse("tv.txt", text, strlen(text), &sink, &error);
}

TEST(lines_are_read_as_typed) {
    assert_true(parse("\xef\xbb\xbf" LEAST "\r\n  Formats=4, 31 - 33;4\t# more\r\nSIZE_MM\u00a0= 520x290\n"
                      "physical address = 2.1.0.15\nname = Lab TV\nmanufacturer = abc\nproduct-code = 0x1F\n"
                      "ycbcr-444 = Y\nycbcr-422 = true"));
    static const uint32_t formats[] = {1, 16, 4, 31, 32, 33};
    assert_int_equal(sink.formats.count, COUNT_OF(formats));
    assert_memory_equal(sink.formats.values, formats, sizeof formats);
    assert_int_equal(sink.size_mm[1], 290);
    assert_int_equal(sink.physical_address[3], 15);
    assert_int_equal(sink.product_code, 31);
    assert_string_equal(sink.name, "Lab TV");
    assert_string_equal(sink.manufacturer, "ABC");
    assert_true(sink.ycbcr_444);
}

TEST(mistakes_get_their_place_and_cause) {
    static const char *const cases[][2] = {
        {"", "template-version = 1"},
        {"template-version = 2", "line 1: template-version: expected 1"},
        {LEAST "formats 4", "line 4: expected KEY = VALUE"},
        {LEAST "fromats = 4", "line 4: there is no key \"fromats\"; did you mean formats?"},
        {LEAST "brightness = 4", "the keys are template-version, name"},
        {LEAST "year = 2020\nyear = 2021", "line 5: year is given twice"},
        {LEAST "year = 4294969316", "a year from"},
        {LEAST "formats = 4 128", "but found \"128\""},
        {LEAST "formats = 9-4", "but found \"9-4\""},
        {LEAST "formats = 1-63", "limit of 62"},
        {LEAST "name = fourteen chars", "1 to 13"},
        {LEAST "name = T\x1b", "T\\x1b"},
        {LEAST "manufacturer = AB", "three letters"},
        {LEAST "size-mm = 1600", "width x height"},
        {LEAST "physical-address = 1.0.0.0.0", "four numbers"},
        {LEAST "ycbcr-444 = perhaps", "yes or no"},
        {LEAST "ycbcr-444 = yes", "takes both"},
        {LEAST "deep-colour = 32", "but found 32"},
        {LEAST "max-character-rate-mcsc = 594", "multiple of 5"},
        {LEAST "formats = 97", "VIC 97 needs 594 Mcsc"},
        {LEAST "formats-420-only = 97", "VIC 97 needs 297 Mcsc"},
        {LEAST "hdmi-vics = 1", "needs VIC 95"},
        {LEAST "detailed-timings = 4", "needs VIC 4"},
        {LEAST "formats = 5\ndetailed-timings = 5", "but found VIC 5"},
        {FAST "formats = 102\ndetailed-timings = 102", "but found VIC 102"},
        {FAST "formats = 97\nformats-420-only = 97", "use formats-420-also"},
        {FAST "formats-420-also = 97", "needs VIC 97"},
        {FAST "formats-420-also = 16", "no 4:2:0 form of VIC 16"},
        {LEAST "audio-channels = 2\naudio-rates-hz = 48000", "basic audio"},
        {LEAST "audio-rates-hz = 44000", "but found 44000"},
        {"template-version = 1\nformats = 16", "expected VIC 1"},
        {"template-version = 1\nformats = 1", "expected `detailed-timings`"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (parse(cases[i][0]))
            fail_msg("%s was accepted", cases[i][0]);
        assert_contains(error.message, "tv.txt: ");
        assert_contains(error.message, cases[i][1]);
    }
}

TEST(the_size_limit_holds_exactly) {
    struct text text = {0};
    text_printf(&text, "%-*s", EDID_TEMPLATE_MAX_BYTES, LEAST);
    assert_true(parse(text_string(&text)));
    text_puts(&text, " ");
    assert_false(parse(text_string(&text)));
    assert_contains(error.message, "larger than the limit");
    text_free(&text);
}

TEST(blocks_that_do_not_fit_are_refused) {
    assert_true(parse(FAST "formats = 1-54 93-95 97-100 102\n"
                           "formats-420-only = 96 101 106 107\nformats-420-also = 102\n"
                           "hdmi-vics = 1-4\naudio-channels = 2\naudio-rates-hz = 32000 44100 48000"));
    struct edid edid;
    assert_true(edid_build_from(&sink, &(struct edid_request){0}, &edid, &error));
    struct edid_request request = {.has_colorimetry = true,
                                   .hdr_eotfs = 1,
                                   .mode_3d = {.vic = 97, .structure = STRUCTURE_SIDE_BY_SIDE_HALF}};
    assert_false(edid_build_from(&sink, &request, &edid, &error));
    assert_contains(error.message, "more than the CTA extension holds");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_are_read_as_typed),
        cmocka_unit_test(mistakes_get_their_place_and_cause),
        cmocka_unit_test(the_size_limit_holds_exactly),
        cmocka_unit_test(blocks_that_do_not_fit_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
