/* Surveys more and more of a waveform until its lanes are plain, then reads them: from the survey, and on
 * from the file. */
#include "ticks.h"

#include "hdmi/format.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_SURVEY_STEPS = 1 << 15, LAST_SURVEY_STEPS = 1 << 21 };

struct wave_reader {
    struct word_reader reader;
    struct wave *wave;
    struct survey survey;
    struct replay replay;
    struct sampler sampler;
    struct changes changes;
    size_t changes_taken;
    bool ended;
};

/* A round period such as 40 ns is 0.7% from its format's. Deep colour's rates lie too close to be that
 * lenient. */
static bool suits_a_format(double rate_hz) {
    static const uint8_t depths[] = {24, 30, 36, 48};
    for (uint32_t vic = 1; vic <= VIC_LAST; vic++)
        for (size_t i = 0; i < sizeof depths; i++) {
            struct video_mode full = {(uint8_t)vic, depths[i], ENCODING_RGB, STRUCTURE_2D}, half = full;
            half.encoding = cta_allows_420(vic) ? ENCODING_YCBCR_420 : ENCODING_RGB;
            if (mode_rate_in_tolerance(&full, rate_hz) || mode_rate_in_tolerance(&half, rate_hz) ||
                (i == 0 && fabs(mode_rate_error(&full, rate_hz)) < 0.009))
                return rate_hz <= FASTEST_CHARACTER_RATE_HZ;
        }
    return false;
}

static void describe_rate(const struct wave *wave, double period, struct stream_info *info) {
    double rate_hz = period * wave->tick_seconds > 0 ? 1 / (period * wave->tick_seconds) : 0;
    if (rate_hz > 0 && suits_a_format(rate_hz))
        info->character_rate_hz = rate_hz;
    else if (rate_hz > 0 && !wave->row_id)
        info_note(info,
                  "The rate is unknown: the testbench sends %.4g million characters a second, which suits no "
                  "CTA-861 "
                  "format. Give the real rate with --rate, or set the clock's period and the time scale.",
                  rate_hz / 1e6);
}

static void describe(const struct wave *wave, const struct method *how, struct stream_info *info) {
    static const char *const lane_words[] = {"tmds", "hdmi", "dvi", "lane", "symbol", NULL};
    struct text text = {0};
    if (how->clock && !wave_made_up(wave, how->clock))
        text_printf(&text, "clock %s, ", how->clock->path);
    if (how->enable)
        text_printf(&text, "enable %s%s, ", how->enable_low ? "!" : "", how->enable->path);
    text_puts(&text, lanes_are_serial(&how->lanes) ? "serial lanes "
                     : how->clock                  ? "lanes "
                                                   : "at their own pace, lanes ");
    lanes_describe(&how->lanes, &text);
    snprintf(info->signals, sizeof info->signals, "%s", text_string(&text));
    text_free(&text);
    if (lanes_are_serial(&how->lanes))
        serial_describe_skew(how, info);
    if (names_mention(text_string(&wave->omitted), lane_words))
        info_note(
            info,
            "GHDL left arrays and records out of this file (%s), so these lanes may not be the outermost.",
            text_string(&wave->omitted));
}

/* What has shown that it is no lane, clock or enable makes room for a longer look at the rest. An enable
 * changes with every character, and so does a lane that has yet to reach its first control period. */
static void thin_out(struct survey *survey) {
    enum { TELLING_STEPS = 32, BUSY_SHARE = 32, LONGEST_LINE = 8192 };
    struct signals *signals = &survey->wave->signals;
    size_t busiest = 0;
    for (size_t i = 0; i < signals->net_count; i++)
        busiest = survey->traces[i].count > busiest ? survey->traces[i].count : busiest;
    for (size_t i = 0; i < signals->net_count; i++) {
        const struct name name = {.net = &signals->nets[i]};
        size_t steps = survey->traces[i].count;
        bool busy = steps >= busiest / BUSY_SHARE && (name.net->width == 1 || steps < LONGEST_LINE);
        if (steps >= TELLING_STEPS && !busy && !is_steady(survey, &name) && !carries_tmds(survey, &name))
            survey_drop(survey, name.net);
    }
    survey->wave->rewatch(survey->wave);
}

