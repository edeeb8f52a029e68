/* Words from a file, past the screen and through tmds/, to the period stream. The first words are held until
 * the screen has made up its mind, so that a wrong file is refused when it is opened. */
#include "words.h"

#include "alignment.h"
#include "relay.h"
#include "screen.h"
#include "tmds/tmds.h"

#include <inttypes.h>
#include <stdlib.h>

enum { CACHE_LINE_BYTES = 64 };

struct word_stream {
    struct stream stream;
    struct word_reader *reader;
    struct tmds *tmds;
    struct relay *relay;
    bool relay_tried;
    struct screen screen;
    bool ended, flushed, failed;
    struct error failure;

    uint32_t *words; /* SCREEN_PATIENCE_WORDS; only the pages in use are ever touched */
    size_t held, fed;
    uint64_t position; /* of words[0] in the file */
};

/* Words that were read before a flaw may be wrong too: a checksum or a lost byte is noticed late. */
static void fail(struct word_stream *self) {
    self->failed = self->ended = self->stream.info.discredited = true;
}

static size_t count_sound_words(const uint32_t *words, size_t count) {
    size_t sound = 0;
    while (sound < count && !(words[sound] >> WORD_UNUSED_SHIFT))
        sound++;
    return sound;
}

/* Only a raw capture can hold such a word, so its place in the file is known. */
static void fail_at_word(struct word_stream *self, size_t index) {
    const char *cause = NULL;
    size_t skipped =
        index + 1 < self->held ? 1 : 0; /* the word itself may be half of one and half of another */
    struct byte_span rest = {(const uint8_t *)(self->words + index + skipped),
                             (self->held - index - skipped) * sizeof *self->words};
    bool raw = alignment_find_layout(rest, &cause);
    if (self->screen.link_seen || (raw && !cause))
        cause = "bytes were lost, added or damaged near there";
    else if (!cause)
        cause = "this is noise, or some other kind of file";
    error_format(&self->failure,
                 "%s: not a sound raw TMDS capture: %s. The word at byte %" PRIu64 " is 0x%08" PRIX32
                 ", but bits 31 and 30 are always zero",
                 self->reader->bytes->name, cause, (self->position + index) * sizeof *self->words,
                 self->words[index]);
    bytes_ended_well(self->reader->bytes, &self->failure);
    fail(self);
}

static void fail_at_screen(struct word_stream *self) {
    const char *signals = self->stream.info.signals;
    error_format(&self->failure, "%s: not usable as TMDS characters, from character %" PRIu64 ": %s%s%s%s",
                 self->reader->bytes->name, self->screen.doubt_position, self->screen.cause.message,
                 *signals ? ". Read with " : "", signals,
                 *signals ? "; --vcd-clock and --vcd-lanes choose others" : "");
    fail(self);
}

static void screen_chunk(struct word_stream *self, size_t first) {
    size_t count = self->held - first;
    size_t sound = count_sound_words(self->words + first, count);
    screen_look(&self->screen, self->words + first, sound);
    if (sound < count) {
        fail_at_word(self, first + sound);
        return;
    }
    if (self->ended && !self->failed)
        screen_finish(&self->screen);
    if (self->screen.verdict == SCREEN_REFUSED)
        fail_at_screen(self);
}

static void hold_chunk(struct word_stream *self) {
    size_t first = self->held, count = 0;
    if (!self->reader->read(self->reader, self->words + first, &count, &self->failure))
        fail(self);
    self->held += count;
    self->ended |= count < CHUNK_WORDS;
    if (self->screen.verdict == SCREEN_UNDECIDED)
        screen_chunk(self, first);
}

static void feed_chunk(struct word_stream *self, struct token_span *span) {
    size_t count = self->held - self->fed < CHUNK_WORDS ? self->held - self->fed : CHUNK_WORDS;
    self->flushed = !count;
    bool fed = count ? tmds_feed(self->tmds, self->words + self->fed, count, span, &self->failure)
                     : tmds_flush(self->tmds, span, &self->failure);
    if (!fed) {
        error_prefix(&self->failure, "%s: ", self->reader->bytes->name);
        fail(self);
    }
    self->fed += count;
}

/* Once the screen is content, the bulk of a raw file goes the fast way. False when that has nothing to give.
 */
static bool read_from_relay(struct word_stream *self, struct token_span *span) {
    if (!self->relay_tried && self->screen.verdict == SCREEN_ACCEPTED && self->fed == self->held &&
        !self->ended && !tmds_is_tapped(self->tmds)) {
        self->relay_tried = true;
        self->relay = self->reader->bytes_are_words ? relay_start(self->reader->bytes, self->tmds) : NULL;
    }
    enum stream_status status = self->relay ? relay_read(self->relay, span, &self->failure) : STREAM_END;
    if (status == STREAM_DATA)
        return true;
    relay_end(self->relay);
    self->relay = NULL;
    if (status == STREAM_ERROR) {
        *span = (struct token_span){0};
        error_prefix(&self->failure, "%s: ", self->reader->bytes->name);
        fail(self);
    }
    return false;
}

static enum stream_status stream_read(struct stream *stream, struct token_span *span, struct error *error) {
    struct word_stream *self = (struct word_stream *)stream;
    *span = (struct token_span){0};
    if (read_from_relay(self, span))
        return STREAM_DATA;
    if (self->fed == self->held && !self->ended) {
        self->position += self->held;
        self->held = self->fed = 0;
        hold_chunk(self);
    }
    if (self->flushed && !self->failed)
        return STREAM_END;
    if (!self->failed)
        feed_chunk(self, span);
    stream->info.has_control_order = tmds_control_order(self->tmds, &stream->info.control_order);
    if (self->failed)
        *error = self->failure;
    return self->failed ? STREAM_ERROR : STREAM_DATA;
}

struct tmds *stream_tmds(struct stream *stream) {
    return stream->read == stream_read ? ((struct word_stream *)stream)->tmds : NULL;
}

static void reader_close(struct word_reader *reader) {
    if (reader->release)
        reader->release(reader);
    bytes_close(reader->bytes);
    free(reader);
}

static void stream_close(struct stream *stream) {
    struct word_stream *self = (struct word_stream *)stream;
    relay_end(self->relay);
    reader_close(self->reader);
    tmds_free(self->tmds);
    free(self->words);
    free(self);
}

struct stream *word_stream_open(struct word_reader *reader, struct error *error) {
    struct word_stream *self = calloc(1, sizeof *self);
    if (!self) {
        reader_close(reader);
        error_format(error, "out of memory");
        return NULL;
    }
    self->stream = (struct stream){reader->info, stream_read, stream_close};
    self->reader = reader;
    self->tmds = tmds_new();
    self->words = aligned_alloc(CACHE_LINE_BYTES, SCREEN_PATIENCE_WORDS * sizeof *self->words);
    if (!self->tmds || !self->words) {
        error_format(&self->failure, "out of memory");
        fail(self);
    }
    while (!self->ended && self->screen.verdict == SCREEN_UNDECIDED && self->held < SCREEN_PATIENCE_WORDS)
        hold_chunk(self);
    if (!self->failed)
        return &self->stream;
    *error = self->failure;
    stream_close(&self->stream);
    return NULL;
}
