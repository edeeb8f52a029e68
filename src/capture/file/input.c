#include "capture/input.h"

#include "hcap.h"
#include "words.h"

#include <stdlib.h>

bool input_open(const char *path, const struct input_options *options, struct input *input,
                struct error *error) {
    *input = (struct input){0};
    struct bytes *bytes = bytes_open(path, error);
    if (!bytes || !bytes_unzstd(&bytes, error)) {
        bytes_close(bytes);
        return false;
    }
    if (hcap_recognise(bytes_peek(bytes, HCAP_MAGIC_SIZE))) {
        input->stream = hcap_open(bytes, error);
    } else {
        struct word_reader *reader = raw_open(bytes, error);
        if (reader)
            input->stream = word_stream_open(reader, error);
        else
            bytes_close(bytes);
    }
    if (input->stream && options->rate_hz > 0)
        input->stream->info.character_rate_hz = options->rate_hz;
    return input->stream != NULL;
}

void input_close(struct input *input) {
    if (input->stream)
        input->stream->close(input->stream);
    free(input->snapshot);
    *input = (struct input){0};
}
