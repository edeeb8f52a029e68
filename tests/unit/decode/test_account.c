/* How fields are classed, and what `check` makes of the account. */
#include "support/link_checks.h"
#include "support/testing.h"

#include <string.h>

static void assert_account(const char *words) {
    char line[CAUSE_SIZE];
    assert_string_equal(account_words(&checked.summary.account, line), words);
}

/* One letter for each field: . plain, _ dark, E encrypted, e likewise without ENC_EN, S and C with Set_ and
 * Clear_AVMUTE, B with both, G with a GCP that cannot be read and g with a Set_AVMUTE in the one subpacket
 * that can, O with fewer lines of video. */
static void follow_script(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    const char *script = context;
    int letter =
        line->field >= 0 && (size_t)line->field < strlen(script) ? (uint8_t)script[line->field] : '.';
    struct packet gcp = {{PACKET_GCP}, {0}};
    for (size_t k = 0; k < SUBPACKET_COUNT; k++)
        gcp.body[k * SUBPACKET_SIZE] = letter == 'C' ? 0x10 : letter == 'B' ? 0x11 : 0x01;
    line->active &= letter != '_' && (letter != 'O' || line->number > LINE + 2);
    line->encrypted = letter == 'E';
    if (line->number == 1 && (letter == 'E' || letter == 'e'))
        transmitter_queue(transmitter, &(struct packet){{0x55}, {0}}, DAMAGE_ALL);
    if (line->number == 0 && strchr("SCBGg", letter))
        transmitter_queue(transmitter, &gcp, letter == 'G' ? 0xF : letter == 'g' ? 0x7 : 0);
}

static void check_script(const char *script) {
    struct link link = small_link(false);
    link.fields = (uint32_t)strlen(script);
    link.config.on_line = follow_script;
    link.config.context = (void *)script;
    check_link(&link, SMALL_RATE_HZ);
}

TEST(every_field_is_counted_once) {
    check_script("....");
    assert_account("6 fields: 4 sound, 2 partial");
    assert_string_equal(checked.doubt, "");
    check_script("..S._C.E._..");
    assert_account("14 fields: 7 sound, 3 muted, 1 dark, 1 encrypted, 2 partial");
}

TEST(avmute_lasts_until_it_is_cleared) {
    check_script(".S..C..");
    assert_account("9 fields: 4 sound, 3 muted, 2 partial");
    assert_link_findings("");
    assert_string_equal(checked.doubt, "");
    check_script("S.B..");
    assert_account("7 fields: 5 muted, 2 partial");
    assert_contains(checked.doubt, "AVMUTE");
    check_script("..B..");
    assert_account("7 fields: 5 sound, 2 partial");
    check_script("..g..");
    assert_account("7 fields: 2 sound, 3 muted, 2 partial");
    check_script("..G.C.");
    assert_account("8 fields: 4 sound, 2 damaged, 2 partial");
}

TEST(dark_or_encrypted_fields_leave_no_clean_bill) {
    check_script("..._...");
    assert_link_findings("");
    assert_contains(checked.doubt, "no video");
    check_script("..eE...");
    assert_link_findings("");
    assert_contains(checked.doubt, "HDCP");
    check_script("E......");
    assert_account("9 fields: 6 sound, 2 encrypted, 1 partial");
}

TEST(a_change_of_format_needs_two_steady_ones) {
    check_script("O....");
    assert_account("7 fields: 4 sound, 1 start-up, 2 partial");
    assert_link_findings("");
    assert_int_equal(checked.summary.timing.v_active, 10);
    check_script("..O..");
    assert_account("7 fields: 4 sound, 1 damaged, 2 partial");
    assert_link_findings("timing.unsteady ");
    assert_int_equal(checked.summary.sync_losses, 0);
    check_script("..OOO");
    assert_link_findings("sync.format-changed ");
    check_script("O.O.O.O");
    assert_link_findings("timing.unsteady ");
    assert_contains(checked.doubt, "differ in size");
}

struct burst {
    uint32_t line, at, masks[2];
};

static void add_burst(struct link_line *line, const void *context) {
    const struct burst *burst = context;
    for (uint32_t i = 0; i < 2 && line->field == 2 && line->number == burst->line; i++)
        line->words[burst->at + i] ^= burst->masks[i];
}

