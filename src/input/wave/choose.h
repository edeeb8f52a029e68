/* Picks a waveform's lanes and the way to sample them, by the options or else by their names and behaviour.
 */
#ifndef HDMICTS_INPUT_WAVE_CHOOSE_H
#define HDMICTS_INPUT_WAVE_CHOOSE_H

#include "sampler.h"

struct choice {
    struct method how;
    struct trial trial;
    bool proven; /* the pace is sure to be the characters' own */
};

enum choice_status {
    CHOICE_MADE,
    CHOICE_REFUSED, /* `error` says why; a longer survey may settle it */
    CHOICE_QUIET,   /* nothing like a lane has begun to move, and the file goes on */
};

/* With `last_try` no longer survey will follow, so the best answer is taken even where the survey does not
 * prove it. `info` gets the notes on it. */
enum choice_status choose(const struct survey *survey, const struct input_options *options, bool last_try,
                          struct choice *choice, struct stream_info *info, struct error *error);

/* sets.c: signals that might be the three lanes. */
enum { MOST_SETS = 128 };
struct sets {
    struct lanes items[MOST_SETS];
    size_t count;
    bool too_many;
    bool unordered; /* their names do not tell the channels */
};

typedef bool name_filter(const struct survey *survey, const struct name *name);
name_filter carries_tmds, has_lane_width;
bool is_mostly_legal(const struct survey *survey, const struct lanes *lanes);
void sets_find(const struct survey *survey, name_filter *filter, struct sets *sets);
bool sets_take_named(const struct survey *survey, const char *wanted, struct sets *sets, struct error *error);

/* clock.c and serial.c. Each sets `*choice`, whose trial the caller frees, or fails. */
bool choose_clock(const struct survey *survey, const struct lanes *lanes, const char *wanted,
                  struct choice *choice, struct error *error);
bool choose_bit_clock(const struct survey *survey, const struct lanes *lanes, struct choice *choice,
                      struct error *error);
name_filter is_serial_lane;
void serial_describe_skew(const struct method *how, struct stream_info *info);

/* The three lanes as one trace of words. The caller frees its steps. */
struct trace lanes_trace(const struct survey *survey, const struct lanes *lanes);

/* names.c. `wanted` is a whole path or its end, and need not be terminated. */
bool names_find(const struct survey *survey, const char *wanted, size_t size, name_filter *filter,
                const struct name **found, struct error *error);

/* The outermost name of each net that passes, up to a handful. False if there is none. */
bool names_list(const struct survey *survey, name_filter *filter, struct text *text);
void lanes_describe(const struct lanes *lanes, struct text *text); /* as --vcd-lanes takes them */

/* Whether `text` has any of `words`, which end with NULL, in either case. */
bool names_mention(const char *text, const char *const *words);

#endif
