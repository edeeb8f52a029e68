#include "media_files.h"

#include "gathering.h"
#include "save.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool can_write(const char *option, const char *path, const char *input, struct error *error) {
    char copy[PATH_MAX];
    struct stat status;
    if (save_is_stdout(path) || !*path)
        return error_set(error, "--%s needs a file's name, since standard output has the report", option);
    if (save_would_replace(path, input && strcmp(input, "-") == 0 ? "/dev/stdin" : input) &&
        stat(path, &status) == 0 && S_ISREG(status.st_mode))
        return error_set(error, "%s is an input; choose another name for --%s", path, option);
    bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode))
        return error_set(error, "%s is a folder; name a file for --%s", path, option);
    (void)snprintf(copy, sizeof copy, "%s", path);
    if (access(exists ? path : dirname(copy), W_OK) != 0)
        return error_set(error, "%s: cannot write: %s", path, strerror(errno));
    return true;
}

bool media_files_check(const struct arguments *arguments, const char *const *options, size_t with_field,
                       int32_t *field, struct error *error) {
    bool takes_field = false;
    for (size_t i = 0; options[i]; i++) {
        const char *path = arguments_value(arguments, options[i]);
        if (path && !can_write(options[i], path, arguments_operand(arguments, 0), error))
            return false;
        takes_field |= path && i < with_field;
        for (size_t k = 0; path && k < i; k++) {
            const char *other = arguments_value(arguments, options[k]);
            if (other && (strcmp(path, other) == 0 || save_would_replace(path, other)))
                return error_set(error, "--%s and --%s name the same file, %s", options[k], options[i], path);
        }
    }
    uint32_t number = 0;
    if (!arguments_count(arguments, "field", 0, INT32_MAX, &number, error))
        return false;
    *field = arguments_has(arguments, "field") ? (int32_t)number : NOWHERE;
    return *field == NOWHERE || takes_field ||
           error_set(error, "--field chooses what --%s shows, and does nothing without it", options[0]);
}

/* Each is EXIT_UNJUDGED, with only the reason in `error`, if the capture does not have it. */
typedef enum exit_code media_writer(const char *path, const struct capture_result *capture,
                                    struct error *error);

static enum exit_code save(const char *path, const void *bytes, size_t size, struct error *error) {
    return save_output(path, bytes, size, true, error) ? EXIT_PASS : EXIT_USAGE;
}

static enum exit_code write_picture(const char *path, const struct capture_result *capture,
                                    struct error *error) {
    const struct capture_media *media = &capture->media;
    *error = media->no_picture;
    return media->picture.size ? save(path, media->picture.data, media->picture.size, error) : EXIT_UNJUDGED;
}

static enum exit_code write_map(const char *path, const struct capture_result *capture, struct error *error) {
    const struct exhibit *exhibit = capture->media.exhibit;
    int32_t wanted = capture->media.wanted_field;
    if (!exhibit || !exhibit->map.height)
        error_format(error, "it holds no whole line");
    else if (wanted != NOWHERE && wanted != exhibit->map.field)
        error_format(error, "it holds no line of a field %d", wanted);
    else
        return save(path, exhibit->png, exhibit->png_size, error);
    return EXIT_UNJUDGED;
}

static enum exit_code write_audio(const char *path, const struct capture_result *capture,
                                  struct error *error) {
    const struct capture_media *media = &capture->media;
    if (!sound_makes_wav(&media->sound, &media->sound_format, error))
        return EXIT_UNJUDGED;
    if (!spool_rewind(media->sound.spool, error))
        return EXIT_USAGE;
    FILE *file = fopen(path, "wbe");
    int cause = file && sound_write_wav(&media->sound, &media->sound_format, file) ? 0 : errno;
    if (file && fclose(file) != 0 && !cause)
        cause = errno;
    if (cause)
        error_format(error, "%s: cannot write: %s", path, strerror(cause));
    return cause ? EXIT_USAGE : EXIT_PASS;
}

static enum exit_code write_page(const char *path, const struct capture_result *capture,
                                 struct error *error) {
    struct text page = {0};
    report_check_html(capture, &page);
    error_format(error, "%s: out of memory", path);
    enum exit_code code = page.failed ? EXIT_USAGE : save(path, page.data, page.size, error);
    text_free(&page);
    return code;
}

enum exit_code media_files_write(const struct arguments *arguments, struct capture_result *capture) {
    struct capture_media *media = &capture->media;
    const char *page = NULL;
    const struct {
        const char *option;
        media_writer *write;
        const char **written;
    } files[] = {{"picture", write_picture, &media->picture_file},
                 {"map", write_map, &media->map_file},
                 {"audio", write_audio, &media->audio_file},
                 {"html", write_page, &page}};
    if (!gathering_draw(media, &capture->seen, &capture->unwritten)) {
        cli_note("%s", capture->unwritten.message);
        return EXIT_USAGE;
    }
    enum exit_code worst = EXIT_PASS;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const char *path = arguments_value(arguments, files[i].option);
        struct error error;
        enum exit_code code = path ? files[i].write(path, capture, &error) : EXIT_PASS;
        *files[i].written = code == EXIT_PASS ? path : NULL;
        if (code == EXIT_PASS)
            continue;
        if (code == EXIT_UNJUDGED)
            error_prefix(&error, "%s: no %s was written, because ", capture->file, files[i].option);
        cli_note("%s", error.message);
        if (worst != EXIT_USAGE) {
            worst = code;
            capture->unwritten = error;
        }
    }
    return worst;
}
