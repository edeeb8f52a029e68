/* Words from a file, past the screen and through tmds/, to the period stream. The first words are held until
 * the screen has made up its mind, so that a wrong file is refused when it is opened. */
#include "words.h"

#include "alignment.h"
#include "relay.h"
#include "screen.h"
#include "startup.h"
#include "tmds/tmds.h"

#include <endian.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE_BYTES = 64 };

struct word_stream {
    struct stream stream;
    struct word_reader *reader;
    struct tmds *tmds;
    struct relay *relay;
    bool relay_tried;
    struct startup startup;
    struct screen screen;
    bool ended, flushed, failed;
    struct error failure;

    uint32_t *words; /* a chunk, or SCREEN_PATIENCE_WORDS of which only the pages in use are ever touched */
    size_t held, fed;
    bool in_hole;      /* what came before it has been flushed */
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
    for (size_t at = first; at < self->held; at++) {
        size_t sound = count_sound_words(self->words + at, self->held - at);
        screen_look(&self->screen, self->words + at, sound);
        at += sound;
        if (at < self->held && self->reader->raw) {
            fail_at_word(self, at);
            return;
        }
    }
    if (self->ended && !self->failed)
        screen_finish(&self->screen);
    if (self->screen.verdict == SCREEN_REFUSED)
        fail_at_screen(self);
}

static void hold_chunk(struct word_stream *self) {
    struct word_reader *reader = self->reader;
    size_t first = self->held, count = 0;
    if (reader->raw ? !reader->read(reader, self->words + first, CHUNK_WORDS, &count, &self->failure)
                    : !startup_read(&self->startup, reader, self->words + first, &count, &self->failure))
        fail(self);
    memcpy(self->stream.info.notes, reader->info.notes, sizeof reader->info.notes);
    startup_describe(&self->startup, reader, &self->stream.info);
    self->held += count;
    self->ended |= count < CHUNK_WORDS;
    if (self->screen.verdict == SCREEN_UNDECIDED && !self->failed)
        screen_chunk(self, first);
}

/* Nothing that the reducer knows holds across a hole. X at the very end, as $writememh gives for unused
 * memory, is none. */
static bool pass_hole(struct word_stream *self, struct token_span *span) {
    static const uint16_t mark = TOKEN_MARK << 12 | MARK_DATA_LOST;
    self->in_hole = !self->in_hole;
    if (self->in_hole)
        return tmds_flush(self->tmds, span, &self->failure);
    if (++self->fed < self->held || !self->ended)
        *span = (struct token_span){&mark, 1};
    tmds_restart(self->tmds);
    return true;
}

static bool feed_chunk(struct word_stream *self, struct token_span *span) {
    const uint32_t *words = self->words + self->fed;
    size_t count = self->held - self->fed < CHUNK_WORDS ? self->held - self->fed : CHUNK_WORDS;
    self->flushed = !count;
    if (self->flushed)
        return tmds_flush(self->tmds, span, &self->failure);
    if (self->startup.first_hole)
        count = count_sound_words(words, count);
    self->fed += count;
    return count ? tmds_feed(self->tmds, words, count, span, &self->failure) : pass_hole(self, span);
}

/* Once the screen is content, the bulk of a raw file goes the fast way. False when that has nothing to give.
 */
static bool read_from_relay(struct word_stream *self, struct token_span *span) {
    if (!self->relay_tried && self->screen.verdict == SCREEN_ACCEPTED && self->fed == self->held &&
        !self->ended && !tmds_is_tapped(self->tmds)) {
        self->relay_tried = true;
        bool bytes_are_words = self->reader->raw && BYTE_ORDER == LITTLE_ENDIAN;
        self->relay = bytes_are_words ? relay_start(self->reader->bytes, self->tmds) : NULL;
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
    if (!self->failed && !feed_chunk(self, span)) {
        error_prefix(&self->failure, "%s: ", self->reader->bytes->name);
        fail(self);
    }
    if (!stream->info.has_control_order)
        stream->info.has_control_order = tmds_control_order(self->tmds, &stream->info.control_order);
    stream->info.scrambler_fault = tmds_scrambler_fault(self->tmds);
    if (self->failed)
        *error = self->failure;
    return self->failed ? STREAM_ERROR : STREAM_DATA;
}

struct tmds *stream_tmds(struct stream *stream) {
    return stream->read == stream_read ? ((struct word_stream *)stream)->tmds : NULL;
}

static void stream_close(struct stream *stream) {
    struct word_stream *self = (struct word_stream *)stream;
    relay_end(self->relay);
    reader_close(self->reader);
    tmds_free(self->tmds);
    free(self->words);
    free(self);
}

static void make_room(struct word_stream *self, size_t count) {
    uint32_t *words = aligned_alloc(CACHE_LINE_BYTES, count * sizeof *words);
    if (words && self->held)
        memcpy(words, self->words, self->held * sizeof *words);
    free(self->words);
    self->words = words;
    if (!words || !self->tmds) {
        error_format(&self->failure, "out of memory");
        fail(self);
    }
}

static bool is_undecided(const struct word_stream *self) {
    return !self->ended && self->screen.verdict == SCREEN_UNDECIDED && self->held < SCREEN_PATIENCE_WORDS;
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
    make_room(self, CHUNK_WORDS);
    if (is_undecided(self))
        hold_chunk(self);
    if (is_undecided(self))
        make_room(self, SCREEN_PATIENCE_WORDS);
    while (is_undecided(self))
        hold_chunk(self);
    if (!self->failed)
        return &self->stream;
    *error = self->failure;
    stream_close(&self->stream);
    return NULL;
}
