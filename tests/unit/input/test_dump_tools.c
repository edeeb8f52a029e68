/* Seeded packets through the real xxd, hexdump and od, and then through what pasting does to text. */
#include "base/file.h"
#include "input/dump.h"
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ROUNDS = 16, MOST_PACKETS = 3 };

static const char *const tools[] = {
    "xxd",         "xxd -u",          "xxd -a",         "xxd -g1",      "xxd -g4",     "xxd -c8",
    "xxd -c32",    "xxd -d",          "xxd -b",         "xxd -e",       "xxd -e -g2",  "xxd -p",
    "xxd -i",      "hexdump",         "hexdump -C",     "hexdump -v",   "hexdump -x",  "hexdump -b",
    "od",          "od -x",           "od -b",          "od -tx1",      "od -tx1z",    "od -tx4",
    "od -Ad -tx1", "od -Ax -tx1z -v", "od -An -tx1 -v", "od -An -x -v", "od -w4 -tx1", "xxd -c4 -a",
};

struct dumped {
    uint8_t bytes[MOST_PACKETS * 32];
    size_t size, starts[MOST_PACKETS], count;
};

/* Bytes that read as hex, spaces and punctuation in a text column, or zeros that fold into a "*". */
static uint8_t awkward_byte(uint64_t *seed, uint32_t style) {
    static const char hex[] = "0123456789abcdef", marks[] = "00 ab=|>*/:=20";
    switch (style) {
    case 0: return (uint8_t)hex[random_below(seed, sizeof hex - 1)];
    case 1: return (uint8_t)marks[random_below(seed, sizeof marks - 1)];
    case 2: return 0;
    default: return (uint8_t)random_next(seed);
    }
}

static struct dumped make_sample(uint64_t *seed, uint32_t round) {
    struct dumped sample = {.count = 1 + (round >= 8 ? random_below(seed, MOST_PACKETS) : 0)};
    for (size_t i = 0; i < sample.count; i++) {
        uint8_t length = (uint8_t)(4 + random_below(seed, INFOFRAME_MAX_LENGTH - 3));
        struct packet packet = {{(uint8_t)(PACKET_VSIF + random_below(seed, 7)), 1, length}, {0}};
        for (size_t k = 1; k <= length; k++)
            packet.body[k] = awkward_byte(seed, round % 4);
        infoframe_set_checksum(&packet);
        sample.starts[i] = sample.size;
        memcpy(sample.bytes + sample.size, &packet, 4U + length);
        sample.size += 4U + length;
    }
    return sample;
}

static void dump_with(const char *tool, const struct dumped *sample, struct text *output) {
    char path[] = "/tmp/hdmicts-dump-XXXXXX", command[128], chunk[512];
    int descriptor = mkstemp(path);
    assert_true(descriptor >= 0 && file_write_all(descriptor, sample->bytes, sample->size));
    close(descriptor);
    (void)snprintf(command, sizeof command, "%s %s", tool, path);
    FILE *pipe = popen(command, "r");
    assert_non_null(pipe);
    while (fgets(chunk, sizeof chunk, pipe))
        text_puts(output, chunk);
    assert_int_equal(pclose(pipe), 0);
    unlink(path);
}

static struct snapshot snapshot;

static enum dump_status parse(const struct text *text, struct error *error) {
    memset(&snapshot, 0, sizeof snapshot);
    error->message[0] = '\0';
    return dump_parse("dump", text->data, text->size, &snapshot, error);
}

static bool holds_exactly(const struct dumped *sample) {
    for (size_t i = 0; i < snapshot.count && snapshot.count == sample->count; i++) {
        struct packet packet = {0}, shown = {0};
        size_t size = 4U + sample->bytes[sample->starts[i] + 2];
        memcpy(&packet, sample->bytes + sample->starts[i], size);
        memset(&shown, 0xFF, size);
        if (memcmp(&packet, &snapshot.entries[i].packet, sizeof packet) != 0 ||
            memcmp(&shown, &snapshot.entries[i].shown, sizeof shown) != 0)
            return false;
    }
    return snapshot.count == sample->count;
}

typedef void paster(const char *line, int length, struct text *out);

static void as_it_is(const char *line, int length, struct text *out) {
    text_printf(out, "%.*s\n", length, line);
}

