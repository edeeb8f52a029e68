/* Expands tokens into runs, follows the syncs, and notices when the signal comes and goes. */
#include "decode/decoder.h"

#include "periods.h"

#include <stdlib.h>
#include <string.h>

enum {
    SYNC_BITS = TOKEN_HSYNC | TOKEN_VSYNC,
    NO_SIGNAL_STRETCH = 1 << 22, /* a dead link is reported this often, so that a live run sees it */
    ISLAND_PACKETS_MAX = ISLAND_LENGTH_MAX / PACKET_CHARACTERS,
};

struct decoder {
    uint64_t position;
    uint64_t unshown; /* characters so far that carried no syncs */
    uint16_t symbol;  /* what a REPEAT repeats */
    bool following;   /* a control character has told us where we are */
    uint32_t syncs;
    uint64_t hsync_at; /* of the latest edge, or of the start of following */
    struct periods periods;
    struct fields fields;
};

struct decoder *decoder_new(double rate_hz, field_handler *handler, void *context) {
    struct decoder *decoder = calloc(1, sizeof *decoder);
    if (decoder) {
        decoder->symbol = token_make(TOKEN_UNKNOWN, UNKNOWN_NO_CONTROL);
        fields_init(&decoder->fields, rate_hz, handler, context);
    }
    return decoder;
}

void decoder_ask(struct decoder *decoder, const struct question *question) {
    decoder->fields.classifier.gate.question = *question;
}

void decoder_free(struct decoder *decoder) {
    if (decoder)
        classifier_release(&decoder->fields.classifier);
    free(decoder);
}

uint64_t decoder_characters(const struct decoder *decoder) {
    return decoder->position;
}

uint32_t decoder_whole_fields(const struct decoder *decoder) {
    return decoder->fields.whole_count;
}

static void break_off(struct decoder *decoder, enum field_end cause) {
    struct fields *fields = &decoder->fields;
    bool after_reset = periods_just_reset(&decoder->periods, decoder->position);
    periods_abandon(&decoder->periods, fields, decoder->position);
    bool lock_lost = cause == END_LOCK_LOST;
    /* A capture may be too short for a whole line, and yet show a live link. */
    bool short_capture = cause == END_STREAM && decoder->following && !fields->start;
    if (!fields_have_signal(fields) && cause != END_DATA_LOST && !short_capture)
        cause = END_NO_SIGNAL;
    if (cause == END_KEY_LOST)
        record_fault(&fields->record, FAULT_KEY_LOST, decoder->position, after_reset, 1);
    fields_break(fields, decoder->position, cause, lock_lost);
    decoder->following = false;
}

static void start_following(struct decoder *decoder, uint16_t symbol) {
    /* Less than this is the rest of the line in which the capture began. */
    if (decoder->position - decoder->fields.start >= DEAD_LINK_CHARACTERS)
        break_off(decoder, END_NO_SIGNAL);
    decoder->following = true;
    decoder->syncs = symbol & SYNC_BITS;
    decoder->periods.vsync = symbol & TOKEN_VSYNC;
    decoder->hsync_at = decoder->position;
}

static struct moment moment_at(const struct decoder *decoder, uint64_t at) {
    return (struct moment){at, at - decoder->unshown};
}

static void follow_syncs(struct decoder *decoder, uint16_t symbol) {
    uint32_t changed = (symbol ^ decoder->syncs) & SYNC_BITS;
    struct record *record = &decoder->fields.record;
    struct moment now = moment_at(decoder, decoder->position);
    uint64_t blur = decoder->periods.damage_end == now.at ? now.at - decoder->periods.damage_start : 0;
    decoder->syncs = symbol & SYNC_BITS;
    if (changed & TOKEN_HSYNC) {
        record->edges[record->edge_count++] =
            (struct hsync_edge){.moment = now, .blur = blur, .level = symbol & TOKEN_HSYNC};
        decoder->hsync_at = now.at;
    }
    if (changed & TOKEN_VSYNC) {
        decoder->periods.vsync = symbol & TOKEN_VSYNC;
        fields_vsync_edge(&decoder->fields, now, blur, decoder->periods.vsync);
        record->tallies.scrambled |= token_kind(symbol) == TOKEN_CONTROL && (symbol & TOKEN_SCRAMBLED);
    }
}

