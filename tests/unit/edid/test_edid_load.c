#include "support/testing.h"

#include "base/bits.h"
#include "edid/sink.h"

#include <string.h>

static struct edid built, loaded;
static struct error error;

static int build(void **state __attribute__((unused))) {
    return edid_build(&(struct edid_request){0}, &built, &error) ? 0 : -1;
}

static void assert_loads(const void *bytes, size_t size) {
    if (!edid_parse("tv.bin", bytes, size, &loaded, &error))
        fail_msg("%s", error.message);
    assert_int_equal(loaded.size, built.size);
    assert_memory_equal(loaded.bytes, built.bytes, built.size);
}

static void assert_refused(const void *bytes, size_t size, const char *cause) {
    assert_false(edid_parse("tv.bin", bytes, size, &loaded, &error));
    assert_contains(error.message, "tv.bin: ");
    assert_contains(error.message, cause);
}

TEST(binary_loads_with_or_without_eeprom_padding) {
    assert_loads(built.bytes, built.size);
    struct edid padded = built;
    memset(padded.bytes + built.size, 0xFF, 256);
    assert_loads(padded.bytes, built.size + 256);
}

TEST(hex_loads_in_the_usual_layouts) {
    static const struct layout {
        const char *opening, *before_byte, *after_byte, *after_row, *closing;
        size_t row_bytes;
        bool offsets;
    } layouts[] = {
        {"", "", "", "", "", 256, false},
        {"", "", ":", "\r\n", "", 16, false},
        {"HDMI-1 connected\n\tEDID:\n\t\t", "", "", "\n\t\t", "CTM: 0 1\n", 16, false},
        {"uint8_t edid[] = {\n", "0x", ", ", "/* row */\n", "};\n", 8, false},
        {"$ xxd -g1 edid\n", " ", "", "  0123456789abcdef\n", "$ \n", 16, true},
        {"", " ", "", "\n", "", 32, true},
        {"", "", ";", "\n", "", 16, false},
        {"\"", "\\x", "", "\"\n\"", "\";\n", 16, false},
        {"[  7.1] (II) modeset(0): EDID (in hex):\n[  7.1] (II) modeset(0): \t", "", "",
         "\n[  7.2] (II) modeset(0): \t", "Printing probed modes for output 10\n", 16, false},
        {"[ 2.0] \t[00] GOOD", " ", "", "\n[ 2.0] \t[00] BAD ", "\n", 16, false},
        {"[HKEY_LOCAL_MACHINE\\Device Parameters]\r\n\"EDID\"=hex:", "", ",", "\\\r\n  ",
         "\r\n\"Id\"=hex:0a\r\n", 25, false},
        {"[EDID_OVERRIDE]\n\"0\"=hex:", "", ",", "\n\"1\"=hex:", "", 128, false},
        {"HKR,EDID_OVERRIDE,\"0\",0x01", ",0x", "", "\nHKR,EDID_OVERRIDE,\"1\",0x01", "", 128, false},
        {"    EDID    REG_BINARY    ", "", "", "\n", "", 256, false},
        {"HDMI-1 ", "", "", "\n", "", 256, false},
        {"{\"name\": \"tv\", \"edid\": \"", "", "", "\", \"port\": 10}\n", "", 256, false},
        {"| \"IODisplayEDID\" = <", "", "", ">\n", "", 256, false},
        {"<BLOCK0>", "", "", "</BLOCK0>\n<BLOCK1>", "", 128, false},
    };
    for (const struct layout *layout = layouts; layout < layouts + COUNT_OF(layouts); layout++) {
        struct text text = {0};
        text_puts(&text, layout->opening);
        for (size_t i = 0; i < built.size; i++) {
            if (layout->offsets && i % layout->row_bytes == 0)
                text_printf(&text, "%08zx:", i);
            text_printf(&text, "%s%02X%s%s", layout->before_byte, built.bytes[i], layout->after_byte,
                        (i + 1) % layout->row_bytes ? "" : layout->after_row);
        }
        text_puts(&text, layout->closing);
        assert_loads(text.data, text.size);
        text_free(&text);
    }
}

