/* Each byte of each kind of packet takes all 256 values, and must give exactly the findings of its layout. */
#include "support/packet_streams.h"
#include "support/ranges.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

/* In each of `bytes`, bits `high` to `low` must be `allowed`. HB1 and HB2 are bytes 101 and 102. */
struct demand {
    const char *bytes;
    uint8_t high, low;
    const char *allowed, *id;
};

#define HB1 "101"
#define HB2 "102"
#define ZERO(bytes, high, low, id) \
    { bytes, high, low, "0", id }
#define AVI_DEMANDS                                                                           \
    {"1", 1, 0, "0-2", "avi.reserved-value"}, {"2", 5, 4, "0-2", "avi.reserved-value"},       \
        {"3", 3, 2, "0-2", "avi.reserved-value"}, {"5", 7, 6, "0-1", "avi.reserved-value"}, { \
        "5", 3, 0, "0-9", "avi.reserved-value"                                                \
    }

/* `swept` are the bytes that are tried, one at a time. */
static const struct layout {
    const char *hex, *swept;
    struct demand demands[12];
} layouts[] = {
    {"82 02 0d",
     "1-3 5-27 102",
     {AVI_DEMANDS,
      ZERO("1", 7, 7, "avi.reserved-bits"),
      ZERO("14-27", 7, 0, "avi.reserved-bits"),
      {HB2, 7, 0, "13", "avi.length"},
      {HB2, 7, 0, "0-27", "packet.length"}}},
    {"82 02 0d cs 00 00 00 00 01",
     "4",
     {ZERO("4", 7, 7, "avi.reserved-bits"),
      {"4", 6, 0, "0 6-15 21-30 35-38 44-45 50-51 54-55 58-59", "avi.pixel-repetition"}}},
    {"82 02 0d cs 00 c0",
     "3 101",
     {AVI_DEMANDS,
      {"3", 6, 4, "0-6", "avi.reserved-value"},
      {HB1, 7, 0, "2-4", "avi.version"},
      {HB1, 7, 0, "0-3 5-255", "avi.length"}}},
    {"82 03 0d",
     "1-3 5-27",
     {AVI_DEMANDS, {"1", 7, 5, "0-3 7", "avi.reserved-value"}, ZERO("14-27", 7, 0, "avi.reserved-bits")}},
    {"82 03 0d cs 60",
     "4",
     {{"4", 7, 0, "0-127 193-219", "avi.reserved-value"},
      {"4", 7, 0, "0 96-97 101-102 106-255", "avi.420-format"},
      {"4", 7, 0, "0-5 10-20 25-43 46-49 52-53 56-57 60-255", "avi.pixel-repetition"}}},
    {"82 04 0e",
     "14-27 102",
     {ZERO("14", 3, 0, "avi.reserved-bits"),
      ZERO("15-27", 7, 0, "avi.reserved-bits"),
      {HB2, 7, 0, "14-15", "avi.length"},
      {HB2, 7, 0, "0-27", "packet.length"}}},
    {"82 04 0f cs 00 c0 70",
     "14-27",
     {{"14", 7, 4, "0-4", "avi.reserved-value"},
      ZERO("15", 7, 7, "avi.reserved-bits"),
      ZERO("16-27", 7, 0, "avi.reserved-bits")}},
    {"82 04 0f cs 00 c0 60", "14", {{0}}},
    {AVI("02"), "2", {{"2", 5, 4, "0-2", "avi.reserved-value"}, {"2", 5, 4, "0-1 3", "avi.aspect"}}},
    {AVI("10"), "2", {{"2", 5, 4, "0-2", "avi.reserved-value"}, {"2", 5, 4, "0 2-3", "avi.aspect"}}},
    {AVI("66"), "2", {{"2", 5, 4, "0-2", "avi.reserved-value"}, {"2", 5, 4, "0 3", "avi.aspect"}}},
    {AVI("23"), "5", {AVI_DEMANDS, {"5", 3, 0, "0-1 3 10-15", "avi.pixel-repetition"}}},
    {AVI("0a"), "5", {AVI_DEMANDS}},

    {"87 01 1a",
     "1-27 101",
     {ZERO("1-2", 7, 3, "drm.reserved-bits"),
      {"1", 2, 0, "0-3", "drm.reserved-value"},
      ZERO("2", 2, 0, "drm.reserved-value"),
      {"4 6 8 10 12 14 16 18", 7, 0, "0-0xC3", "drm.coordinate"},
      ZERO("27", 7, 0, "packet.padding"),
      {HB1, 7, 0, "1", "drm.version"}}},
    {"87 01 1a cs 00 00 00 c3 00 c3 00 c3 00 c3 00 c3 00 c3 00 c3 00 c3 00 c3",
     "3 5 7 9 11 13 15 17 19",
     {{"3-17", 7, 0, "0-0x50", "drm.coordinate"}}},

    {"03 00 00 00 00 x4",
     "0 2-6 101-102",
     {ZERO("0", 7, 5, "gcp.reserved-bits"),
      ZERO("0", 3, 1, "gcp.reserved-bits"),
      ZERO("2", 7, 1, "gcp.reserved-bits"),
      ZERO("3-6", 7, 0, "gcp.reserved-bits"),
      {"0", 4, 0, "0-16 18 20 22 24 26 28 30", "gcp.avmute-both"},
      ZERO("101-102", 7, 0, "gcp.header")}},
    {"01 00 00 00 00 x4",
     "0-6 101-102",
     {ZERO("0", 7, 0, "acr.reserved-bits"), ZERO("1 4", 7, 4, "acr.reserved-bits")}},
    {"01", "7-27", {ZERO("7-27", 7, 0, "acr.subpackets")}},
    {"03", "7-27", {ZERO("7-27", 7, 0, "gcp.subpackets")}},
    {"02", "101", {ZERO(HB1, 7, 5, "packet.reserved-bits")}},

    {"83 01 19",
     "1-27 101",
     {ZERO("1-24", 7, 7, "spd.text"),
      {"25", 7, 0, "0-13", "spd.reserved-value"},
      ZERO("26-27", 7, 0, "packet.padding"),
      {HB1, 7, 0, "1", "spd.version"}}},
    {"84 01 0a",
     "1-27 101",
     {ZERO("1", 7, 4, "audio.coding-type"),
      ZERO("1", 3, 3, "audio.reserved-bits"),
      ZERO("2-3", 7, 5, "audio.reserved-bits"),
      ZERO("2", 1, 0, "audio.sample-size"),
      ZERO("3", 4, 0, "audio.coding-type"),
      {"4", 7, 0, "0-0x31 0xFE-0xFF", "audio.reserved-value"},
      ZERO("5", 2, 2, "audio.reserved-bits"),
      {"5", 1, 0, "0-2", "audio.reserved-value"},
      ZERO("6-10", 7, 0, "audio.reserved-bits"),
      ZERO("11-27", 7, 0, "packet.padding"),
      {HB1, 7, 0, "1", "audio.version"}}},
    {"84 01 0a cs 00 00 00 fe 00 01",
     "4",
     {{"4", 7, 0, "0-0x31 0xFE-0xFF", "audio.reserved-value"},
      {"4", 7, 0, "0xFE-0xFF", "audio.reserved-bits"}}},
    {"85 01 0a", "102", {{HB2, 7, 0, "0-27", "packet.length"}}},

    {"81 01 1b cs 03 0c 00 00 01",
     "4 101",
     {ZERO("4", 4, 0, "vsif.reserved-bits"),
      {"4", 7, 5, "0-1 3-7", "vsif.reserved-bits"},
      {"4", 7, 5, "0-2", "vsif.reserved-value"},
      {HB1, 7, 0, "1", "vsif.version"}}},
    {"81 01 05 cs 03 0c 00 20 01", "5", {{"5", 7, 0, "1-4", "vsif.reserved-value"}}},
    {"81 01 05 cs 03 0c 00 40",
     "5",
     {ZERO("5", 2, 0, "vsif.reserved-bits"),
      {"5", 7, 4, "0-6 8", "vsif.reserved-value"},
      {"5", 7, 4, "0-7 9-15", "vsif.length"}}},
    {"81 01 06 cs 03 0c 00 40 80",
     "6",
     {ZERO("6", 3, 0, "vsif.reserved-bits"), {"6", 7, 4, "0-7", "vsif.reserved-value"}}},
    {"81 01 05 cs d8 5d c4 01",
     "4-5 101",
     {{"4", 7, 0, "1", "vsif.reserved-value"},
      ZERO("5", 3, 2, "vsif.reserved-bits"),
      ZERO("5", 0, 0, "vsif.length"),
      {HB1, 7, 0, "1", "vsif.version"}}},
    {"81 01 07 cs d8 5d c4 01 01",
     "6",
     {ZERO("6", 0, 0, "vsif.reserved-bits"), {"6", 7, 4, "0-6 8", "vsif.reserved-value"}}},
    {"81 01 1b cs 46 d0 00", "4-27 101", {{0}}},
};

