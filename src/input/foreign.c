#include "foreign.h"

#include "base/bits.h"
#include "base/text.h"

#include <string.h>

struct foreign {
    size_t offset;
    const char *magic;
    size_t magic_size;
    const char *what;
    const char *filter; /* a command that writes something readable to standard output, or NULL */
    bool filter_seeks;
};

#define MAGIC(bytes) bytes, sizeof(bytes) - 1

static const struct foreign foreigners[] = {
    {0, MAGIC("\0\0\0\0\0\0\0\x01\x49"), "an FST waveform", "fst2vcd", true},
    {0, MAGIC("\xFE\0\0\0"), "an FST waveform", "fst2vcd", true}, /* packed as a whole */
    {0, MAGIC("\x1F\x8B\x08"), "compressed with gzip", "gzip -dc", false},
    {0, MAGIC("\xFD\x37zXZ\0"), "compressed with xz", "xz -dc", false},
    {4, MAGIC("1AY&SY"), "compressed with bzip2", "bzip2 -dc", false},
    {0, MAGIC("\x04\x22\x4D\x18"), "compressed with lz4", "lz4 -dc", false},
    {0, MAGIC("\x28\xB5\x2F\xFD"), "compressed with zstd twice", "zstd -dc", false},
    {0, MAGIC("PK\x03\x04"), "a zip archive; unpack it first", NULL, false},
    {0, MAGIC("7z\xBC\xAF\x27\x1C"), "a 7-Zip archive; unpack it first", NULL, false},
    {257, MAGIC("ustar"), "a tar archive; unpack it first", NULL, false},
    {0, MAGIC("GHDLwave"), "a GHW waveform; run GHDL with --vcd=FILE in place of --wave", NULL, false},
    {0, MAGIC("\0\xFF\xFF\xFF\xFF\xFF\xFF\0"), "an EDID, which describes a sink; edid-decode reads it", NULL,
     false},
    {0, MAGIC("\177ELF"), "a program, not a capture or a dump", NULL, false},
    {0, MAGIC("\x89PNG"), "a picture, not a capture or a dump", NULL, false},
    {0, MAGIC("\xFF\xD8\xFF\xE0"), "a picture, not a capture or a dump", NULL, false},
    {0, MAGIC("%PDF-"), "a PDF document, not a capture or a dump", NULL, false},
};

static void append_path_for_shell(struct text *command, const char *path) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./,:@";
    if (strcmp(path, "-") == 0)
        path = "FILE";
    if (path[0] == '-')
        text_puts(command, "./");
    if (!path[strspn(path, plain)]) {
        text_puts(command, path);
        return;
    }
    text_puts(command, "'");
    for (; *path; path++)
        if (*path == '\'')
            text_puts(command, "'\\''");
        else
            text_append(command, path, 1);
    text_puts(command, "'");
}

static void append_command(struct text *command, const struct foreign *foreign, const char *path,
                           bool compressed) {
    if (compressed && foreign->filter_seeks)
        text_puts(command, "f=$(mktemp) && ");
    text_printf(command, "%s ", compressed ? "zstd -dc --long=31" : foreign->filter);
    append_path_for_shell(command, path);
    if (compressed)
        text_printf(command, foreign->filter_seeks ? " >\"$f\" && %s \"$f\"" : " | %s", foreign->filter);
    text_puts(command, " | hdmicts check -");
}

bool foreign_recognise(struct byte_span head, const char *path, bool compressed, struct error *advice) {
    for (const struct foreign *foreign = foreigners; foreign < foreigners + COUNT_OF(foreigners); foreign++) {
        if (head.size < foreign->offset + foreign->magic_size ||
            memcmp(head.data + foreign->offset, foreign->magic, foreign->magic_size) != 0)
            continue;
        struct text command = {0};
        if (foreign->filter) {
            text_puts(&command, "; pipe it in with: ");
            append_command(&command, foreign, path, compressed);
        }
        error_format(advice, "this is %s%s", foreign->what, text_string(&command));
        text_free(&command);
        return true;
    }
    return false;
}
