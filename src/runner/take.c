#include "take.h"

#include "base/interrupt.h"

#include <stdarg.h>
#include <stdio.h>

void take_trouble(struct take *take, const struct error *error) {
    if (!take->has_trouble)
        take->trouble = *error;
    take->has_trouble = true;
}

void take_feed(struct take *take, struct token_span span) {
    struct error error;
    judge_feed(take->judge, span);
    if (take->recorder && !recorder_write(take->recorder, span, &error))
        take_trouble(take, &error);
}

void take_mark(struct take *take, enum token_mark mark) {
    uint16_t token = token_make(TOKEN_MARK, mark);
    take_feed(take, (struct token_span){&token, 1});
}

void take_progress(const struct take *take, const char *format, ...) {
    if (!take->setup->progress)
        return;
    char words[128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    take->setup->progress(take->setup->context, words);
}

void take_recording(struct take *take, struct stream *stream) {
    while (!take->has_trouble) {
        struct token_span span;
        struct error error = {"interrupted"};
        enum stream_status status =
            interrupt_requested() ? STREAM_ERROR : stream->read(stream, &span, &error);
        if (status == STREAM_END)
            return;
        if (status == STREAM_ERROR)
            take_trouble(take, &error);
        else
            take_feed(take, span);
        take_progress(take, "%u fields read", judge_progress(take->judge).summary->whole_fields);
    }
}
