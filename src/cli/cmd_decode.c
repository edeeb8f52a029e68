#include "examine.h"
#include "media_files.h"

static enum exit_code conclude(const struct capture_result *capture, enum exit_code of_files) {
    if (capture->trouble.message[0])
        return cli_fail(EXIT_USAGE, &capture->trouble);
    bool cut_dump = capture->seen.summary.is_snapshot && capture->seen.doubt[0];
    const char *shortfall = cut_dump ? capture->seen.doubt : capture_no_signal(capture);
    if (!shortfall || of_files == EXIT_USAGE)
        return of_files;
    cli_note("%s: %s", capture->file, shortfall);
    return EXIT_UNJUDGED;
}

static enum exit_code run(const struct arguments *arguments) {
    struct packet_listing packets = {.json = cli_wants_json()};
    struct packet_listing *listing = arguments_has(arguments, "packets") ? &packets : NULL;
    struct media_wish wish = {.picture = arguments_has(arguments, "picture"),
                              .exhibit = arguments_has(arguments, "map"),
                              .sound = true,
                              .samples = arguments_has(arguments, "audio")};
    struct error error;
    if (!media_files_check(arguments, (const char *const[]){"picture", "map", "audio", NULL}, 2, &wish.field,
                           &error))
        return cli_fail(EXIT_USAGE, &error);
    struct capture_result *capture = examine_operand(arguments, listing, &wish, &error);
    if (!capture)
        return cli_fail(EXIT_USAGE, &error);
    enum exit_code of_files = media_files_write(arguments, capture);
    struct text report = {0};
    if (cli_wants_json())
        report_decode_json(capture, listing, &report);
    else
        report_decode_text(capture, listing, (struct text_style){.colour = cli_colour()}, &report);
    cli_print(&report);
    enum exit_code code = conclude(capture, of_files);
    capture_result_free(capture);
    return code;
}

const struct command command_decode = {
    .name = "decode",
    .synopsis = "FILE [OPTION]...",
    .summary = "show what is in a capture or an InfoFrame dump",
    .description = "Shows the video timing beside the nearest CTA format, how many packets of each type were "
                   "sent, each distinct InfoFrame, GCP and ACR field by field, and the audio's channel "
                   "status. FILE is recognised by its "
                   "content, and may be - for standard input. The exit code is 3 if it holds no signal, or "
                   "not the picture or sound asked for, or a cut or damaged packet in a dump, and 2 "
                   "if it cannot be read to its end.",
    .options =
        (const struct cli_option[]){
            {"packets", NULL, "also list every packet, with its field, line and position", 0, false},
            {"picture", "FILE", "write the first whole frame as a PNG", 0, false},
            {"map", "FILE", "write a map of a field, blanking included, as a PNG", 0, false},
            {"field", "N", "take the picture and the map from this field, counted from 0", 0, false},
            {"audio", "FILE", "write the L-PCM sound as a WAV", 0, false},
            CLI_OPTIONS_INPUT,
            CLI_OPTION_FORMAT,
            {0},
        },
    .examples =
        (const char *const[]){
            "hdmicts decode capture.tmds --rate 594M",
            "hdmicts decode simulation.vcd --packets",
            "hdmicts decode capture.tmds --rate 148.5M --picture frame.png --audio sound.wav",
            "hdmicts decode /sys/kernel/debug/dri/0/HDMI-A-1/infoframes",
            NULL,
        },
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
