#include "support/testing.h"

#include "base/bits.h"
#include "base/file.h"
#include "cdf/cdf.h"

#include <stdio.h>
#include <string.h>

#define FORMATS "'Source_2160p_Video_Formats_Above_340'"
#define DEEP "'Source_2160p_DC_Video_Formats_Above_340'"
#define STEREO "'Source_2160p_3D_Video_Formats_Above_340'"
#define ABOVE "'Source_Above_340'"

static struct cdf cdf;
static struct text warnings;
static struct error error;

/* ' stands for ", to keep the cases readable, and ` for '. */
static bool parse(const char *sketch) {
    struct text json = {0};
    for (; *sketch; sketch++)
        text_append(&json, *sketch == '\'' ? "\"" : *sketch == '`' ? "'" : sketch, 1);
    text_free(&warnings);
    bool read = cdf_parse("dut.json", text_string(&json), json.size, &cdf, &warnings, &error);
    text_free(&json);
    return read;
}

static void assert_reads(const char *sketch) {
    if (!parse(sketch))
        fail_msg("%s: %s", sketch, error.message);
}

static void assert_refused(const char *sketch, const char *cause) {
    if (parse(sketch))
        fail_msg("%s was accepted", sketch);
    assert_contains(error.message, "dut.json: ");
    assert_contains(error.message, cause);
}

static const char *member(const char *name, const char *value) {
    static char sketch[1024];
    snprintf(sketch, sizeof sketch, "{'%s': %s}", name, value);
    return sketch;
}

static void assert_list(const char *sketch, enum cdf_list list, const char *expected) {
    assert_reads(sketch);
    struct text modes = {0};
    for (size_t i = 0; i < cdf.lists[list].count; i++) {
        const struct video_mode *mode = &cdf.lists[list].modes[i];
        text_printf(&modes, "%s%u", i ? " " : "", mode->vic);
        if (mode->bits_per_pixel != 24)
            text_printf(&modes, "/%u", mode->bits_per_pixel);
        if (mode->structure != STRUCTURE_2D)
            text_printf(&modes, "/%s", structure_id(mode->structure));
    }
    assert_string_equal(text_string(&modes), expected);
    text_free(&modes);
}

TEST(the_full_example_declares_everything) {
    assert_true(cdf_load(PROJECT_DIR "/cdf-examples/everything.json", &cdf, &warnings, &error));
    for (size_t flag = 0; flag < CDF_FLAG_COUNT; flag++)
        assert_int_equal(cdf.flags[flag], CDF_YES);
    assert_int_equal(cdf.lists[CDF_FORMATS_2160P].count, 6);
    assert_int_equal(cdf.lists[CDF_FORMATS_DEEP].count, 18);
    assert_int_equal(cdf.lists[CDF_FORMATS_3D].count, 4);
    assert_int_equal(cdf.lists[CDF_FORMATS_420].count, 6);
    assert_int_equal(cdf.lists[CDF_FORMATS_420].modes[0].encoding, ENCODING_YCBCR_420);
    assert_string_equal(cdf.port, "HDMI out");
    assert_int_equal(warnings.size, 0);
}

TEST(each_name_sets_its_own_flag) {
    for (enum cdf_flag flag = 0; flag < CDF_FLAG_COUNT; flag++) {
        assert_reads(member(cdf_flag_name(flag), "'Y'"));
        for (enum cdf_flag other = 0; other < CDF_FLAG_COUNT; other++)
            assert_int_equal(cdf.flags[other], other == flag ? CDF_YES : CDF_ABSENT);
    }
}

TEST(answers_are_read_as_typed) {
    static const struct {
        const char *value;
        enum cdf_answer answer;
    } cases[] = {{"'y'", CDF_YES},  {"' Yes '", CDF_YES}, {"'TRUE'", CDF_YES},    {"true", CDF_YES},
                 {"1", CDF_YES},    {"'n'", CDF_NO},      {"'No\u00a0'", CDF_NO}, {"false", CDF_NO},
                 {"'N/A'", CDF_NO}, {"0", CDF_NO},        {"null", CDF_ABSENT},   {"' '", CDF_ABSENT}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_reads(member(" source above\u00a0340", cases[i].value));
        assert_int_equal(cdf.flags[CDF_ABOVE_340], cases[i].answer);
    }
    assert_contains(text_string(&warnings), "line 1: warning: Source_Above_340: left blank");
    static const char *const unclear[] = {"'maybe'", "'Y/N'", "2", "['Y']", "{}", "'Ye'"};
    for (size_t i = 0; i < COUNT_OF(unclear); i++)
        assert_refused(member("Source_Above_340", unclear[i]), "Source_Above_340: expected \"Y\" or \"N\"");
}

