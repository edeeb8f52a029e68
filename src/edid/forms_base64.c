/* Base64 (RFC 4648), on one line or several, alone or inside JSON or a property list. */
#include "forms.h"

#include <string.h>

static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
static const char header[] = "AP///////w";

struct pending {
    uint32_t bits, count;
};

/* Returns where the digits stop. A JSON string spells its line ends \n, and may spell a slash \/. */
static const char *read_digits(const char *text, uint32_t line, struct pending *pending, struct run *run) {
    for (; *text; text++) {
        const char *digit = strchr(alphabet, *text);
        if (*text == '\\' && text[1] && strchr("nr/", text[1])) {
            text += text[1] != '/';
            continue;
        }
        if (!digit)
            break;
        pending->bits = pending->bits << 6 | (uint32_t)(digit - alphabet);
        pending->count += 6;
        if (pending->count >= 8) {
            pending->count -= 8;
            run_append(run, &(uint8_t){(uint8_t)(pending->bits >> pending->count)}, 1, line);
        }
    }
    return text;
}

void edid_read_base64(struct cursor *cursor, struct run *run) {
    const char *text = strstr(cursor->line, header);
    text = text ? text : strstr(cursor->line, "AP\\/\\/");
    struct pending pending = {0};
    for (struct cursor ahead = *cursor; text; text = cursor_advance(&ahead) ? ahead.line : NULL) {
        const char *end = read_digits(text + (*text == '"'), ahead.number, &pending, run);
        if (run->size < EDID_HEADER_SIZE)
            return;
        *cursor = ahead;
        /* Without padding, only the announced size tells the last digits from a word on the next line. */
        if (run->size >= edid_announced_size(run->bytes, run->size) && run->size % EDID_BLOCK_SIZE == 0)
            return;
        if (end[strspn(end, "\" +\\,")]) {
            run->flaw_line = *end == '=' ? 0 : ahead.number;
            return;
        }
    }
}
