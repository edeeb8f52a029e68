#include "support/link.h"

#include "support/testing.h"
#include "tmds/tmds.h"

enum { LINES_AFTER = 3 };

struct link link_small(uint32_t fields) {
    struct transmitter_config config = {.timing = {64, 20, 16, 200, 300, 10, 4, 2, 4, 20, true, true, false},
                                        .bits_per_pixel = 24,
                                        .lead_lines = 4};
    return (struct link){.config = config, .fields = fields};
}

void link_send(const struct link *link, struct text *tokens) {
    static uint32_t words[2 * TRANSMITTER_MAX_LINE];
    const struct timing *timing = &link->config.timing;
    struct error error;
    struct token_span span;
    struct transmitter *transmitter = transmitter_new(&link->config, &error);
    struct tmds *tmds = tmds_new();
    assert_true(transmitter && tmds);
    for (uint32_t n = timing->v_total - link->config.lead_lines;
         n < (link->fields + 1) * timing->v_total + LINES_AFTER; n++) {
        struct link_line line = {(int32_t)(n / timing->v_total) - 1, n % timing->v_total, words,
                                 timing->h_total * link->config.bits_per_pixel / 24, 0};
        transmitter_read(transmitter, words, line.count);
        if (link->edit)
            link->edit(&line, link->context);
        if (line.mark)
            text_append(tokens, &line.mark, sizeof line.mark);
        assert_true(tmds_feed(tmds, words, line.count, &span, &error));
        text_append(tokens, span.tokens, span.count * sizeof *span.tokens);
    }
    assert_true(tmds_flush(tmds, &span, &error));
    text_append(tokens, span.tokens, span.count * sizeof *span.tokens);
    tmds_free(tmds);
    transmitter_free(transmitter);
}

struct token_span link_span(const struct text *tokens) {
    return (struct token_span){(const void *)tokens->data, tokens->size / sizeof(uint16_t)};
}

struct packet link_avi(uint8_t vic, enum encoding encoding) {
    struct packet avi = {{PACKET_AVI, 2, 13}, {0, 0x10, 0x08, 0, vic}};
    packet_put(&avi, AVI_Y, encoding);
    infoframe_set_checksum(&avi);
    return avi;
}