static void note_illegal(struct decoder *decoder, uint16_t symbol, uint32_t count) {
    static const enum link_fault faults[] = {FAULT_CONTROL_CODE, FAULT_VIDEO_CODE, FAULT_ISLAND_CODE,
                                             FAULT_UNPLACED_CODE};
    struct periods *periods = &decoder->periods;
    struct record *record = &decoder->fields.record;
    enum token_kind kind = token_kind(symbol);
    uint32_t channel = token_value(symbol) >> 10;
    record_fault(record, faults[kind - TOKEN_BAD_CONTROL], decoder->position, token_value(symbol), count);
    if (periods->damage_end != decoder->position)
        periods->damage_start = decoder->position;
    periods->damage_end = decoder->position + count;
    if (kind != TOKEN_BAD_VIDEO && periods->damage_end - periods->damage_start > 2 * BURST_CHARACTERS)
        record_damage(record); /* long enough to hide a whole pulse */
    if ((kind == TOKEN_BAD_VIDEO || kind == TOKEN_BAD_ISLAND) && channel < CHANNEL_COUNT &&
        code_table()[symbol % CODE_COUNT].code_class >= CODE_CONTROL)
        record->tallies.misplaced_codes[channel] += count;
}

static void take_unknown(struct decoder *decoder, uint16_t symbol) {
    bool no_key =
        token_kind(symbol) == TOKEN_UNKNOWN ? token_value(symbol) == UNKNOWN_NO_KEY : decoder->following;
    if (decoder->following)
        break_off(decoder, no_key ? END_KEY_LOST : END_NO_HSYNC);
    decoder->fields.record.tallies.unkeyed |= no_key;
}

static void take_placed(struct decoder *decoder, uint16_t symbol, uint32_t count) {
    struct periods *periods = &decoder->periods;
    struct fields *fields = &decoder->fields;
    enum token_kind kind = token_kind(symbol);
    if (kind == TOKEN_VIDEO || kind == TOKEN_VIDEO_GUARD || kind == TOKEN_BAD_VIDEO) {
        periods_video(periods, fields, symbol, decoder->position, count);
        decoder->unshown += count;
        return;
    }
    if (kind == TOKEN_CONTROL || kind == TOKEN_BAD_CONTROL)
        periods_control(periods, fields, symbol, decoder->position, count);
    else
        periods_island(periods, fields, symbol, decoder->position, count);
    if (kind == TOKEN_BAD_CONTROL || kind == TOKEN_BAD_ISLAND)
        decoder->unshown += count;
    else if ((symbol & SYNC_BITS) != decoder->syncs)
        follow_syncs(decoder, symbol);
    if (kind == TOKEN_CONTROL && fields->cut_due)
        fields_cut(fields, moment_at(decoder, decoder->position + count));
}

/* The most characters that can pass before something must be looked at, however the run was split. */
static uint64_t patience(const struct decoder *decoder) {
    if (!decoder->following)
        return decoder->fields.start + NO_SIGNAL_STRETCH - decoder->position;
    return decoder->hsync_at + DEAD_LINK_CHARACTERS - decoder->position;
}

