#include "support/testing.h"

#include "base/bits.h"
#include "edid/edid.h"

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

TEST(damage_is_named) {
    assert_refused("", 0, "empty");
    assert_refused("name = TV\n", 10, "not an EDID");
    assert_refused(built.bytes + 1, built.size, "not an EDID");
    assert_refused(built.bytes, 100, "cut short: 100 bytes");
    assert_refused(built.bytes, 128, "byte 126 announces");
    uint8_t bytes[EDID_MAX_SIZE + 1] = {0};
    memcpy(bytes, built.bytes, built.size);
    assert_refused(bytes, sizeof bytes, "longer than the limit");
    memcpy(bytes + built.size, built.bytes, built.size);
    assert_refused(bytes, 2 * built.size, "a second EDID");
    assert_refused(bytes, built.size + 9, "whole blocks");
    bytes[140]++;
    assert_refused(bytes, built.size, "block 1 ends in checksum");
    struct text hex = {0};
    edid_append_hex(&built, &hex);
    assert_loads(hex.data, hex.size);
    hex.data[100] = 'O';
    assert_refused(hex.data, hex.size, "line 3: expected more hex bytes");
    text_free(&hex);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(binary_loads_with_or_without_eeprom_padding),
        cmocka_unit_test(hex_loads_in_the_usual_layouts),
        cmocka_unit_test(damage_is_named),
    };
    return cmocka_run_group_tests(tests, build, NULL);
}
