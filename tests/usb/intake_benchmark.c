/* How fast the host takes in an analyzer's stream: the whole driver above the USB transfers, fed from memory.
 */
#include "device/analyzer/live_stream.h"

#include "base/bits.h"
#include "hdmi/codes.h"
#include "support/frames.h"
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { FRAME_TOKENS = 1024, FRAME_COUNT = 16384, TRANSFER_SIZE = 65536, ROUNDS = 7, LINK_MB_PER_SECOND = 40 };

/* Answers just enough for a stream to start. */
static struct memory_transport {
    struct transport transport;
    struct frame_writer frames;
    struct wire_status status;
    struct text packets;
    size_t served;
    uint64_t characters;
} memory;

/* The mix of 2160p60 with full audio: mostly island characters, and a run every few tokens. */
static void add_stream(void) {
    uint64_t seed = 1;
    memory.characters = 0;
    for (size_t frame = 0; frame < FRAME_COUNT; frame++) {
        uint16_t tokens[FRAME_TOKENS];
        for (size_t i = 0; i < FRAME_TOKENS; i++) {
            uint32_t value = random_below(&seed, 4096), place = i % 64;
            tokens[i] = place < 40 ? token_make(TOKEN_ISLAND, value)
                        : i % 2    ? token_make(TOKEN_REPEAT, value | 1)
                                   : token_make(TOKEN_CONTROL, value & 3);
            memory.characters += token_characters(tokens[i]);
        }
        frames_add_stream(&memory.frames, (uint32_t)memory.characters,
                          (struct token_span){tokens, FRAME_TOKENS});
    }
}

static void add_snapshot(void) {
    uint32_t words[CONTROL_PERIOD_MIN];
    for (size_t i = 0; i < COUNT_OF(words); i++)
        words[i] = word_of(control_codes[0], control_codes[0], control_codes[0]);
    frames_add_snapshot(&memory.frames, words, COUNT_OF(words));
}

static bool memory_write(struct transport *transport, const uint8_t *bytes, size_t size,
                         struct error *error) {
    (void)transport;
    for (const uint8_t *command = bytes; command < bytes + size; command += WIRE_COMMAND_SIZE) {
        memory.status.commands++;
        memory.status.nonce = load_le32(command + 3);
        if (command[1] == WIRE_IDENTIFY)
            frames_add_status(&memory.frames, &memory.status);
        else if (command[1] == WIRE_TAKE_SNAPSHOT)
            add_snapshot();
        else if (command[1] == WIRE_START)
            add_stream();
    }
    memory.packets.size = memory.served = 0;
    frames_to_usb_packets(&memory.frames.bytes, &memory.packets);
    memory.frames.bytes.size = 0;
    return !memory.packets.failed || error_set(error, "ran out of memory");
}

/* The ring copies each byte twice more, into its queue and out. */
static bool memory_read(struct transport *transport, uint8_t *bytes, size_t room, uint32_t wait_ms,
                        size_t *size, struct error *error) {
    (void)transport, (void)room, (void)wait_ms, (void)error;
    static uint8_t stripped[TRANSFER_SIZE], queue[TRANSFER_SIZE];
    size_t left = memory.packets.size - memory.served, transfer = left < TRANSFER_SIZE ? left : TRANSFER_SIZE;
    *size = wire_strip_usb_status((const uint8_t *)memory.packets.data + memory.served, transfer, stripped);
    memcpy(bytes, memcpy(queue, stripped, *size), *size);
    memory.served += transfer;
    return true;
}

static void memory_close(struct transport *transport) {
    (void)transport;
    text_free(&memory.frames.bytes);
    text_free(&memory.packets);
}

static struct transport *memory_open(const struct analyzer_port *port, double timeout_seconds,
                                     struct error *error) {
    (void)port, (void)timeout_seconds, (void)error;
    memory.transport = (struct transport){.write = memory_write, .read = memory_read, .close = memory_close};
    memory.status = (struct wire_status){.version = WIRE_VERSION,
                                         .flags = WIRE_LOCKED | WIRE_STREAMING,
                                         .gate_characters = 5940000,
                                         .gates_per_second = 100};
    return &memory.transport;
}

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static bool measure(struct session *session, double *mb_per_second, struct error *error) {
    struct stream *stream = live_stream_start(session, error);
    if (!stream)
        return false;
    double began = cpu_seconds();
    size_t tokens = 0;
    struct token_span span;
    while (tokens < (size_t)FRAME_COUNT * FRAME_TOKENS && stream->read(stream, &span, error) == STREAM_DATA)
        tokens += span.count;
    *mb_per_second = (double)memory.served / 1e6 / (cpu_seconds() - began);
    stream->close(stream);
    return tokens == (size_t)FRAME_COUNT * FRAME_TOKENS;
}

static int ascending(const void *left, const void *right) {
    return (*(const double *)left > *(const double *)right) -
           (*(const double *)left < *(const double *)right);
}

int main(void) {
    struct session session;
    struct error error;
    double rates[ROUNDS];
    bool good = session_open(&session, &(struct analyzer_port){0}, memory_open, &error);
    for (size_t round = 0; good && round < ROUNDS; round++)
        good = measure(&session, &rates[round], &error);
    session_close(&session);
    if (!good) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    qsort(rates, ROUNDS, sizeof rates[0], ascending);
    printf("USB intake from memory: %.0f MB/s of CPU time, %.0f times the link's %d MB/s (median of %d; %.0f "
           "to %.0f)\n",
           rates[ROUNDS / 2], rates[ROUNDS / 2] / LINK_MB_PER_SECOND, LINK_MB_PER_SECOND, ROUNDS, rates[0],
           rates[ROUNDS - 1]);
    return EXIT_SUCCESS;
}