static void take_run(struct decoder *decoder, uint16_t symbol, uint32_t count) {
    const struct record *record = &decoder->fields.record;
    enum token_kind kind = token_kind(symbol);
    while (count > 0) {
        if (patience(decoder) == 0)
            break_off(decoder, END_NO_HSYNC);
        if (record->edge_count == HSYNC_EDGES_MAX ||
            record->packet_count > PACKETS_MAX - 2 * ISLAND_PACKETS_MAX)
            break_off(decoder, END_NO_VSYNC);
        if (kind == TOKEN_UNKNOWN || kind == TOKEN_BAD_UNKNOWN)
            take_unknown(decoder, symbol);
        else if (kind == TOKEN_CONTROL && !decoder->following)
            start_following(decoder, symbol);
        uint32_t taken = count < patience(decoder) ? count : (uint32_t)patience(decoder);
        if (decoder->following)
            take_placed(decoder, symbol, taken);
        if (kind >= TOKEN_BAD_CONTROL && kind <= TOKEN_BAD_UNKNOWN)
            note_illegal(decoder, symbol, taken);
        decoder->position += taken;
        count -= taken;
    }
}

/* Packet characters come one to a token and by the million, so those with steady syncs are copied in bulk. */
static size_t take_packet_characters(struct decoder *decoder, const uint16_t *tokens, size_t count) {
    struct island *island = &decoder->periods.island;
    const uint64_t each = 0x0001000100010001ULL;
    const uint64_t steady = each * token_make(TOKEN_ISLAND, decoder->syncs);
    const uint64_t kind_and_syncs = each * (0xF000 | SYNC_BITS);
    count = count < ISLAND_LENGTH_MAX - island->length ? count : ISLAND_LENGTH_MAX - island->length;
    count = count < patience(decoder) ? count : (size_t)patience(decoder);
    size_t taken = 0;
    for (uint64_t sixteen[4]; taken + 16 <= count; taken += 16) {
        memcpy(sixteen, tokens + taken, sizeof sixteen);
        if (((sixteen[0] ^ steady) | (sixteen[1] ^ steady) | (sixteen[2] ^ steady) | (sixteen[3] ^ steady)) &
            kind_and_syncs)
            break;
    }
    while (taken < count && (tokens[taken] & (uint16_t)kind_and_syncs) == (uint16_t)steady)
        taken++;
    memcpy(island->symbols + island->length, tokens, taken * sizeof *tokens);
    island->length += (uint32_t)taken;
    decoder->position += taken;
    return taken;
}

static void take_mark(struct decoder *decoder, enum token_mark mark) {
    if (mark == MARK_DATA_LOST || mark == MARK_LOCK_LOST) {
        break_off(decoder, mark == MARK_DATA_LOST ? END_DATA_LOST : END_LOCK_LOST);
        decoder->symbol = token_make(TOKEN_UNKNOWN, UNKNOWN_NO_CONTROL);
    } else if (mark == MARK_OUTPUT_CONFIRMED) {
        decoder->fields.output_confirmed = (int64_t)decoder->position;
    } else if (mark == MARK_SWITCH_ASKED) {
        decoder->fields.switch_asked = (int64_t)decoder->position;
    } else if (mark == MARK_SWITCH_CONFIRMED) {
        decoder->fields.switch_confirmed = (int64_t)decoder->position;
    }
}

void decoder_feed(struct decoder *decoder, struct token_span span) {
    for (size_t i = 0; i < span.count;) {
        uint16_t token = span.tokens[i];
        enum token_kind kind = token_kind(token);
        if (kind == TOKEN_ISLAND && decoder->periods.kind == IN_ISLAND) {
            size_t taken = take_packet_characters(decoder, span.tokens + i, span.count - i);
            i += taken;
            if (taken) {
                decoder->symbol = span.tokens[i - 1];
                continue;
            }
        }
        i++;
        if (kind == TOKEN_MARK) {
            take_mark(decoder, (enum token_mark)token_value(token));
            continue;
        }
        uint32_t count = token_characters(token);
        if (kind != TOKEN_REPEAT)
            decoder->symbol = token;
        if (i < span.count && token_kind(span.tokens[i]) == TOKEN_REPEAT)
            count += token_characters(span.tokens[i++]);
        take_run(decoder, decoder->symbol, count);
    }
}

void decoder_finish(struct decoder *decoder) {
    break_off(decoder, END_STREAM);
}