static void assert_never_ignored(const char *name) {
    if (parse(member(name, "null")) && strstr(text_string(&warnings), "is ignored"))
        fail_msg("%s was ignored", name);
}

TEST(no_single_slip_in_a_name_is_ignored) {
    for (int field = 0; field < CDF_FLAG_COUNT + CDF_LIST_COUNT; field++) {
        const char *name = field < CDF_FLAG_COUNT ? cdf_flag_name((enum cdf_flag)field)
                                                  : cdf_list_name((enum cdf_list)(field - CDF_FLAG_COUNT));
        for (int at = 0; name[at]; at++) {
            char typo[64];
            snprintf(typo, sizeof typo, "%.*s%s", at, name, name + at + 1);
            assert_never_ignored(typo);
            for (const char *key = "adeks01246-"; *key; key++)
                for (int replaced = 0; replaced < 2; replaced++) {
                    snprintf(typo, sizeof typo, "%.*s%c%s", at, name, *key, name + at + replaced);
                    assert_never_ignored(typo);
                }
            if (name[at + 1]) {
                snprintf(typo, sizeof typo, "%.*s%c%c%s", at, name, name[at + 1], name[at], name + at + 2);
                assert_never_ignored(typo);
            }
        }
    }
}

TEST(other_words_for_a_field_get_its_name) {
    static const char *const cases[][2] = {
        {"Source-Above-340", "Source_Above_340"},
        {"Above_340", "Source_Above_340"},
        {"Source_Over_340", "Source_Above_340"},
        {"Source_Above_340_Mcsc", "Source_Above_340"},
        {"Source_ITU-R_BT.2020_110", "Source_ITURBT_2020_110"},
        {"Source_BT2020_101", "Source_ITURBT_2020_101"},
        {"Source_HDMI_YCBCR_420_D12", "Source_HDMI_YCBCR_420_DC12"},
        {"Source_YUV420_DC10", "Source_HDMI_YCBCR_420_DC10"},
        {"Source_HDMI_YCBCR_422", "Source_HDMI_YCBCR_420"},
        {"Source_HDR_ST2084", "Source_HDR_SMPTE_ST_2084"},
        {"Source_Traditional_SDR", "Source_HDR_Traditional_SDR"},
        {"Source_2160p_Video_Formats", "Source_2160p_Video_Formats_Above_340"},
        {"Source_2160p_DC_Formats", "Source_2160p_DC_Video_Formats_Above_340"},
        {"Manufacture", "Manufacturer"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char suggestion[96];
        snprintf(suggestion, sizeof suggestion, "did you mean \"%s\"?", cases[i][1]);
        assert_refused(member(cases[i][0], "'Y'"), suggestion);
    }
    assert_refused("{" ABOVE ": 'Y',\n'Source_Abve_340': 'Y'}", "line 2: unknown name");
}

TEST(other_fields_of_a_full_form_are_only_warned_of) {
    static const char *const names[] = {"Source_HDMI_YCBCR",
                                        "Source_HDMI_YCBCR_444",
                                        "Source_HDR_HLG",
                                        "Source_3D",
                                        "Source_HDCP",
                                        "Source_HPD",
                                        "Source_HDR10",
                                        "Source_Deep_Color",
                                        "Source_Basic_Audio",
                                        "Source_Video_Formats",
                                        "Source_xvYCC",
                                        "Sink_Above_340",
                                        "Sink_HDMI_YCBCR_420_DC10",
                                        "Source_2160p_Video_Formats_Below_340",
                                        "Source_2160p_DC_Video_Formats_Below_340",
                                        "Source_non2160p_Video_Formats_Above_340",
                                        "Source_HDMI_YCBCR_420_BT2020_cYCC",
                                        "Source_HDMI_YCBCR_420_Image",
                                        "Serial",
                                        "Model_Year"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char sketch[128];
        snprintf(sketch, sizeof sketch, "{'Manufacturer': 'A', '%s': 'Y'}", names[i]);
        assert_reads(sketch);
        assert_contains(text_string(&warnings), names[i]);
        assert_int_equal(cdf.flags[CDF_ABOVE_340], CDF_ABSENT);
    }
}

TEST(a_doubtful_name_passes_once_every_field_it_could_mean_is_given) {
    assert_refused("{'Source_ITURBT_2020_101': 'N', 'Source_ITURBT_2020_100': 'Y'}",
                   "\"Source_ITURBT_2020_110\"? If it is another field");
    assert_reads(
        "{'Source_ITURBT_2020_100': 'Y', 'Source_ITURBT_2020_101': 'N', 'Source_ITURBT_2020_110': 'N'}");
    assert_contains(text_string(&warnings), "Source_ITURBT_2020_100");
}

TEST(a_name_may_repeat_only_with_the_same_value) {
    assert_reads("{" ABOVE ": 'Y', 'source above 340': true}");
    assert_list("{" FORMATS ": [97, 96], " FORMATS ": '96 97'}", CDF_FORMATS_2160P, "97 96");
    assert_refused("{" ABOVE ": 'Y',\n\n'SOURCE_ABOVE340': 'N'}",
                   "line 3: Source_Above_340: given twice with different values, first on line 1");
    assert_refused("{" FORMATS ": [97], " FORMATS ": [97, 96]}", "given twice");
    assert_refused("{'Model': 'A', 'Model': 'B'}", "given twice");
    assert_refused("{" DEEP ": [{'vic': 95, 'vic': 94, 'bpp': 30}]}", "given twice");
}

TEST(lists_are_read_as_typed) {
    assert_list("{" FORMATS ": 97}", CDF_FORMATS_2160P, "97");
    assert_list("{" FORMATS ": ' 97, 96;VIC 101'}", CDF_FORMATS_2160P, "97 96 101");
    assert_list("{" FORMATS ": ['097', 96.0, '101.0', 97]}", CDF_FORMATS_2160P, "97 96 101");
    assert_list("{" FORMATS ": null}", CDF_FORMATS_2160P, "");
    assert_list("{" FORMATS ": 'none'}", CDF_FORMATS_2160P, "");
    assert_list("{" DEEP ": {'VIC': '95', 'bpp': '36 bpp'}}", CDF_FORMATS_DEEP, "95/36");
    assert_list("{" DEEP ": [{'vic': [93, 94], 'bpp': 30}, {'vic': 93, 'bpp': [30, 36, 48]}]}",
                CDF_FORMATS_DEEP, "93/30 94/30 93/36");
    assert_contains(text_string(&warnings), "48 bpp is left out");
    assert_list("{" STEREO ": [{'vic': 97, 'structure': ['Side-by-Side (Half)', 'top and bottom']}]}",
                CDF_FORMATS_3D, "97/side-by-side-half 97/top-and-bottom");
}

TEST(a_list_refuses_what_it_cannot_hold) {
    assert_refused("{" FORMATS ": [97,\n16]}",
                   "line 2: Source_2160p_Video_Formats_Above_340: cannot hold VIC 16");
    assert_refused("{" FORMATS ": [95]}", "cannot hold VIC 95");
    assert_refused("{" FORMATS ": [353]}", "cannot hold VIC 353");
    assert_refused("{" FORMATS ": 0}", "cannot hold VIC 0");
    assert_refused("{'Source_HDMI_YCBCR_420_Video_Formats': [93]}", "cannot hold VIC 93");
    static const char *const not_vics[] = {"[97.5]",       "['97.5']", "[-97]", "[1e99]",
                                           "[4294967393]", "'96-97'",  "'Y'",   "[true]",
                                           "[{}]",         "'97x'",    "'VIC'", "[97, null]"};
    for (size_t i = 0; i < COUNT_OF(not_vics); i++)
        assert_refused(member(cdf_list_name(CDF_FORMATS_2160P), not_vics[i]), "expected a VIC");
    assert_refused("{" DEEP ": [95]}", "expected an entry such as");
    assert_refused("{" DEEP ": [{'vic': 95}]}", "expected an entry such as");
    assert_refused("{" DEEP ": [{'vic': 95, 'bbp': 30}]}", "found \"bbp\"");
    assert_refused("{" DEEP ": [{'vic': 95, 'bpp': []}]}", "at least one bpp");
    assert_refused("{" DEEP ": [{'vic': 95, 'bpp': 10}]}", "write 30");
    assert_refused("{" DEEP ": [{'vic': 95, 'bpp': 32}]}", "but found 32");
    assert_refused("{" DEEP ": [{'vic': 97, 'bpp': 48}]}", "cannot hold VIC 97");
    assert_refused("{" STEREO ": [{'vic': 97, 'structure': 'frame-packing'}]}",
                   "frame-packing takes VICs 93");
    assert_refused("{" STEREO ": [{'vic': 95, 'structure': 'top-and-bottom'}]}", "cannot hold VIC 95");
    assert_refused("{" STEREO ": [{'vic': 97, 'structure': 'side-by-side'}]}", "\"side-by-side-half\"");
}

TEST(comments_trailing_commas_and_curly_quotes_are_accepted) {
    assert_list("// title\n{ /* a\nb */ \u201cModel\u201d:\u00a0\u201cA // #1\u201d, # note\n" FORMATS
                ": [97,], 'Port': 'say \u201chi\u201d \\\\', }",
                CDF_FORMATS_2160P, "97");
    assert_string_equal(cdf.model, "A // #1");
    assert_string_equal(cdf.port, "say \u201chi\u201d \\");
    assert_refused("/*\n*/{'Model': 'a\\'}',\n'x': [[1], {'y': []}],\n" ABOVE ":\n5}", "line 4: ");
}

TEST(a_markdown_fence_is_skipped) {
    static const char pasted[] = "```json\n{\"Port\": 1}\n```\n";
    assert_true(cdf_parse("dut.json", pasted, strlen(pasted), &cdf, &warnings, &error));
    assert_string_equal(cdf.port, "1");
}

TEST(broken_json_gets_its_line_and_cause) {
    static const char *const cases[][2] = {
        {" \n", "is empty"},
        {"[{}]", "starts with {"},
        {"Source_Above_340,Y", "starts with {"},
        {"{}\n{}", "line 2: expected nothing after"},
        {"{'Model': 'A'\n'Port': 'B'}", "line 1: expected a comma"},
        {"{'Model' 'A'}", "comma or a colon"},
        {"{\n'Model': 'A,\n'Port': 1}", "line 2: expected a straight closing quote"},
        {"{`Model`: `A`}", "expected double quotes"},
        {"{\n" ABOVE ": Y}", "line 2: expected double quotes"},
        {"{'Model': 'C:\\dut'}", "backslash"},
        {"{'Model': '\x95\\\x83J'}", "save the file as UTF-8"},
        {"{'Source_Above_340\\u0000x': 'Y'}", "NUL"},
        {"{\n" FORMATS ": [97,\n96", "expected ] to close the bracket of line 2, but the file ends"},
        {"{" FORMATS ": [97}", "but found }"},
        {"{" FORMATS ": [97, 'Port': 1}", "inside the list"},
        {"{" FORMATS ": [97,,96]}", "expected a name or a value"},
        {"{\n'Model'}", "line 2: not valid JSON"},
        {"{ /* ", "expected */"},
        {"PK\3\4", "spreadsheet"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], cases[i][1]);
    assert_false(cdf_parse("dut.json", "{  }\0{", 6, &cdf, &warnings, &error));
}

TEST(answers_cannot_hide) {
    assert_refused("{'Port': 1, 'cdf': {'video': {\n" ABOVE ": 'Y'}}}",
                   "line 2: Source_Above_340 is inside \"cdf\"");
    assert_refused("{'Source': {'Above_340': 'Y'}}", "is inside \"Source\"");
    assert_refused("{'rows': [{'name': " ABOVE ", 'value': 'Y'}]}", "is inside \"rows\"");
    assert_refused("{'name': 'package', 'version': 1}", "not a source's CDF");
    assert_reads("{'Port': 1, 'Lab': {'Model': 'scope'}, 'Sink': {'Above_340': 'Y'}}");
    assert_reads("{}");
    assert_contains(text_string(&warnings), "declares no capability");
}

TEST(text_is_trimmed_and_cut_between_characters) {
    assert_reads("{'Port': 2, 'Model': ' S\xf6hne '}");
    assert_string_equal(cdf.port, "2");
    assert_string_equal(cdf.model, "S\u00f6hne");
    struct text value = {0};
    for (size_t i = 0; i <= 201; i++)
        text_puts(&value, i % 201 ? "\u00f6" : "'");
    assert_reads(member("Model", value.data));
    text_free(&value);
    assert_int_equal(strlen(cdf.model), CDF_TEXT_SIZE - 2);
    assert_contains(text_string(&warnings), "Model: longer than");
    assert_reads("{'Port': 1, 'a\\nb\\u001b': 1}");
    assert_contains(text_string(&warnings), "a\\x0ab\\x1b");
}

static bool parse_repeated(const char *start, const char *piece, const char *closer, size_t count) {
    struct text sketch = {0};
    text_puts(&sketch, start);
    for (size_t i = 0; i < 2 * count; i++)
        text_puts(&sketch, i < count ? piece : closer);
    text_puts(&sketch, "}");
    bool read = parse(text_string(&sketch));
    text_free(&sketch);
    return read;
}

TEST(limits_hold_exactly) {
    assert_true(parse_repeated("{'Port': 1, 'x': ", "[", "]", CDF_MAX_DEPTH - 1));
    assert_false(parse_repeated("{'Port': 1, 'x': ", "[", "]", CDF_MAX_DEPTH));
    assert_contains(error.message, "limit of 16 levels");
    assert_true(parse_repeated("{", " ", "", CDF_MAX_BYTES - 2));
    assert_false(parse_repeated("{", " ", "", CDF_MAX_BYTES - 1));
    assert_contains(error.message, "larger than the limit");
    assert_true(parse_repeated("{'Port': 1,", "'x': 1,", "", CDF_MAX_NAMES - 1));
    assert_contains(text_string(&warnings), "9979 more warnings");
    assert_false(parse_repeated("{'Port': 1,", "'x': 1,", "", CDF_MAX_NAMES));
    assert_contains(error.message, "more names than the limit");
}

TEST(contradictions_are_left_for_the_tests_to_judge) {
    static const char *const cases[][2] = {
        {"{'Source_HDMI_YCBCR_420_DC10': 'Y', 'Source_HDMI_YCBCR_420': 'N'}",
         "is N, so HF1-34 fails at step 2"},
        {"{'Source_HDMI_YCBCR_420_DC16': 'Y'}", "is absent, so HF1-34 fails at step 3"},
        {"{" FORMATS ": [97]}", "HF1-18 is skipped"},
        {"{" ABOVE ": 'Y'}", "tests no 2160p format"},
        {"{'Source_HDMI_YCBCR_420': 'Y'}", "Source_HDMI_YCBCR_420_Video_Formats is empty"},
        {"{'Source_HDMI_YCBCR_420_Video_Formats': 97}", "declares 4:2:0 formats"},
        {"{'Source_HDR': 'Y'}", "HF1-53 is skipped"},
        {"{'Source_HDR': 'N', 'Source_HDR_SMPTE_ST_2084': 'Y'}", "HF1-53 runs all the same"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_reads(cases[i][0]);
        assert_contains(text_string(&warnings), cases[i][1]);
    }
}

TEST(a_file_cut_anywhere_is_refused) {
    struct text whole = {0};
    assert_true(file_read(PROJECT_DIR "/cdf-examples/everything.json", CDF_MAX_BYTES, &whole, &error));
    for (size_t size = 0; size + strlen("}\n") <= whole.size; size++)
        assert_false(cdf_parse("dut.json", whole.data, size, &cdf, &warnings, &error));
    text_free(&whole);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_full_example_declares_everything),
        cmocka_unit_test(each_name_sets_its_own_flag),
        cmocka_unit_test(answers_are_read_as_typed),
        cmocka_unit_test(no_single_slip_in_a_name_is_ignored),
        cmocka_unit_test(other_words_for_a_field_get_its_name),
        cmocka_unit_test(other_fields_of_a_full_form_are_only_warned_of),
        cmocka_unit_test(a_doubtful_name_passes_once_every_field_it_could_mean_is_given),
        cmocka_unit_test(a_name_may_repeat_only_with_the_same_value),
        cmocka_unit_test(lists_are_read_as_typed),
        cmocka_unit_test(a_list_refuses_what_it_cannot_hold),
        cmocka_unit_test(comments_trailing_commas_and_curly_quotes_are_accepted),
        cmocka_unit_test(a_markdown_fence_is_skipped),
        cmocka_unit_test(broken_json_gets_its_line_and_cause),
        cmocka_unit_test(answers_cannot_hide),
        cmocka_unit_test(text_is_trimmed_and_cut_between_characters),
        cmocka_unit_test(limits_hold_exactly),
        cmocka_unit_test(contradictions_are_left_for_the_tests_to_judge),
        cmocka_unit_test(a_file_cut_anywhere_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
