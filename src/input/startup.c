#include "startup.h"

#include "hdmi/codes.h"
#include "hdmi/period.h"

#include <inttypes.h>
#include <string.h>

enum { RESET_RUNS = 4 }; /* values that a pipeline may go through as it fills */

static const char *place_of(const struct word_reader *reader, uint32_t word) {
    return reader->stretch_places[word & ~WORD_UNDEFINED];
}

static size_t run_end(const uint32_t *words, size_t count, size_t at) {
    size_t end = at;
    while (end < count && words[end] == words[at])
        end++;
    return end;
}

static const struct code_info *first_channel(uint32_t word) {
    return &code_table()[word_code(word, 0)];
}

static bool is_reset_value(uint32_t word) {
    bool odd = false;
    for (uint32_t channel = 0; channel < CHANNEL_COUNT; channel++)
        odd |= !word_code(word, channel) || code_table()[word_code(word, channel)].code_class == CODE_ILLEGAL;
    return odd;
}

static bool hsync_is_usually_high(const uint32_t *words, size_t count) {
    ptrdiff_t lead = 0;
    for (size_t i = 0; i < count; i++)
        if (first_channel(words[i])->code_class == CODE_CONTROL)
            lead += first_channel(words[i])->value & TOKEN_HSYNC ? 1 : -1;
    return lead > 0;
}

/* An encoder whose inputs are still zero sends control 00. With negative syncs that is a pulse on both, but
 * it does not end as one does. */
static size_t count_idle_encoder(const uint32_t *words, size_t count) {
    size_t end = run_end(words, count, 0);
    if (end == count || words[0] != word_of(control_codes[0], control_codes[0], control_codes[0]))
        return 0;
    const struct code_info *next = first_channel(words[end]);
    bool odd_end = next->code_class == CODE_CONTROL ? next->value & TOKEN_VSYNC
                                                    : word_code(words[end], 1) != GUARD_CODE_55;
    return odd_end && hsync_is_usually_high(words + end, count - end) ? end : 0;
}

/* Start-up reaches to the last X before any period of data is complete, or a zero or illegal code among the
 * first few. */
static size_t count_startup(const uint32_t *words, size_t count) {
    size_t startup = 0, runs = 0;
    bool control_seen = false, data_seen = false;
    for (size_t at = 0, end; at < count; at = end, runs++) {
        end = run_end(words, count, at);
        bool reset_value = runs < RESET_RUNS && (!words[at] || (at == startup && is_reset_value(words[at])));
        bool control = first_channel(words[at])->code_class >= CODE_CONTROL;
        bool unused_end = end == count && runs >= RESET_RUNS;
        if ((words[at] & WORD_UNDEFINED && !unused_end) || reset_value) {
            startup = end;
            control_seen = data_seen = false;
        } else if (control && data_seen) {
            break;
        } else {
            data_seen = control_seen && !control;
            control_seen |= control;
        }
    }
    return startup + count_idle_encoder(words + startup, count - startup);
}

static size_t drop_startup(struct startup *startup, uint32_t *words, size_t count) {
    size_t dropped = count_startup(words, count);
    for (size_t i = 0; i < dropped; i++)
        if (words[i] & WORD_UNDEFINED)
            startup->dropped_word = words[i];
    startup->dropped += dropped;
    startup->over = dropped < count / 2; /* otherwise too little of what follows has been seen */
    memmove(words, words + dropped, (count - dropped) * sizeof *words);
    return count - dropped;
}

static bool has_undefined(const uint32_t *words, size_t count) {
    enum { BATCH = 16 }; /* a fixed length, which the compiler makes vector code of */
    uint32_t all = 0;
    size_t at = 0;
    for (; at + BATCH <= count; at += BATCH)
        for (size_t i = 0; i < BATCH; i++)
            all |= words[at + i];
    for (; at < count; at++)
        all |= words[at];
    return all & WORD_UNDEFINED;
}

static size_t close_up_holes(struct startup *startup, uint32_t *words, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        bool undefined = words[i] & WORD_UNDEFINED, again = undefined && words[i] == startup->previous;
        startup->undefined += undefined;
        if (undefined && !startup->first_hole)
            startup->first_hole = words[i];
        startup->previous = words[i];
        if (!again)
            words[kept++] = words[i];
    }
    return kept;
}

static bool refuse_many(const struct startup *startup, const struct word_reader *reader,
                        struct error *error) {
    return error_set(
        error,
        "%s: characters are undefined or missing in more than %d places, from %s to %s and on. X or Z is "
        "no character, and none is made up for it; have the design drive defined values there (cores "
        "often leave Null packets' bytes X), or use a two-state simulator such as Verilator",
        reader->bytes->name, MOST_UNDEFINED_STRETCHES,
        place_of(reader, startup->first_hole ? startup->first_hole : 1),
        place_of(reader, MOST_UNDEFINED_STRETCHES));
}

bool startup_read(struct startup *startup, struct word_reader *reader, uint32_t *words, size_t *count,
                  struct error *error) {
    bool good = true, ended = false;
    for (*count = 0; good && !ended && *count < CHUNK_WORDS;) {
        size_t kept = *count, got = 0;
        good = reader->read(reader, words + kept, CHUNK_WORDS - kept, &got, error);
        *count += got;
        ended = *count < CHUNK_WORDS;
        if (!startup->over) {
            bool never_defined =
                ended && (*count ? words[*count - 1] & WORD_UNDEFINED : startup->dropped_word);
            *count = drop_startup(startup, words, *count);
            if (good && never_defined && !*count && reader->stretches == 1)
                good = error_set(error, "%s: X or Z from %s to the end; is the design ever out of reset?",
                                 reader->bytes->name, place_of(reader, 0));
            kept = 0;
        }
        if ((startup->over || ended) && has_undefined(words + kept, *count - kept))
            *count = kept + close_up_holes(startup, words + kept, *count - kept);
        good = good && (reader->stretches <= MOST_UNDEFINED_STRETCHES || refuse_many(startup, reader, error));
    }
    return good;
}

void startup_describe(const struct startup *startup, const struct word_reader *reader,
                      struct stream_info *info) {
    if (startup->dropped)
        info_note(info, "Start-up is set aside: the first %" PRIu64 " character%s, %s%s.", startup->dropped,
                  startup->dropped == 1 ? "" : "s",
                  startup->dropped_word ? "with X or Z at " : "a reset value",
                  startup->dropped_word ? place_of(reader, startup->dropped_word) : "");
    if (startup->first_hole)
        info_note(info,
                  "Undefined (X or Z) or missing characters are set aside, and the rest is judged: %" PRIu64
                  " in all, the first at %s.",
                  startup->undefined, place_of(reader, startup->first_hole));
}
