#include "gateware/twin.h"

#include "support/testing.h"
#include "tmds/reducer.h"

#include <string.h>

enum { CHUNK = 256, PIPELINE_CHARACTERS = 128 };

struct expander {
    struct token_span span;
    size_t next;
    uint32_t left;
    uint16_t symbol;
};

/* False at a mark or the end. */
static bool next_symbol(struct expander *expander) {
    while (expander->left == 0) {
        if (expander->next == expander->span.count)
            return false;
        uint16_t token = expander->span.tokens[expander->next];
        if (token_kind(token) == TOKEN_MARK)
            return false;
        if (token_kind(token) != TOKEN_REPEAT)
            expander->symbol = token;
        expander->left = token_characters(token);
        expander->next++;
    }
    expander->left--;
    return true;
}

struct agreement twin_compare(struct token_span stream, const struct traffic *traffic, size_t first,
                              const struct control_order *order) {
    struct reducer reducer;
    reducer_init(&reducer);
    reducer_set_order(&reducer, order);
    uint16_t tokens[CHUNK];
    struct expander core = {.span = stream, .symbol = UINT16_MAX}, software = {.span.tokens = tokens};
    struct agreement agreement = {0};
    for (size_t at = first; at < traffic->count; at++, agreement.characters++) {
        if ((at - first) % CHUNK == 0) {
            size_t count = traffic->count - at < CHUNK ? traffic->count - at : CHUNK;
            software.span.count = reducer_run(&reducer, traffic->words + at, count, tokens).tokens;
            software.next = 0;
        }
        assert_true(next_symbol(&software));
        if (!next_symbol(&core) || core.symbol != software.symbol)
            break;
        agreement.tokens = core.next - (core.left > 0);
    }
    agreement.core_symbol = core.symbol;
    agreement.software_symbol = software.symbol;
    return agreement;
}

void assert_twins_agree(struct host *host, const struct traffic *traffic, const struct control_order *order,
                        double rate_hz) {
    /* The zeros at the end push the last characters through the pipeline. */
    struct traffic padded = {0};
    traffic_extend(&padded, WAKE_CHARACTERS);
    memcpy(traffic_extend(&padded, traffic->count), traffic->words, traffic->count * sizeof *traffic->words);
    traffic_extend(&padded, PIPELINE_CHARACTERS);

    host_start(host, order);
    host_play(host, &padded, rate_hz);
    assert_int_equal(host_identify(host).dropped, 0);
    host_stop(host);

    const uint16_t lock_lost = token_make(TOKEN_MARK, MARK_LOCK_LOST);
    assert_true(host->token_count > 2);
    assert_int_equal(host->tokens[0], lock_lost);
    assert_int_equal(host->tokens[host->token_count - 1], lock_lost);

    struct token_span stream = {host->tokens + 1, host->token_count - 2};
    size_t first = traffic_lock_point(&padded, 0);
    struct agreement agreement = twin_compare(stream, &padded, first, order);
    size_t reached = first + agreement.characters - WAKE_CHARACTERS;
    if (agreement.tokens != stream.count || reached < traffic->count)
        fail_msg("at character %zu of %zu the core has %04X, or nothing, and the software %04X", reached,
                 traffic->count, agreement.core_symbol, agreement.software_symbol);
    traffic_free(&padded);
}

void assert_twins_agree_from_near(const struct host *host, size_t near, const struct control_order *order) {
    enum { LATEST_START = 1024 };
    assert_true(host->token_count > 1);
    size_t marks = token_kind(host->tokens[0]) == TOKEN_MARK;
    struct token_span stream = {host->tokens + marks, host->token_count - marks};
    for (size_t first = near - PIPELINE_CHARACTERS; first < near + LATEST_START; first++) {
        if (twin_compare(stream, host->traffic, first, order).tokens == stream.count)
            return;
    }
    fail_msg("the software's stream differs wherever it starts near character %zu", near);
}