static bool survey_and_choose(struct wave_reader *self, const struct input_options *options,
                              struct choice *choice, struct error *error) {
    uint64_t quiet_until = 0;
    for (size_t size = FIRST_SURVEY_STEPS;;) {
        if (!survey_extend(&self->survey, size, error))
            return false;
        bool last_try = self->wave->ended || size == LAST_SURVEY_STEPS;
        self->reader.info.notes[0] = '\0';
        enum choice_status status =
            choose(&self->survey, options, last_try, choice, &self->reader.info, error);
        if (status == CHOICE_MADE)
            break;
        if (status == CHOICE_REFUSED && last_try)
            return false;
        if (last_try) {
            survey_forget(&self->survey);
            quiet_until = self->wave->time;
        }
        if (status == CHOICE_REFUSED && !options->vcd_lanes && !options->vcd_clock)
            thin_out(&self->survey);
        size = last_try ? FIRST_SURVEY_STEPS : 4 * size;
    }
    char place[TIME_PLACE_SIZE];
    self->wave->place(self->wave, quiet_until, place);
    if (quiet_until)
        info_note(&self->reader.info, "The waveform is read from %s: no lanes move before that.", place);
    return true;
}

static bool prepare(struct wave_reader *self, const struct input_options *options, struct error *error) {
    struct wave *wave = self->wave;
    struct choice choice;
    if (!signals_link(&wave->signals) || !survey_start(&self->survey, wave))
        return error_set(error, "out of memory");
    if (!survey_and_choose(self, options, &choice, error))
        return false;
    free(choice.trial.words);
    describe(wave, &choice.how, &self->reader.info);
    if (options->rate_hz <= 0)
        describe_rate(wave, choice.trial.period, &self->reader.info);
    sampler_start(&self->sampler, &choice.how, &self->survey, &self->replay);
    self->sampler.reader = &self->reader;
    for (size_t i = 0; i < wave->signals.net_count; i++)
        wave->signals.nets[i].watched = false;
    for (size_t i = 0; i < MOST_REPLAYED && self->sampler.taps[i].name; i++)
        self->sampler.taps[i].name->net->watched = true;
    wave->rewatch(wave);
    return true;
}

static bool fetch_changes(struct wave_reader *self, struct error *error) {
    self->changes_taken = 0;
    if (replay_read(&self->replay, &self->changes))
        return true;
    survey_free(&self->survey);
    self->ended = self->wave->ended;
    return self->ended ? sampler_finish(&self->sampler, self->wave->time, error)
                       : self->wave->read(self->wave, &self->changes, error);
}

static bool wave_read(struct word_reader *reader, uint32_t *words, size_t room, size_t *count,
                      struct error *error) {
    struct wave_reader *self = (struct wave_reader *)reader;
    struct sampler *sampler = &self->sampler;
    bool good = true;
    while (good && !self->ended && sampler->count < room)
        good = self->changes_taken < self->changes.count
                   ? sampler_take(sampler, &self->changes, &self->changes_taken, room, error)
                   : fetch_changes(self, error);
    *count = sampler->count < room ? sampler->count : room;
    sampler->count -= *count;
    if (*count) {
        memcpy(words, sampler->words, *count * sizeof *words);
        memmove(sampler->words, sampler->words + *count, sampler->count * sizeof *words);
    }
    if (!good)
        error_prefix(error, "%s: ", reader->bytes->name);
    return ((good && !self->ended) || bytes_ended_well(reader->bytes, error)) && good;
}

static void wave_free(struct wave *wave) {
    if (wave->release)
        wave->release(wave);
    signals_free(&wave->signals);
    text_free(&wave->omitted);
    free(wave);
}

static void wave_release(struct word_reader *reader) {
    struct wave_reader *self = (struct wave_reader *)reader;
    survey_free(&self->survey);
    free(self->sampler.words);
    wave_free(self->wave);
}

struct word_reader *wave_open(struct wave *wave, bool declared, const struct input_options *options,
                              struct error *error) {
    struct wave_reader *self = calloc(1, sizeof *self);
    if (!self) {
        wave_free(wave);
        error_format(error, "out of memory");
        return NULL;
    }
    self->wave = wave;
    self->reader = (struct word_reader){.bytes = wave->bytes, .read = wave_read, .release = wave_release};
    snprintf(self->reader.info.kind, sizeof self->reader.info.kind, "%s", wave->kind);
    if (declared && prepare(self, options, error))
        return &self->reader;
    error_prefix(error, "%s: ", wave->bytes->name);
    bytes_ended_well(wave->bytes, error);
    wave_release(&self->reader);
    free(self);
    return NULL;
}
