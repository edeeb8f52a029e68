/* Every value of every field in words, and the conditions on which a row appears. */
#include "hdmi/audio.h"
#include "hdmi/packet_fields.h"
#include "support/packet_streams.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

#define ZEROS_8 " 00 00 00 00 00 00 00 00"
#define AVI_2 "82 02 0d 00"
#define AVI_3 "82 03 0d 00"
#define AVI_4 "82 04 0f 00 00 c0 70"
#define HDMI_3D "81 01 1b 00 03 0c 00 40"
#define FORUM_3D "81 01 1b 00 d8 5d c4 01 01"
#define SPD "83 01 19 00"
#define FLAG "no|yes"

static struct packet_description description;

/* The value of the first row whose name holds `name`, or "absent". */
static const char *described(const char *name) {
    for (size_t i = 0; i < description.row_count; i++)
        if (strstr(description.rows[i].name, name))
            return description.rows[i].value;
    return "absent";
}

static const char *row_of(const struct packet *packet, const struct packet *shown, const char *name) {
    packet_describe(packet, shown, &description);
    return described(name);
}

/* Takes the first of `words`, which are parted by bars. An empty or a missing one is "reserved". */
static const char *next_word(const char **words) {
    static char word[32];
    size_t length = strcspn(*words, "|");
    snprintf(word, sizeof word, "%.*s", (int)length, *words);
    *words += length + ((*words)[length] != '\0');
    return length ? word : "reserved";
}

/* `words` has, for each value from 0, a part of what is said. */
static const struct {
    const char *hex, *name;
    struct packet_field field;
    const char *words;
} fields[] = {
    {AVI_3, "(Y)", {1, 7, 5}, "RGB|4:2:2|4:4:4|4:2:0||||interface"},
    {AVI_2, "(A)", {1, 4, 4}, FLAG},
    {AVI_2, "(B)", {1, 3, 2}, "none|left|top|all"},
    {AVI_2, "(S)", {1, 1, 0}, "no data|over|under"},
    {AVI_2, "(C)", {2, 7, 6}, "no data|601|709|extended"},
    {AVI_2, "(M)", {2, 5, 4}, "no data|4:3|16:9"},
    {AVI_2,
     "(R)",
     {2, 3, 0},
     "no data||16:9 at|14:9 at|wider||||as the|4:3 (|16:9 (|14:9 (||4:3, 14:9|16:9, 14:9|16:9, 4:3"},
    {AVI_2, "(ITC)", {3, 7, 7}, FLAG},
    {AVI_4, "(EC)", {3, 6, 4}, "xvYCC601|xvYCC709|sYCC|opYCC|opRGB|constant|RGB or YCbCr|additional"},
    {AVI_2, "(Q)", {3, 3, 2}, "default|limited|full"},
    {AVI_2, "(SC)", {3, 1, 0}, "none|horizontal (|vertical (|and"},
    {AVI_2, "(YQ)", {5, 7, 6}, "limited|full"},
    {AVI_2, "(CN)", {5, 5, 4}, "no data|photo|cinema|game"},
    {AVI_2 " 00 00 80", "(CN)", {5, 5, 4}, "graphics|photo|cinema|game"},
    {AVI_2, "(PR)", {5, 3, 0}, "none|twice|3 t|4 t|5 t|6 t|7 t|8 t|9 t|10 t"},
    {AVI_4, "(ACE)", {14, 7, 4}, "D65|theatre|ICtCp|sRGB|defaultRGB"},
    {"87 01 1a", "(EOTF)", {1, 2, 0}, "SDR|HDR|2084|hybrid"},
    {"87 01 1a", "descriptor", {2, 2, 0}, "type 1"},
    {"03", "Set_AVMUTE", {0, 0, 0}, FLAG},
    {"03", "Clear_AVMUTE", {0, 4, 4}, FLAG},
    {"03", "(CD)", {1, 3, 0}, "not indicated||||24|30|36|48"},
    {"03 00 00 00 05", "(PP)", {1, 7, 4}, "10P4|10P1|10P2|10P3"},
    {"03 00 00 00 06", "(PP)", {1, 7, 4}, "|12P1|12P2"},
    {"03 00 00 00 07", "(PP)", {1, 7, 4}, "|16P1"},
    {"03", "Default_Phase", {2, 0, 0}, FLAG},
    {SPD,
     "Kind",
     {25, 7, 0},
     "unknown|set-top|DVD player|VHS|disk|video camera|still|Video CD|game|PC|Blu-ray|Super|HD DVD|portable"},
    {AUDIO,
     "(CT)",
     {1, 7, 4},
     "stream|PCM|AC-3 (2|MPEG-1|MP3|MPEG-2|AAC|DTS (|ATRAC|One Bit|Enhanced|DTS-HD|MAT|DST|WMA|CXT"},
    {AUDIO, "(CC)", {1, 2, 0}, "stream|2 ch|3 ch|4 ch|5 ch|6 ch|7 ch|8 ch"},
    {AUDIO, "(SF)", {2, 4, 2}, "stream|32|44.1|48|88.2|96|176.4|192"},
    {AUDIO, "(SS)", {2, 1, 0}, "stream|16|20|24"},
    {AUDIO, "(CXT)", {3, 4, 0}, "CT||||HE AAC (|v2|AAC LC (|DRA|HE AAC with||LC with|MPEG-H|AC-4|L-PCM"},
    {AUDIO, "(CA)", {4, 1, 0}, "FL FR (|FL FR LFE (|FL FR FC (|FL FR LFE FC ("},
    {AUDIO,
     "(CA)",
     {4, 4, 2},
     "FR (|FR RC (|FR RL RR (|FR RL RR RC (|FR RL RR RLC RRC (|FR FLC FRC (|FR RC FLC FRC (|FR RL RR FLC FRC "
     "("},
    {AUDIO, "(DM_INH)", {5, 7, 7}, FLAG},
    {AUDIO, "(LSV)", {5, 6, 3}, "0 |1 |2 |3 |4 |5 |6 |7 |8 |9 |10 |11 |12 |13 |14 |15 "},
    {AUDIO, "(LFEPBL)", {5, 1, 0}, "no data|0 dB|+10"},
    {HDMI_3D, "Video format", {4, 7, 5}, "no more|HDMI_VIC|3D"},
    {"81 01 05 00 03 0c 00 20",
     "HDMI_VIC",
     {5, 7, 0},
     "|3840x2160p30, 16:9|3840x2160p25|3840x2160p24|4096x2160p24, 256:135"},
    {HDMI_3D, "3D structure", {5, 7, 4}, "packing|field|line|(full)|depth (|graphics|top||(half)"},
    {HDMI_3D, "metadata present", {5, 3, 3}, FLAG},
    {HDMI_3D " 80",
     "subsampling",
     {6, 7, 4},
     "horiz|horiz|horiz|horiz|odd left and odd|odd left and even|even left and odd|even left and even"},
    {FORUM_3D, "bits per", {5, 7, 4}, "no data|8 (|9 (|10 (|11 (|12 (|13 (|14 (|15 (|16 ("},
    {FORUM_3D, "(ALLM)", {5, 1, 1}, FLAG},
    {FORUM_3D, "3D valid", {5, 0, 0}, FLAG},
    {FORUM_3D " 08", "dual view", {7, 4, 4}, FLAG},
    {FORUM_3D " 08", "dependency", {7, 3, 2}, "no data|right|left|both"},
    {FORUM_3D " 08", "2D view", {7, 1, 0}, "no data|right|left|either"},
};

