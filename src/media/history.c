#include "history.h"

#include "media/exhibit.h"

#include <string.h>

enum { MOST_TOKENS = 1 << 24 }; /* several times what a field of any format can have */

static const uint16_t *tokens_of(const struct history *history) {
    return (const uint16_t *)(void *)history->tokens.data;
}

static size_t token_count(const struct history *history) {
    return history->tokens.size / sizeof(uint16_t);
}

static void step(const struct history *history, struct history_mark *mark) {
    uint16_t token = tokens_of(history)[mark->index++];
    mark->position += token_characters(token);
    if (token_kind(token) < TOKEN_MARK)
        mark->symbol = token;
}

/* Before the token that holds `character`. */
static struct history_mark seek(const struct history *history, uint64_t character) {
    struct history_mark mark =
        history->latest_read.position <= character ? history->latest_read : history->first;
    while (mark.index < token_count(history) &&
           mark.position + token_characters(tokens_of(history)[mark.index]) <= character)
        step(history, &mark);
    return mark;
}

static void drop_to(struct history *history, struct history_mark mark) {
    if (mark.index == 0)
        return;
    history->tokens.size -= mark.index * sizeof(uint16_t);
    memmove(history->tokens.data, tokens_of(history) + mark.index, history->tokens.size);
    mark.index = 0;
    history->first = history->latest_read = mark;
}

void history_drop_before(struct history *history, uint64_t character) {
    drop_to(history, seek(history, character));
}

void history_add(struct history *history, struct token_span span) {
    struct history_mark mark = history->first;
    while (token_count(history) > MOST_TOKENS && mark.index < MOST_TOKENS / 2)
        step(history, &mark);
    drop_to(history, mark);
    if (span.count)
        text_append(&history->tokens, span.tokens, span.count * sizeof *span.tokens);
}

void history_read(struct history *history, int64_t start, size_t count, uint16_t *symbols) {
    struct history_mark mark = history->latest_read = seek(history, start < 0 ? 0 : (uint64_t)start);
    size_t done = 0;
    for (; done < count && start + (int64_t)done < (int64_t)mark.position; done++)
        symbols[done] = SYMBOL_NOTHING;
    while (done < count && mark.index < token_count(history)) {
        step(history, &mark);
        for (; done < count && start + (int64_t)done < (int64_t)mark.position; done++)
            symbols[done] = mark.symbol;
    }
    for (; done < count; done++)
        symbols[done] = SYMBOL_NOTHING;
}