static struct findings findings;

static void check(const struct packet *packet) {
    findings.count = 0;
    packet_rules_snapshot(dump_of_packet(packet), &findings);
}

static bool found(const char *id) {
    for (size_t i = 0; i < findings.count; i++)
        if (strcmp(findings.list[i].rule->id, id) == 0)
            return true;
    return false;
}

static void try_value(const struct layout *layout, uint32_t byte, uint8_t value) {
    struct packet packet = packet_from_hex(layout->hex);
    if (byte > 100)
        packet.header[byte - 100] = value;
    for (size_t at = byte; at < PACKET_BODY_SIZE; at += strstr(layout->hex, "x4") ? SUBPACKET_SIZE : 100)
        packet.body[at] = value;
    if (packet_is_infoframe(packet.header[0]))
        infoframe_set_checksum(&packet);
    check(&packet);
    char wanted[256] = "";
    for (const struct demand *demand = layout->demands; demand->id; demand++) {
        if (!in_ranges(byte, demand->bytes) ||
            in_ranges(bits_of(value, demand->high, demand->low), demand->allowed))
            continue;
        if (!found(demand->id))
            fail_msg("%s with byte %u = 0x%02x lacks %s", layout->hex, byte, value, demand->id);
        snprintf(wanted + strlen(wanted), sizeof wanted - strlen(wanted), "%s ", demand->id);
    }
    for (size_t i = 0; i < findings.count; i++)
        if (!strstr(wanted, findings.list[i].rule->id))
            fail_msg("%s with byte %u = 0x%02x gives %s", layout->hex, byte, value,
                     findings.list[i].rule->id);
}