TEST(each_value_has_its_words_and_needs_all_its_bits) {
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        struct packet packet = packet_from_hex(fields[i].hex), shown;
        struct packet_field field = fields[i].field;
        const char *words = fields[i].words;
        for (uint32_t value = 0; value <= bits_of(0xFF, field.high, field.low); value++) {
            packet_put(&packet, field, value);
            assert_contains(row_of(&packet, NULL, fields[i].name), next_word(&words));
        }
        for (uint8_t bit = field.low; bit <= field.high; bit++) {
            memset(&shown, 0xFF, sizeof shown);
            packet_put(&shown, PB(field.byte, bit, bit), 0);
            assert_contains(row_of(&packet, &shown, fields[i].name), "not shown");
        }
    }
}

/* `hidden` is a packet with a 1 for each bit that the dump lacks. */
static const struct {
    const char *hex, *name, *part, *hidden;
} rows[] = {
    {AVI_3, "(VIC)", "0: none", NULL},
    {AVI_3 " 00 00 00 01", "(VIC)", "640x480p60, 4:3", NULL},
    {AVI_3 " 00 00 00 7f", "(VIC)", "64:27", NULL},
    {AVI_3 " 00 00 00 c0", "(VIC)", "reserved", NULL},
    {AVI_3 " 00 00 00 c1", "(VIC)", "after HDMI 2.0", NULL},
    {AVI_3 " 00 00 00 db", "(VIC)", "after HDMI 2.0", NULL},
    {AVI_3 " 00 00 00 dc", "(VIC)", "reserved", NULL},
    {AVI_3, "(VIC)", "not shown", AVI_3 " 00 00 00 80"},
    {AVI_3 " 00 00 00 5f", "(VIC)", "or 0, with an HDMI_VIC", AVI_3 " 00 00 00 80"},
    {AVI_2, "(EC)", "unused", NULL},
    {AVI_2, "(EC)", "not shown", AVI_2 " 00 00 70"},
    {AVI_2, "(EC)", "xvYCC601", AVI_2 " 00 c0"},
    {"82 03 0e 00", "(ACE)", "absent", NULL},
    {"82 04 0d 00", "(ACE)", "absent", NULL},
    {"82 04 0e 00 00 c0 60", "(ACE)", "unused", NULL},
    {"82 04 0e 00 00 80 70", "(ACE)", "unused", NULL},
    {"82 04 0e 00", "(RID)", "absent", NULL},
    {"82 03 0f 00", "(RID)", "absent", NULL},
    {AVI_4 ZEROS_8 " 00 00 0f 3f", "(RID)", "code 63", NULL},
    {AVI_4 ZEROS_8 " 00 00 0f 80", "(FR)", "code 15", NULL},
    {AVI_4, "(RID)", "not shown", AVI_4 ZEROS_8 " 00 00 00 20"},
    {AVI_2 " 04", "Top and bottom", "absent", NULL},
    {AVI_2 " 08", "Top and bottom", "line 0", NULL},
    {AVI_2 " 00 00 00 00 00 07", "Top and bottom", "line 7", NULL},
    {AVI_2 " 08", "Left and right", "absent", NULL},
    {AVI_2 " 04", "Left and right", "pixel 0", NULL},
    {AVI_2 ZEROS_8 " 00 07", "Left and right", "pixel 7", NULL},
    {AVI_2 " 08", "Top and bottom", "not shown", AVI_2 ZEROS_8 " 80"},
    {AVI_2, "past the length", "absent", NULL},
    {AVI_2 ZEROS_8 ZEROS_8 ZEROS_8 " 00 00 07", "past the length", "00 07", NULL},
    {"82 02 0d 6f", "Checksum", "right", NULL},
    {"87 01 1a", "Primary 0", "unknown", NULL},
    {"87 01 1a 00 00 00 00 00 50 c3", "Primary 0", "x 0.00000, y 1.00000.", NULL},
    {"87 01 1a 00 00 00 50 c3 00 00", "Primary 0", "x 1.00000, y 0.00000.", NULL},
    {"87 01 1a 00 00 00 00 00 51 c3", "Primary 0", "out of range", NULL},
    {"87 01 1a", "Primary 0", "not shown", "87 01 1a 00 00 00 ff ff ff ff"},
    {"87 01 1a", "MaxFALL", "not shown", "87 01 1a 00" ZEROS_8 ZEROS_8 ZEROS_8 " 00 80"},
    {SPD " 1f 20 7e 7f 5c", "Vendor", "\"\\x1f ~\\x7f\\x5c\"", NULL},
    {SPD, "Vendor", "\"\"", NULL},
    {SPD, "Vendor", "not shown", SPD " ff"},
    {AUDIO " 00 00 20", "(CA)", "high or wide", NULL},
    {AUDIO " 00 00 31", "(CA)", "high or wide", NULL},
    {AUDIO " 00 00 32", "(CA)", "reserved", NULL},
    {AUDIO " 00 00 fd", "(CA)", "reserved", NULL},
    {AUDIO " 00 00 fd", "Channel index", "absent", NULL},
    {AUDIO " 00 00 fe", "(CA)", "speaker mask", NULL},
    {AUDIO " 00 00 fe 00 01 02 03 04", "Speaker mask", "01 02 03.", NULL},
    {AUDIO " 00 00 ff 00 01 02 03 04", "Channel index", "01 02 03 04.", NULL},
    {"01", "CTS", "no new value", NULL},
    {"01", "CTS", "not shown", "01 00 00 00 01"},
    {"01", "Subpackets", "not shown", "01 00 00 00 01"},
    {"03 00 00 00 14", "(PP)", "no meaning", NULL},
    {"85 01 02 00 aa bb cc", "Payload", "aa bb.", NULL},
    {"85 01 02 00 aa bb", "Payload", "aa --.", "85 01 02 00 00 01"},
    {"0a 12 34", "HB1", "12 34", NULL},
    {"81 01 02", "(OUI)", "missing", NULL},
    {"81 01 03 00 8b 84 90", "(OUI)", "HDR10+", NULL},
    {"81 01 04 00 1a 00 00 07", "(OUI)", "AMD", NULL},
    {"81 01 04 00 1a 00 00 07", "Payload", "07.", NULL},
    {"81 01 03 00 03 0c 00", "(OUI)", "not shown", "81 01 03 00 00 00 01"},
    {"81 01 03 00 03 0c 00", "Video format", "missing", NULL},
    {"81 01 05 00 03 0c 00 00", "3D structure", "absent", NULL},
    {"81 01 05 00 03 0c 00 00", "HDMI_VIC", "absent", NULL},
    {"81 01 04 00 03 0c 00 40", "metadata present", "absent", NULL},
    {"81 01 05 00 03 0c 00 40 80", "subsampling", "missing", NULL},
    {HDMI_3D " 70", "subsampling", "absent", NULL},
    {HDMI_3D " 08 f4", "metadata bytes", "00 00", NULL},
    {"81 01 07 00 03 0c 00 40 08 f4 aa bb", "metadata bytes", "aa.", NULL},
    {"81 01 03 00 d8 5d c4", "3D valid", "absent", NULL},
    {"81 01 04 00 d8 5d c4 81", "Version", "129", NULL},
    {"81 01 04 00 d8 5d c4 01", "(ALLM)", "absent", NULL},
    {"81 01 06 00 d8 5d c4 01 00", "3D structure", "absent", NULL},
    {"81 01 05 00 d8 5d c4 01 01", "3D structure", "missing", NULL},
    {"81 01 06 00 d8 5d c4 01 01 08", "dual view", "absent", NULL},
    {FORUM_3D " 06", "dual view", "absent", NULL},
    {FORUM_3D " 04 f1", "disparity data", "version 7, 17 bytes", NULL},
    {FORUM_3D " 0a", "disparity", "absent", NULL},
    {FORUM_3D " 02 21", "3D metadata", "type 1, 1 bytes", NULL},
    {FORUM_3D " 0c", "3D metadata", "absent", NULL},
};

