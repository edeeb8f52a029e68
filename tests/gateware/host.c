#include "gateware/host.h"

#include "support/testing.h"

#include <stdlib.h>
#include <string.h>

enum { STEP_MICROSECONDS = 20, PATIENCE_STEPS = 2000 };

static bool play_words(void *context, uint32_t words[4]) {
    struct host *host = context;
    if (!host->looping && host->played + 4 > host->traffic->count)
        return false;
    for (size_t i = 0; i < 4; i++)
        words[i] = host->traffic->words[host->played++ % host->traffic->count];
    return true;
}

struct host *host_new(uint32_t seed) {
    struct host *host = calloc(1, sizeof *host);
    assert_non_null(host);
    board_open(&host->board, seed);
    host->board.transmit = play_words;
    host->board.context = host;
    host->parser = wire_parser_new();
    assert_non_null(host->parser);
    return host;
}

void host_free(struct host *host) {
    board_close(&host->board);
    wire_parser_free(host->parser);
    free(host->tokens);
    free(host);
}

static void take_frame(struct host *host, const struct wire_frame *frame) {
    host->frames[frame->type]++;
    if (frame->type == WIRE_STATUS) {
        host->status = frame->status;
    } else if (frame->type == WIRE_SNAPSHOT) {
        host->snapshot_size = frame->word_count;
        memcpy(host->snapshot, frame->words, frame->word_count * sizeof *frame->words);
    } else {
        uint16_t *grown = realloc(host->tokens, (host->token_count + WIRE_TOKENS_MAX) * sizeof *grown);
        assert_non_null(grown);
        memcpy(grown + host->token_count, frame->tokens.tokens, frame->tokens.count * sizeof *grown);
        host->tokens = grown;
        host->token_count += frame->tokens.count;
    }
}

/* Returns how many of the bytes the core took. */
static size_t step(struct host *host, uint64_t duration, const uint8_t *bytes, size_t size) {
    struct exchange *exchange = &host->board.exchange;
    *exchange = (struct exchange){.from_host = bytes, .waiting = size};
    exchange->to_host = wire_parser_space(host->parser, &exchange->room);
    if (host->paused)
        exchange->room = 0;
    board_run(&host->board, duration);
    wire_parser_commit(host->parser, exchange->sent);
    size_t taken = exchange->taken;
    *exchange = (struct exchange){0};

    struct wire_frame frame;
    struct error error;
    enum wire_result result;
    while ((result = wire_parser_next(host->parser, &frame, &error)) == WIRE_FRAME)
        take_frame(host, &frame);
    if (result == WIRE_DAMAGED)
        fail_msg("%s", error.message);
    return taken;
}

void host_run(struct host *host, uint64_t duration) {
    for (; duration > MICROSECONDS(STEP_MICROSECONDS); duration -= MICROSECONDS(STEP_MICROSECONDS))
        step(host, MICROSECONDS(STEP_MICROSECONDS), NULL, 0);
    step(host, duration, NULL, 0);
}

void host_write(struct host *host, const uint8_t *bytes, size_t size) {
    for (size_t steps = 0, taken = 0; taken < size; steps++) {
        assert_true(steps < PATIENCE_STEPS);
        taken += step(host, MICROSECONDS(1) / 10, bytes + taken, size - taken);
    }
}

void host_send(struct host *host, enum wire_opcode opcode, uint8_t index, uint32_t value) {
    uint8_t command[WIRE_COMMAND_SIZE];
    wire_command(command, opcode, index, value);
    host_write(host, command, sizeof command);
    host->commands++;
}

void host_await(struct host *host, enum wire_frame_type type) {
    for (size_t before = host->frames[type], steps = 0; host->frames[type] == before; steps++) {
        assert_true(steps < PATIENCE_STEPS);
        host_run(host, MICROSECONDS(STEP_MICROSECONDS));
    }
}

struct wire_status host_identify(struct host *host) {
    uint32_t nonce = random_next(&host->board.seed);
    host_send(host, WIRE_IDENTIFY, 0, nonce);
    while (host->status.nonce != nonce)
        host_await(host, WIRE_STATUS);
    assert_int_equal(host->status.commands, host->commands);
    return host->status;
}

void host_start(struct host *host, const struct control_order *order) {
    host->token_count = 0;
    wire_parser_begin_stream(host->parser);
    host_send(host, WIRE_SET_ORDER, 0, control_order_pack(order));
    host_send(host, WIRE_START, 0, 0);
    assert_true(host_identify(host).flags & WIRE_STREAMING);
}

void host_stop(struct host *host) {
    host_send(host, WIRE_STOP, 0, 0);
    assert_false(host_identify(host).flags & WIRE_STREAMING);
}

void host_snapshot(struct host *host) {
    host_send(host, WIRE_TAKE_SNAPSHOT, 0, 0);
    host_await(host, WIRE_SNAPSHOT);
}

void host_loop(struct host *host, const struct traffic *traffic, double rate_hz) {
    host->traffic = traffic;
    host->played = 0;
    host->looping = true;
    board_set_character_rate(&host->board, rate_hz);
}

void host_play(struct host *host, const struct traffic *traffic, double rate_hz) {
    enum { BATCH_TIMEOUT_CLOCKS = 16384, DRAIN_MICROSECONDS = 1000 };
    host_loop(host, traffic, rate_hz);
    host->looping = false;
    while (host->played + 4 <= traffic->count)
        host_run(host, MICROSECONDS(STEP_MICROSECONDS));
    host_run(host, BATCH_TIMEOUT_CLOCKS * host->board.receive.period + MICROSECONDS(STEP_MICROSECONDS));
    board_set_character_rate(&host->board, 0);
    host_run(host, MICROSECONDS(DRAIN_MICROSECONDS));
}