TEST(each_byte_at_each_value) {
    for (size_t i = 0; i < COUNT_OF(layouts); i++)
        for (uint32_t byte = 0; byte <= 102; byte++)
            for (uint32_t value = 0; value < 256 && in_ranges(byte, layouts[i].swept); value++)
                try_value(&layouts[i], byte, (uint8_t)value);
}

TEST(each_colour_depth_with_each_phase) {
    static const char *const phases[16] = {[0] = "0", [5] = "0-3", [6] = "1-2", [7] = "1"};
    static const char *const last_phases[16] = {[5] = "0", [6] = "2", [7] = "1"};
    for (uint32_t bits = 0; bits < 512; bits++) {
        uint32_t cd = bits & 15, pp = bits >> 4 & 15, default_phase = bits >> 8;
        char hex[32];
        snprintf(hex, sizeof hex, "03 00 00 00 %x%x 0%u x4", pp, cd, default_phase);
        struct packet packet = packet_from_hex(hex);
        check(&packet);
        assert_findings(&findings, !in_ranges(cd, "0 4-7")                    ? "gcp.reserved-value"
                                   : phases[cd] && !in_ranges(pp, phases[cd]) ? "gcp.phase"
                                   : default_phase && last_phases[cd] && !in_ranges(pp, last_phases[cd])
                                       ? "gcp.default-phase"
                                       : "");
    }
}

TEST(each_type_is_defined_or_not_and_only_infoframes_have_checksums) {
    static const char *const ids[] = {"vsif", "avi", "spd", "audio", "other", "other", "drm"};
    for (uint32_t type = 0; type < 256; type++) {
        for (uint8_t length = 27; length <= 28; length++) {
            char id[32] = "checksum.other";
            if (type >= 0x81 && type <= 0x87)
                snprintf(id, sizeof id, "checksum.%s", ids[type - 0x81]);
            check(&(struct packet){{(uint8_t)type, 0, length}, {0}});
            assert_int_equal(found("packet.reserved-type"), !in_ranges(type, "0-15 0x7F 0x81-0x87"));
            assert_int_equal(found(id), in_ranges(type, "0x81-0x87") && length == 27);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_byte_at_each_value),
        cmocka_unit_test(each_colour_depth_with_each_phase),
        cmocka_unit_test(each_type_is_defined_or_not_and_only_infoframes_have_checksums),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