/* Each is a legal code for the other sync level, or that and an illegal one. */
TEST(no_burst_on_a_sync_splits_a_line_or_a_field) {
    static const uint32_t masks[][2] = {{0x200, 0}, {0x200, 0x001}, {0x200, 0x200},
                                        {0x3FF, 0}, {0x3FF, 0x3FF}, {0x001, 0x3FF}};
    static const uint32_t lines[] = {0, 2, LINE};
    for (uint32_t trial = 0; trial < COUNT_OF(masks) * COUNT_OF(lines) * (VIDEO - 1); trial += 5) {
        const uint32_t *mask = masks[trial % COUNT_OF(masks)];
        struct burst burst = {lines[trial / COUNT_OF(masks) % COUNT_OF(lines)],
                              trial / (COUNT_OF(masks) * COUNT_OF(lines)),
                              {mask[0], mask[1]}};
        struct link link = small_link(false);
        link.fields = 5;
        link.edit = add_burst;
        link.context = &burst;
        check_link(&link, SMALL_RATE_HZ);
        const uint32_t *fields = checked.summary.account.fields;
        if (fields[FIELD_SOUND] < 4 || fields[FIELD_SOUND] + fields[FIELD_DAMAGED] != 5 ||
            checked.summary.account.odd_fields)
            fail_msg("0x%X 0x%X at character %u of line %u", mask[0], mask[1], burst.at, burst.line);
    }
}

/* Channel 0's TERC4 code for the same syncs and the other header bit. */
static void flip_header_bits(struct link_line *line, const void *context) {
    for (uint32_t bit = 0; bit < PACKET_CHARACTERS && line->field == 2 && line->number == LINE; bit++) {
        uint32_t *word = &line->words[PACKET + bit];
        if (*(const uint32_t *)context >> bit & 1)
            *word = (*word & ~0x3FFU) | terc4_codes[code_table()[word_code(*word, 0)].terc4 ^ 4];
    }
}

TEST(a_header_that_one_burst_spoilt_hides_only_what_it_could_be) {
    struct link link = small_link(false);
    link.edit = flip_header_bits;
    link.context = &(uint32_t){3U << 30};
    check_link(&link, SMALL_RATE_HZ);
    assert_account("14 fields: 12 sound, 2 partial");
    assert_string_equal(checked.findings.list[0].observed,
                        "parity 0xc0, where 0x00 is right, in a header that reads 00 00 00");
    link.context = &(uint32_t){1U << 7}; /* it now reads as an InfoFrame */
    check_link(&link, SMALL_RATE_HZ);
    assert_account("14 fields: 11 sound, 1 damaged, 2 partial");
    link.context = &(uint32_t){1U << 31 | 1U << 26}; /* two bursts */
    check_link(&link, SMALL_RATE_HZ);
    assert_account("14 fields: 11 sound, 1 damaged, 2 partial");
}

static void spoil_every_line(struct link_line *line, const void *context) {
    for (uint32_t i = 0; i < *(const uint32_t *)context; i++)
        line->words[IDLE + 9 * i] ^= 1 << 10;
}

TEST(scattered_errors_leave_a_field_sound_and_dense_ones_do_not) {
    struct link link = small_link(false);
    link.edit = spoil_every_line;
    link.context = &(uint32_t){1};
    check_link(&link, SMALL_RATE_HZ);
    assert_account("14 fields: 12 sound, 2 partial");
    link.context = &(uint32_t){2};
    check_link(&link, SMALL_RATE_HZ);
    assert_account("14 fields: 12 damaged, 2 partial");
    assert_contains(checked.doubt, "check the cable");
}

static void keep_blanking(struct link_line *line, const void *context) {
    (void)context;
    line->count = line->field == 0 && line->number == BLANK_LINE ? line->count : 0;
}

TEST(a_short_capture_of_blanking_is_a_live_link) {
    struct link link = small_link(false);
    link.edit = keep_blanking;
    check_link(&link, 0);
    assert_link_findings("");
    assert_contains(checked.doubt, "a live link");
    assert_int_equal(checked.summary.packet_counts[PACKET_NULL], 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_field_is_counted_once),
        cmocka_unit_test(avmute_lasts_until_it_is_cleared),
        cmocka_unit_test(dark_or_encrypted_fields_leave_no_clean_bill),
        cmocka_unit_test(a_change_of_format_needs_two_steady_ones),
        cmocka_unit_test(no_burst_on_a_sync_splits_a_line_or_a_field),
        cmocka_unit_test(a_header_that_one_burst_spoilt_hides_only_what_it_could_be),
        cmocka_unit_test(scattered_errors_leave_a_field_sound_and_dense_ones_do_not),
        cmocka_unit_test(a_short_capture_of_blanking_is_a_live_link),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
