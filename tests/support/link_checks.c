#include "support/link_checks.h"

#include "support/testing.h"

#include <stdio.h>
#include <string.h>

struct check_result checked;
static const struct packet null_packet;
static struct packet avi;
static struct text tripped; /* " id " for each rule that a test has seen */

struct link small_link(bool scrambled) {
    struct link link = link_small(12);
    avi = link_avi(0, ENCODING_RGB);
    link.config.field_packets = &avi;
    link.config.field_packet_count = 1;
    link.config.filler = &null_packet;
    link.config.packets_per_line = 1;
    link.config.scrambled = scrambled;
    link.config.reset_line = BLANK_LINE;
    link.config.reset_position = IDLE;
    return link;
}

void check_tokens(struct text *tokens, double rate_hz) {
    struct check *check = check_new(rate_hz, NULL, NULL);
    assert_non_null(check);
    check_feed(check, link_span(tokens));
    check_finish(check, &checked);
    check_free(check);
    text_free(tokens);
}

void check_link(const struct link *link, double rate_hz) {
    struct text tokens = {0};
    link_send(link, &tokens);
    check_tokens(&tokens, rate_hz);
}

void assert_link_findings(const char *ids) {
    struct text seen = {0};
    bool all_expected = true;
    for (size_t i = 0; i < checked.findings.count; i++) {
        size_t start = seen.size;
        text_printf(&seen, "%s ", checked.findings.list[i].rule->id);
        all_expected = all_expected && strstr(ids, seen.data + start);
    }
    if (!all_expected || seen.size != strlen(ids))
        fail_msg("found \"%s\", expected \"%s\"", text_string(&seen), ids);
    text_printf(&tripped, " %s", ids);
    text_free(&seen);
}

void assert_each_rule_was_tripped(const struct rule *(*table)(size_t index)) {
    for (size_t i = 0; table(i); i++) {
        char id[64];
        snprintf(id, sizeof id, " %s ", table(i)->id);
        assert_contains(text_string(&tripped), id);
    }
}