static void quoted_twice_with_crlf(const char *line, int length, struct text *out) {
    text_printf(out, "> > %.*s\r\n", length, line);
}

static void double_spaced(const char *line, int length, struct text *out) {
    text_printf(out, "\t%.*s  \n\n", length, line);
}

static void logged(const char *line, int length, struct text *out) {
    text_printf(out, "Mar  4 12:30:45 box kernel: [  %zu.604407] vc4 10-000f: %.*s\n", out->size, length,
                line);
}

static void quoted_printable(const char *line, int length, struct text *out) {
    for (int i = 0; i < length; i++) {
        bool escaped = line[i] == '=' || (line[i] == ' ' && i == length - 1);
        text_printf(out, escaped ? "=%02X" : "%c", line[i]);
        if (i % 41 == 40)
            text_puts(out, "=\n");
    }
    text_puts(out, "\n");
}

static void spaces_folded(const char *line, int length, struct text *out) {
    for (int i = 0; i < length; i++)
        if (line[i] != ' ' || line[i + 1] != ' ')
            text_append(out, line + i, 1);
    text_puts(out, "\n");
}

static void wrapped_at_a_space(const char *line, int length, struct text *out) {
    int at = 44;
    while (at < length && line[at] != ' ')
        at++;
    if (at < length)
        text_printf(out, "%.*s\n%.*s\n", at, line, length - at, line + at);
    else
        as_it_is(line, length, out);
}

static void paste(const struct text *output, paster *how, struct text *pasted) {
    static const char prompt[] = "me@box:~ $ dump /sys/kernel/debug/dri/1/HDMI-A-1/infoframes/avi";
    how(prompt, sizeof prompt - 1, pasted);
    for (const char *line = text_string(output); *line; line = strchr(line, '\n') + 1)
        how(line, (int)strcspn(line, "\n"), pasted);
    how(prompt, 10, pasted);
}

TEST(every_tool_reads_back_however_it_is_pasted) {
    static paster *const pasters[] = {as_it_is,         quoted_twice_with_crlf, double_spaced,     logged,
                                      quoted_printable, spaces_folded,          wrapped_at_a_space};
    uint64_t seed = 1;
    for (size_t tool = 0; tool < COUNT_OF(tools); tool++)
        for (uint32_t round = 0; round < ROUNDS; round++) {
            struct dumped sample = make_sample(&seed, round);
            struct text output = {0};
            dump_with(tools[tool], &sample, &output);
            for (size_t i = 0; i < COUNT_OF(pasters); i++) {
                struct text pasted = {0};
                struct error error;
                paste(&output, pasters[i], &pasted);
                enum dump_status status = parse(&pasted, &error);
                /* Once its row is wrapped, "=" in a text column cannot be told from quoted-printable. */
                bool may_refuse = pasters[i] == wrapped_at_a_space && strchr(pasted.data, '=');
                if (status == DUMP_READ && !snapshot.unread[0] ? !holds_exactly(&sample)
                                                               : status == DUMP_NOT_A_DUMP || !may_refuse)
                    fail_msg("%s, paste %zu: %s\n%s", tools[tool], i, error.message, pasted.data);
                text_free(&pasted);
            }
            text_free(&output);
        }
}

/* Without a final offset, nothing tells a missing last zero from the padding of a word. */
static bool hides_its_size(const char *tool) {
    return strcmp(tool, "od -An -x -v") == 0;
}

TEST(a_packet_that_lost_bytes_is_never_completed) {
    uint64_t seed = 2;
    for (size_t tool = 0; tool < COUNT_OF(tools); tool++)
        for (uint32_t round = 0; round < 8; round++) {
            struct dumped sample = make_sample(&seed, round);
            struct text output = {0};
            struct error error;
            sample.size -= hides_its_size(tools[tool]) ? 2 : 1 + round / 4;
            dump_with(tools[tool], &sample, &output);
            if (parse(&output, &error) != DUMP_BROKEN)
                fail_msg("%s:\n%s", tools[tool], output.data);
            text_free(&output);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_tool_reads_back_however_it_is_pasted),
        cmocka_unit_test(a_packet_that_lost_bytes_is_never_completed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
