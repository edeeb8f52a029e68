/* The software analyzer's stream. It never runs ahead of wall time, and falls behind as far as the host or
 * the machine needs. */
#include "usb/soft_analyzer.h"

#include "base/clock.h"

#include <math.h>

enum { SNAPSHOT_CHARACTERS = 2048, BUFFER_BYTES = 16384, SLICE_CHUNKS = 64, FAULT_AFTER_FRAMES = 2 };

void send_mark(struct analyzer *self, enum token_mark mark) {
    uint16_t token = token_make(TOKEN_MARK, mark);
    frames_add_stream(&self->out, self->characters, (struct token_span){&token, 1});
    reducer_init(&self->reducer);
    reducer_set_order(&self->reducer, &self->order);
}

/* Swapping two bits of every vector gives another of the 576 orders; adding to it gives none. */
static uint32_t recode_control(uint32_t code, enum fault fault) {
    const struct code_info *info = &code_table()[code];
    if (info->code_class != CODE_SCRAMBLED_CONTROL)
        return code;
    uint32_t vector = info->value;
    return scrambled_control_codes[fault == FAULT_NO_ORDER ? (vector + 3) % 16
                                                           : (vector & 6) | (vector & 1) << 3 | vector >> 3];
}

static void receive_characters(struct analyzer *self, size_t count) {
    sim_source_read(self->bench->source, self->words, count);
    if (self->fault == FAULT_NOISY_LANE)
        self->words[self->characters / CHUNK_CHARACTERS % count] ^= word_of(0, 1U << self->frames % 10, 0);
    if (self->fault != FAULT_ODD_ORDER && self->fault != FAULT_NO_ORDER)
        return;
    for (uint32_t *word = self->words; word < self->words + count; word++)
        *word = word_of(recode_control(word_code(*word, 0), self->fault),
                        recode_control(word_code(*word, 1), self->fault),
                        recode_control(word_code(*word, 2), self->fault));
}

void send_snapshot(struct analyzer *self) {
    if (locked(self)) {
        receive_characters(self, 1 + self->status.commands * 977U % CHUNK_CHARACTERS); /* time passes */
        receive_characters(self, SNAPSHOT_CHARACTERS);
    }
    for (size_t i = 0; self->fault == FAULT_LATE_SCRAMBLING && i < SNAPSHOT_CHARACTERS; i++)
        self->words[i] = word_of(control_codes[0], control_codes[0], control_codes[0]);
    frames_add_snapshot(&self->out, self->words, locked(self) ? SNAPSHOT_CHARACTERS : 0);
}

void start_stream(struct analyzer *self) {
    self->streaming = true;
    self->stuck = false;
    self->characters = self->frames = self->status.dropped = 0;
    reducer_init(&self->reducer);
    reducer_set_order(&self->reducer, &self->order);
    if (!locked(self))
        send_mark(self, MARK_LOCK_LOST);
}

static void strike(struct analyzer *self) {
    switch (self->fault) {
    case FAULT_SKIP_FRAME: self->out.sequence++; break;
    case FAULT_MISCOUNT: self->characters++; break;
    case FAULT_RELOCK_SLOWER: send_mark(self, MARK_LOCK_LOST); /* fall through */
    case FAULT_RATE_DRIFT:
        self->drift = -0.001;
        send_status(self);
        break;
    case FAULT_LOSE_LOCK: send_mark(self, MARK_LOCK_LOST); break;
    case FAULT_STUCK: self->stuck = true; break;
    case FAULT_MARKED_HOLE: send_mark(self, MARK_DATA_LOST); break;
    default: return;
    }
    self->fault = FAULT_NONE;
}

static void send_slice(struct analyzer *self) {
    size_t count = 0;
    for (size_t chunk = 0; chunk < SLICE_CHUNKS && count < FRAME_TOKENS; chunk++) {
        receive_characters(self, CHUNK_CHARACTERS);
        count += reducer_run(&self->reducer, self->words, CHUNK_CHARACTERS, self->tokens + count).tokens;
        self->characters += CHUNK_CHARACTERS;
        self->stream_time += CHUNK_CHARACTERS / self->link.character_rate_hz;
    }
    if (count % 2 != 0)
        self->tokens[count++] = WIRE_PADDING;
    frames_add_stream(&self->out, self->characters, (struct token_span){self->tokens, count});
    if (++self->frames == FAULT_AFTER_FRAMES)
        strike(self);
}

static void send_flood(struct analyzer *self) {
    for (uint32_t i = 0; i < CHUNK_CHARACTERS; i++)
        self->tokens[i] = token_make(TOKEN_BAD_VIDEO, self->characters++ % 1021);
    frames_add_stream(&self->out, self->characters, (struct token_span){self->tokens, CHUNK_CHARACTERS});
}

bool run_stream(struct analyzer *self, bool stalled) {
    size_t backlog = self->out.bytes.size - self->out_sent;
    double now = clock_seconds();
    if (!self->streaming || (backlog > 0 && !stalled))
        return false;
    if (now >= self->heartbeat_due && backlog == 0)
        send_status(self);
    self->stream_time = fmax(self->stream_time, now - gate_seconds);
    if (!locked(self) || self->stuck || (self->stream_time > now && !stalled))
        return false;
    if (self->status.dropped == 0 && backlog <= BUFFER_BYTES) {
        (self->fault == FAULT_FLOOD ? send_flood : send_slice)(self);
        return true;
    }
    self->status.dropped += CHUNK_CHARACTERS;
    return false;
}
