#include "periods.h"

enum { EXTENDED_CONTROL_MIN = 32, BOTH_GUARD_CHARACTERS = 3, USUAL_WIDTH_MULTIPLE = 8 };
enum { ENCRYPTION_SIGN_MIN = 2 * BURST_CHARACTERS }; /* of ENC_EN's 16 characters */

static uint32_t span(uint64_t from, uint64_t to) {
    return to - from < UINT32_MAX ? (uint32_t)(to - from) : UINT32_MAX;
}

/* HDMI 2.0 6.1.2.4: on a scrambled link, unscrambled control characters come eight at a time. */
static void end_plain_run(struct periods *periods, struct record *record, uint64_t at) {
    struct control_period *control = &periods->control;
    if (!control->in_plain_run)
        return;
    control->in_plain_run = false;
    if (!control->scrambled)
        return;
    record->tallies.scrambler_resets++;
    uint32_t length = span(control->plain_start, at);
    bool damaged = periods->damage_end && periods->damage_end >= control->plain_start;
    if (length != SCRAMBLER_RESET_LENGTH && periods->link_scrambled && !damaged)
        record_fault(record, FAULT_RESET_LENGTH, control->plain_start, length, 1);
}

static void note_extended_control_gap(struct periods *periods, struct record *record, uint64_t until) {
    uint64_t gap = until - periods->extended_control_end;
    if (gap > record->tallies.longest_without_extended_control)
        record->tallies.longest_without_extended_control = gap;
}

static void end_control(struct periods *periods, struct record *record, uint64_t at) {
    const struct control_period *control = &periods->control;
    end_plain_run(periods, record, at);
    periods->link_scrambled = control->scrambled;
    periods->lead_in_damaged = periods->damage_end && periods->damage_end + PREAMBLE_LENGTH > at;
    note_extended_control_gap(periods, record, control->start);
    if (at - control->start >= EXTENDED_CONTROL_MIN)
        periods->extended_control_end = at;
    record->tallies.broken_islands += control->illegal >= PACKET_CHARACTERS;
}

/* The control period and preamble before the data period in progress (5.2.1.1, 5.2.3.2). A video preamble may
 * run longer than 8, since no rule forbids those CTL values elsewhere. */
static void check_lead_in(const struct periods *periods, struct record *record, uint32_t preamble) {
    const struct control_period *control = &periods->control;
    uint64_t at = periods->start;
    uint32_t length = span(control->ctl_start, at);
    bool cut_off = !control->whole && control->ctl_start == control->start;
    if (control->whole && at - control->start < CONTROL_PERIOD_MIN && !periods->lead_in_damaged)
        record_fault(record, FAULT_CONTROL_SHORT, control->start, span(control->start, at), 1);
    if (periods->lead_in_damaged)
        return;
    if (control->ctl != CTL_VIDEO_PREAMBLE && control->ctl != CTL_ISLAND_PREAMBLE)
        record_fault(record, FAULT_PREAMBLE_MISSING, at, control->ctl, 1);
    else if (control->ctl != preamble)
        record_fault(record, FAULT_PREAMBLE_TYPE, control->ctl_start, control->ctl, 1);
    else if (length < PREAMBLE_LENGTH ? !cut_off
                                      : length > PREAMBLE_LENGTH && preamble == CTL_ISLAND_PREAMBLE)
        record_fault(record, FAULT_PREAMBLE_LENGTH, control->ctl_start, length, 1);
}

static bool is_island_length(uint32_t length) {
    return length % PACKET_CHARACTERS == 2 * GUARD_LENGTH && length > PACKET_CHARACTERS &&
           length / PACKET_CHARACTERS <= ISLAND_MAX_PACKETS;
}

/* A wrong guard band may be short, or may have wrong characters; the width that is left tells which. */
static uint32_t length_of_wrong_guard(const struct periods *periods, uint32_t length) {
    uint32_t least = periods->guard_characters >= 2 ? GUARD_LENGTH : periods->guard_characters;
    for (uint32_t guard = least; guard <= GUARD_LENGTH && guard <= length; guard++)
        if (length - guard == periods->previous_width)
            return guard;
    uint32_t excess = length % USUAL_WIDTH_MULTIPLE;
    return excess >= least && excess <= GUARD_LENGTH ? excess : least;
}

/* Returns how many of the video period's characters are its guard band (5.2.2.1). */
static uint32_t take_video_guard(struct periods *periods, struct record *record, uint32_t length) {
    check_lead_in(periods, record, CTL_VIDEO_PREAMBLE);
    if (periods->guard_characters == BOTH_GUARD_CHARACTERS)
        return GUARD_LENGTH;
    if (!periods->lead_in_damaged)
        record_fault(record, FAULT_VIDEO_GUARD, periods->start,
                     (uint32_t)__builtin_popcount(periods->guard_characters), 1);
    record_damage(record);
    /* With neither of its signs, this may as well have been an island. */
    bool unannounced = periods->control.ctl != CTL_VIDEO_PREAMBLE && length != periods->previous_width;
    record->tallies.broken_islands += !periods->guard_characters && length >= PACKET_CHARACTERS &&
                                      (unannounced || is_island_length(length));
    return length_of_wrong_guard(periods, length);
}