TEST(a_table_with_row_numbers_loads) {
    struct text text = {0};
    text_puts(&text,
              "EDID BYTES:\r\n0x   00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\r\n    ------------");
    for (size_t i = 0; i < built.size; i++) {
        if (i % 16 == 0)
            text_printf(&text, "\r\n%02zX |", i);
        text_printf(&text, " %02X", built.bytes[i]);
    }
    assert_loads(text.data, text.size);
    text_free(&text);
}

TEST(an_edid_that_comes_twice_is_one_and_two_edids_are_refused) {
    uint8_t twice[4 * EDID_BLOCK_SIZE];
    memcpy(twice, built.bytes, built.size);
    memcpy(twice + built.size, built.bytes, built.size);
    assert_loads(twice, sizeof twice);
    memcpy(twice + EDID_BLOCK_SIZE, built.bytes, EDID_BLOCK_SIZE);
    assert_refused(twice, built.size, "byte 126 announces");
    struct text log = {0};
    edid_append_hex(&built, &log);
    edid_append_hex(&built, &log);
    text_puts(&log, "header: 00 ff ff ff ff ff ff 00\nHDMI-2 connected\n");
    assert_loads(log.data, log.size);
    struct edid other = built;
    other.bytes[10]++;
    other.bytes[127]--;
    edid_append_hex(&other, &log);
    assert_refused(log.data, log.size, "lines 1 and 37 start different EDIDs");
    text_free(&log);
}

TEST(blocks_that_an_override_announces_must_be_there) {
    uint8_t bytes[3 * EDID_BLOCK_SIZE] = {[128] = 0x02, 3, 7, 0, 0xE2, 0x78, 2,           [255] = 0x98,
                                          0x02,         3, 6, 0, 0x41, 63,   [383] = 0x75};
    memcpy(bytes, built.bytes, EDID_BLOCK_SIZE);
    assert_true(edid_parse("tv.bin", bytes, sizeof bytes, &loaded, &error));
    assert_int_equal(loaded.size, sizeof bytes);
    struct sink sink;
    assert_true(sink_parse(&loaded, &sink, &error) && sink.formats[63].offered);
    assert_refused(bytes, 256, "announces 3 blocks, but it has 2");
}

TEST(damage_is_named) {
    assert_refused("", 0, "empty");
    assert_refused("name = TV\n", 10, "not an EDID");
    assert_refused(built.bytes + 1, built.size, "not an EDID");
    assert_refused(built.bytes, 100, "cut short: 100 bytes");
    assert_refused(built.bytes, 128, "byte 126 announces");
    uint8_t bytes[EDID_MAX_SIZE + 1] = {0};
    memcpy(bytes, built.bytes, built.size);
    bytes[EDID_MAX_SIZE] = 1;
    assert_refused(bytes, sizeof bytes, "longer than the limit");
    memcpy(bytes + built.size, built.bytes, built.size);
    bytes[built.size + 20]++;
    assert_refused(bytes, 2 * built.size, "a second EDID");
    assert_refused(bytes, built.size + 9, "whole blocks");
    bytes[140]++;
    assert_refused(bytes, built.size, "block 1 ends in checksum");
    struct text hex = {0};
    edid_append_hex(&built, &hex);
    assert_loads(hex.data, hex.size);
    hex.data[100] = 'O';
    assert_refused(hex.data, hex.size, "line 3: expected more bytes");
    text_free(&hex);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(binary_loads_with_or_without_eeprom_padding),
        cmocka_unit_test(hex_loads_in_the_usual_layouts),
        cmocka_unit_test(a_table_with_row_numbers_loads),
        cmocka_unit_test(an_edid_that_comes_twice_is_one_and_two_edids_are_refused),
        cmocka_unit_test(blocks_that_an_override_announces_must_be_there),
        cmocka_unit_test(damage_is_named),
    };
    return cmocka_run_group_tests(tests, build, NULL);
}
