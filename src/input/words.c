#include "words.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

uint32_t reader_begin_undefined(struct word_reader *reader, const char *place, ...) {
    if (reader->stretches > MOST_UNDEFINED_STRETCHES)
        return WORD_UNDEFINED | MOST_UNDEFINED_STRETCHES;
    va_list arguments;
    va_start(arguments, place);
    vsnprintf(reader->stretch_places[reader->stretches], PLACE_SIZE, place, arguments);
    va_end(arguments);
    return WORD_UNDEFINED | reader->stretches++;
}

void reader_close(struct word_reader *reader) {
    if (reader->release)
        reader->release(reader);
    bytes_close(reader->bytes);
    free(reader);
}

void info_note(struct stream_info *info, const char *format, ...) {
    size_t size = strlen(info->notes);
    if (size && size + 2 < sizeof info->notes)
        info->notes[size++] = '\n';
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(info->notes + size, sizeof info->notes - size, format, arguments);
    va_end(arguments);
}