static void end_video(struct periods *periods, struct fields *fields, uint64_t at) {
    struct record *record = &fields->record;
    const struct control_period *control = &periods->control;
    /* DVI may have pixels that look like a guard band, or CTL0 always set, but not a preamble. */
    bool exact_preamble =
        control->ctl_start > control->start && periods->start - control->ctl_start == PREAMBLE_LENGTH;
    fields->hdmi |= control->ctl == CTL_VIDEO_PREAMBLE &&
                    (exact_preamble || periods->guard_characters == BOTH_GUARD_CHARACTERS);
    uint32_t length = span(periods->start, at);
    if (periods->unmarked_island && length < (ISLAND_MAX_PACKETS + 1) * PACKET_CHARACTERS)
        return;
    uint32_t guard = fields->hdmi ? take_video_guard(periods, record, length) : 0;
    if (guard == length) {
        record_fault(record, FAULT_GUARD_WITHOUT_VIDEO, periods->start, 0, 1);
        return;
    }
    if (periods->off_balance && (!fields->hdmi || periods->guard_characters == BOTH_GUARD_CHARACTERS))
        record_fault(record, FAULT_DISPARITY, periods->off_balance_at, periods->off_balance, 1);
    if (periods->damage_end == at)
        record_damage(record); /* errors on two channels can move the end */
    bool intact = !record->edge_count || !record->edges[record->edge_count - 1].damaged;
    periods->previous_width = length - guard;
    periods->island.video_before = intact ? length - guard : 0;
    if (record->video_count < VIDEO_PERIODS_MAX)
        record->videos[record->video_count++] = (struct video_period){periods->start + guard, length - guard};
    if (length > 2 * BURST_CHARACTERS)
        fields_vsync_during_video(fields, periods->vsync);
}

static void begin(struct periods *periods, struct fields *fields, enum period_kind kind, uint64_t at) {
    enum period_kind previous = periods->kind;
    if (previous == IN_CONTROL) {
        end_control(periods, &fields->record, at);
    } else if (previous == IN_VIDEO) {
        end_video(periods, fields, at);
    } else if (previous == IN_ISLAND) {
        fields->hdmi = true;
        check_lead_in(periods, &fields->record, CTL_ISLAND_PREAMBLE);
        island_unpack(&periods->island, true, &fields->record);
    } else {
        periods->extended_control_end = at;
    }
    /* Between two data periods that touch, this is a control period of no characters. */
    if (previous != IN_CONTROL) {
        periods->control =
            (struct control_period){.start = at, .ctl_start = at, .whole = previous != IN_NOTHING};
        periods->lead_in_damaged = false;
    }
    periods->kind = kind;
    periods->unmarked_island = false;
    periods->start = periods->island.start = at;
    periods->island.length = periods->guard_characters = periods->off_balance = 0;
}

void periods_control(struct periods *periods, struct fields *fields, uint16_t symbol, uint64_t at,
                     uint32_t count) {
    struct control_period *control = &periods->control;
    struct record *record = &fields->record;
    if (periods->kind != IN_CONTROL)
        begin(periods, fields, IN_CONTROL, at);
    if (token_kind(symbol) == TOKEN_BAD_CONTROL) {
        control->illegal += control->illegal < PACKET_CHARACTERS ? count : 0;
        return;
    }
    if (symbol & TOKEN_SCRAMBLED) {
        control->scrambled = record->tallies.scrambled = true;
        end_plain_run(periods, record, at);
        periods->link_scrambled = true;
    } else {
        control->plain_start = control->in_plain_run ? control->plain_start : at;
        control->in_plain_run = true;
        periods->reset_end = at + count;
    }
    uint32_t ctl = bits_of(symbol, TOKEN_CTL_SHIFT + 3, TOKEN_CTL_SHIFT);
    if (ctl != control->ctl) {
        if (control->ctl == CTL_ISLAND_PREAMBLE && fields->hdmi && !control->illegal)
            record_fault(record, FAULT_PREAMBLE_STRAY, control->ctl_start, span(control->ctl_start, at), 1);
        control->ctl = ctl;
        control->ctl_start = at;
    }
    record->tallies.encrypted |=
        ctl == CTL_ENCRYPTION_ENABLED && at + count - control->ctl_start > ENCRYPTION_SIGN_MIN;
}

void periods_video(struct periods *periods, struct fields *fields, uint16_t symbol, uint64_t at,
                   uint32_t count) {
    if (periods->kind != IN_VIDEO)
        begin(periods, fields, IN_VIDEO, at);
    enum token_kind kind = token_kind(symbol);
    for (uint64_t i = at - periods->start; kind == TOKEN_VIDEO_GUARD && i < GUARD_LENGTH && count > 0;
         i++, count--)
        periods->guard_characters |= 1U << i;
    if (kind == TOKEN_VIDEO && (symbol & TOKEN_UNMARKED_ISLAND) && !periods->unmarked_island) {
        periods->unmarked_island = true;
        record_fault(&fields->record, FAULT_ISLAND_UNMARKED, periods->start, 0, 1);
        record_damage(&fields->record);
        fields->record.tallies.broken_islands++;
    }
    if (kind == TOKEN_VIDEO && bits_of(symbol, 2, 0)) {
        periods->off_balance_at = periods->off_balance ? periods->off_balance_at : at;
        periods->off_balance |= bits_of(symbol, 2, 0);
    }
}

void periods_island(struct periods *periods, struct fields *fields, uint16_t symbol, uint64_t at,
                    uint32_t count) {
    struct island *island = &periods->island;
    if (periods->kind != IN_ISLAND)
        begin(periods, fields, IN_ISLAND, at);
    for (; count > 0 && island->length < ISLAND_LENGTH_MAX; count--)
        island->symbols[island->length++] = symbol;
}

bool periods_just_reset(const struct periods *periods, uint64_t at) {
    return periods->link_scrambled && at - periods->reset_end < SCRAMBLER_RESET_LENGTH;
}

void periods_abandon(struct periods *periods, struct fields *fields, uint64_t at) {
    if (periods->kind == IN_ISLAND)
        island_unpack(&periods->island, false, &fields->record);
    periods->kind = IN_NOTHING;
    periods->start = at;
    periods->link_scrambled = false;
    periods->island.video_before = periods->previous_width = 0;
}