TEST(each_row_on_both_sides_of_its_condition) {
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct packet packet = packet_from_hex(rows[i].hex);
        struct packet shown = packet_from_hex(rows[i].hidden ? rows[i].hidden : "");
        for (size_t byte = 0; byte < PACKET_BODY_SIZE; byte++)
            shown.body[byte] ^= 0xFF;
        char ended[160]; /* with a full stop, so that a part can say where the value ends */
        snprintf(ended, sizeof ended, "%s.", row_of(&packet, &shown, rows[i].name));
        if (!strstr(ended, rows[i].part))
            fail_msg("%s: %s is \"%s\", without \"%s\"", rows[i].hex, rows[i].name, ended, rows[i].part);
    }
}

TEST(a_title_gives_the_version_and_length_only_if_both_are_shown) {
    for (uint8_t hidden = 0; hidden < 4; hidden++) {
        struct packet packet = packet_from_hex(AVI_2),
                      shown = {{0xFF, hidden & 1 ? 0 : 0xFF, hidden & 2 ? 0 : 0xFF}, {0}};
        packet_describe(&packet, &shown, &description);
        assert_contains(description.title, hidden ? "not shown" : "version 2, length 13");
    }
}

/* IEC 60958-3. The other bytes are 0, but for the first. */
TEST(each_value_of_the_channel_status) {
    static const struct {
        const char *name;
        uint8_t first;
        struct packet_field field;
        const char *words;
    } parts[] = {
        {"Use", 0, {0, 0, 0}, "consumer|professional"},
        {"Content", 0, {0, 1, 1}, "L-PCM|not L-PCM"},
        {"Copyright", 0, {0, 2, 2}, "asserted|not asserted"},
        {"Pre-emphasis", 0, {0, 5, 3}, "none|50/15"},
        {"Pre-emphasis", 0, {0, 1, 1}, "none|absent"},
        {"Category", 0, {1, 7, 6}, "general, 0x00|0x40|general, 0x80|0xc0"},
        {"Source", 0, {2, 3, 0}, "not|1|2|3|4|5|6|7|8|9|10|11|12|13|14|15"},
        {"Channel", 0, {2, 7, 4}, "not|1|2|3|4|5|6|7|8|9|10|11|12|13|14|15"},
        {"rate", 0, {3, 3, 0}, "44.1|not|48|32|22.05|an|24|an|88.2|768|96|an|176.4|an|192|an"},
        {"rate", 0, {3, 7, 6}, "44.1|an|an|an"},
        {"rate", 1, {0, 7, 6}, "not|44.1|48|32"},
        {"accuracy", 0, {3, 5, 4}, "level II,|level I,|level III,|the frame"},
        {"Word",
         0,
         {4, 3, 0},
         "not given; at most 20|not given; at most 24|16|20|18|22|not|not|19|23|20|24|17|21|not|not"},
        {"Word", 1, {4, 1, 1}, "absent|absent"}};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const char *words = parts[i].words;
        for (uint32_t value = 0; value <= bits_of(0xFF, parts[i].field.high, parts[i].field.low); value++) {
            struct channel_status status = {{parts[i].first}};
            status.bytes[parts[i].field.byte] |= (uint8_t)(value << parts[i].field.low);
            status_describe(&status, &description);
            const char *word = next_word(&words);
            assert_memory_equal(described(parts[i].name), word, strlen(word));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_value_has_its_words_and_needs_all_its_bits),
        cmocka_unit_test(each_row_on_both_sides_of_its_condition),
        cmocka_unit_test(a_title_gives_the_version_and_length_only_if_both_are_shown),
        cmocka_unit_test(each_value_of_the_channel_status),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
