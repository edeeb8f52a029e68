/* Words from a file, through tmds/, to the period stream. */
#include "words.h"

#include "tmds/tmds.h"

#include <stdlib.h>

struct word_stream {
    struct stream stream;
    struct word_reader *reader;
    struct tmds *tmds;
    bool ended, flushed, failed;
    struct error failure;
    uint32_t words[CHUNK_WORDS];
};

static enum stream_status stream_read(struct stream *stream, struct token_span *span, struct error *error) {
    struct word_stream *self = (struct word_stream *)stream;
    *span = (struct token_span){0};
    if (self->flushed) {
        if (self->failed)
            *error = self->failure;
        return self->failed ? STREAM_ERROR : STREAM_END;
    }
    size_t count = 0;
    if (self->ended) {
        self->flushed = true;
        self->failed |= !tmds_flush(self->tmds, span, &self->failure);
    } else {
        self->failed = !self->reader->read(self->reader, self->words, &count, &self->failure);
        self->ended = self->failed || count < CHUNK_WORDS;
        if (!tmds_feed(self->tmds, self->words, count, span, &self->failure)) {
            error_prefix(&self->failure, "%s: ", self->reader->bytes->name);
            self->failed = self->flushed = true;
        }
    }
    stream->info.has_control_order = tmds_control_order(self->tmds, &stream->info.control_order);
    return STREAM_DATA;
}

static void stream_close(struct stream *stream) {
    struct word_stream *self = (struct word_stream *)stream;
    tmds_free(self->tmds);
    bytes_close(self->reader->bytes);
    free(self->reader);
    free(self);
}

struct stream *word_stream_open(struct word_reader *reader, struct error *error) {
    struct word_stream *self = calloc(1, sizeof *self);
    if (!self || !(self->tmds = tmds_new())) {
        bytes_close(reader->bytes);
        free(reader);
        free(self);
        error_format(error, "out of memory");
        return NULL;
    }
    self->stream = (struct stream){reader->info, stream_read, stream_close};
    self->reader = reader;
    return &self->stream;
}
