/* The reports of `decode` and `check`, on summaries that are built here. */
#include "support/testing.h"

#include "report/capture.h"

#include <cJSON.h>
#include <stdio.h>
#include <string.h>

static const struct text_style plain = {0};

static struct capture_result capture;
static struct summary *const summary = &capture.seen.summary;
static struct text report;

static int clean_1080p(void **state __attribute__((unused))) {
    memset(&capture, 0, sizeof capture);
    capture.file = "capture.tmds";
    summary_init(summary, 148.5e6);
    summary->hdmi = summary->has_line_timing = summary->has_field_timing = true;
    summary->bits_per_pixel = 24;
    summary->match = (struct format_match){{.vic = 16, .bits_per_pixel = 24}, true, true, true};
    summary->timing = mode_timing(&summary->match.mode);
    summary->vics[summary->vic_count++] = 16;
    return 0;
}

static int free_report(void **state __attribute__((unused))) {
    text_free(&report);
    return 0;
}

static const char *decode_text(void) {
    text_free(&report);
    report_decode_text(&capture, NULL, plain, &report);
    return text_string(&report);
}

static const char *check_text(void) {
    text_free(&report);
    report_check_text(&capture, plain, &report);
    return text_string(&report);
}

static struct distinct_packet *add_packet(struct packet packet, uint64_t count) {
    struct distinct_packet *distinct = &summary->packets[summary->packet_count++];
    *distinct = (struct distinct_packet){.packet = packet, .count = count, .first = PLACE_NOWHERE};
    memset(&distinct->shown, 0xFF, sizeof distinct->shown);
    return distinct;
}

static struct packet acr(uint32_t cts, uint32_t n) {
    struct packet packet = {.header = {PACKET_ACR}};
    for (size_t at = 0; at < PACKET_BODY_SIZE; at += SUBPACKET_SIZE) {
        for (size_t i = 0; i < 3; i++) {
            packet.body[at + 3 - i] = (uint8_t)(cts >> 8 * i);
            packet.body[at + 6 - i] = (uint8_t)(n >> 8 * i);
        }
    }
    return packet;
}

TEST(timing_stands_beside_the_nearest_format) {
    assert_null(strchr(decode_text(), '*'));
    assert_contains(report.data, "148.5 Mcsc, 60.000 fields a second");
    summary->timing.v_front = 5;
    assert_contains(decode_text(),
                    "  lines, measured       1080        5*       5       36     1125 positive\n"
                    "  lines, VIC 16         1080        4        5       36     1125 positive\n");
}

TEST(vertical_timing_is_not_invented) {
    summary->has_field_timing = false;
    assert_null(strstr(decode_text(), "lines, measured"));
    report_decode_json(&capture, NULL, &report);
    assert_contains(report.data, "\"h_total\":\t2200");
    assert_null(strstr(report.data, "v_total"));
}

TEST(acrs_that_differ_only_in_cts_are_folded) {
    struct packet unequal = acr(148500, 6144);
    unequal.body[27] ^= 1;
    add_packet(acr(148500, 6144), 100);
    add_packet(acr(165000, 6272), 7);
    add_packet(acr(148499, 6144), 20);
    add_packet(unequal, 5);
    add_packet(acr(148501, 6144), 3);
    assert_contains(decode_text(), " 123 times\n");
    assert_contains(report.data, "CTS takes 3 values from 148499 to 148501");
    assert_contains(report.data, " 7 times\n");
    assert_contains(report.data, " 5 times\n");
    assert_null(strstr(report.data, " 20 times\n"));
}

TEST(bits_that_a_dump_hides_are_not_given_as_bytes) {
    summary->is_snapshot = true;
    struct distinct_packet *avi = add_packet((struct packet){{PACKET_AVI, 2, 13}, {0x12, 0x34, 0x50}}, 1);
    memset(avi->shown.body + 2, 0, PACKET_BODY_SIZE - 2);
    avi->shown.body[2] = 0xF1;
    assert_contains(decode_text(), "82 02 0d | 12 34 5?\n");
    assert_contains(report.data, "ff ff ff | ff ff f1\n");
    report_decode_json(&capture, NULL, &report);
    assert_contains(report.data, "\"body\":\t\"1234\"");
    assert_contains(report.data, "\"body_mask\":\t\"fffff1\"");
    assert_contains(check_text(), "bits that this dump does not show");
}

TEST(a_listing_of_any_length_makes_one_json_document) {
    const struct seen_packet seen = {.packet = acr(1, 2), .damaged = 1, .place = {77, 1, 2, 3, {0}}};
    for (int count = 0; count < 3; count++) {
        struct packet_listing listing = {.json = true};
        text_free(&report);
        for (int i = 0; i < count; i++)
            report_listing_add(&listing, &seen, &report);
        report_decode_json(&capture, &listing, &report);
        cJSON *document = cJSON_ParseWithOpts(text_string(&report), NULL, true);
        assert_true(cJSON_IsArray(cJSON_GetObjectItem(document, "packet_list")));
        assert_int_equal(cJSON_GetArraySize(cJSON_GetObjectItem(document, "packet_list")), count);
        assert_true(cJSON_IsNumber(cJSON_GetObjectItem(document, "schema")));
        cJSON_Delete(document);
    }
}

TEST(doubt_or_trouble_is_never_a_clean_bill) {
    assert_contains(check_text(), "Result: no findings\n");
    snprintf(capture.seen.doubt, sizeof capture.seen.doubt, "too short");
    assert_contains(check_text(), "Result: cannot judge\n");
    capture.seen.doubt[0] = '\0';
    error_format(&capture.trouble, "cut");
    assert_int_equal(capture_verdict(&capture), VERDICT_ERROR);
    assert_contains(check_text(), "INCOMPLETE");
}

TEST(check_says_what_it_could_not_check) {
    assert_null(strstr(check_text(), "Not checked"));
    summary->character_rate_hz = 0;
    summary->hdmi = false;
    assert_contains(check_text(), "(--rate)");
    assert_contains(report.data, "DVI stream");
    assert_contains(report.data, "Result: no findings, in what could be checked\n");
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, clean_1080p, free_report)

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(timing_stands_beside_the_nearest_format),
        CASE(vertical_timing_is_not_invented),
        CASE(acrs_that_differ_only_in_cts_are_folded),
        CASE(bits_that_a_dump_hides_are_not_given_as_bytes),
        CASE(a_listing_of_any_length_makes_one_json_document),
        CASE(doubt_or_trouble_is_never_a_clean_bill),
        CASE(check_says_what_it_could_not_check),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
