#include "manual.h"

#include "base/file.h"

static bool write_file(const char *path, void (*append)(struct text *), struct error *error) {
    struct text text = {0};
    append(&text);
    bool written = text.failed ? error_set(error, "out of memory")
                               : file_write_atomic(path, text.data, text.size, error);
    text_free(&text);
    return written;
}

int main(int argc, char **argv) {
    struct error error = {"usage: hdmicts_manual MAN_PAGE COMPLETION"};
    if (argc == 3 && write_file(argv[1], manual_append_man_page, &error) &&
        write_file(argv[2], manual_append_completion, &error))
        return EXIT_PASS;
    return (int)cli_fail(EXIT_USAGE, &error);
}
