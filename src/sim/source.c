#include "sim/source.h"

#include "audio.h"
#include "hdmi/packing.h"
#include "packets.h"
#include "sim/transmitter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* CTA-861.3 asks for two seconds of zeroed DRM InfoFrames at least. */
static const double EXIT_SECONDS = 2.1, SHORT_EXIT_SECONDS = 1.5, RELAPSE_SECONDS = 0.5;
enum { LINK_DROP_FIELDS = 2, SPARSE_FIELDS = 3 };

enum content_stage { STAGE_PLAYING, STAGE_SWITCH_ASKED, STAGE_SWITCHED };

struct sim_source {
    const struct quirks *quirks;
    bool has_sink;
    struct sink sink;

    struct transmitter *transmitter; /* NULL while the output is off */
    struct output output;
    struct sim_link link;
    bool default_phase;
    struct audio audio;

    enum content_stage stage;
    int32_t switch_field;

    struct impairments impairments;
    struct cable cable, cipher;
    int32_t field; /* of the latest line */
    bool muted;
};

static bool take_setting(struct sim_source *source, const char *setting, struct error *error) {
    if (strchr(setting, '='))
        return impairments_set(&source->impairments, setting, error);
    if (source->quirks != fault_quirks(NULL))
        return error_set(error, "the simulator takes one fault at a time, and '%.100s' is a second", setting);
    const struct sim_fault *fault = sim_fault_find(setting, error);
    source->quirks = fault_quirks(fault);
    return fault != NULL;
}

struct sim_source *sim_source_new(const char *spec, struct error *error) {
    struct sim_source *source = calloc(1, sizeof *source);
    char *settings = strdup(spec ? spec : ""), *rest = spec ? settings : NULL;
    bool made = (source && settings) || error_set(error, "out of memory");
    if (made)
        source->quirks = fault_quirks(NULL);
    while (made && rest)
        made = take_setting(source, strsep(&rest, ","), error);
    free(settings);
    if (made)
        return source;
    free(source);
    return NULL;
}

bool sim_source_under(const struct sim_source *source, enum spell spell) {
    return spell_holds(&source->impairments, spell, source->field);
}

/* A slow start is a third each of no signal, a dark link without packets, and AVMUTE. */
static bool is_starting(const struct sim_source *source, int32_t third) {
    return sim_source_under(source, SPELL_SLOW_START) &&
           3LL * (source->field < 0 ? 0 : source->field) / source->impairments.spells[SPELL_SLOW_START].end ==
               third;
}

static void turn_off(struct sim_source *source) {
    transmitter_free(source->transmitter);
    source->transmitter = NULL;
    source->link = (struct sim_link){0};
}

void sim_source_free(struct sim_source *source) {
    if (source)
        turn_off(source);
    free(source);
}

static bool is_muting(const struct sim_source *source) {
    return sim_source_under(source, SPELL_MUTE) || is_starting(source, 2);
}

/* While it is muted a real source may send anything: here no InfoFrames, or wrong ones, by the seed. */
static void send_packet(struct sim_source *source, const struct transmitter_line *line,
                        struct packet packet) {
    const struct packet_quirks *quirks = &source->quirks->packet;
    uint8_t type = packet.header[0], damage = type == quirks->type ? quirks->damage : 0;
    if (!packet_apply_quirks(&packet, quirks, line->field))
        return;
    if (type == PACKET_GCP)
        source->muted = packet_get(&packet, GCP_SET_AVMUTE) && !packet_get(&packet, GCP_CLEAR_AVMUTE) &&
                        is_muting(source);
    if (source->muted && (type == PACKET_AVI || type == PACKET_DRM)) {
        if (source->impairments.seed % 2)
            return;
        packet.header[1] = 3;
        packet.body[2] = UINT8_MAX;
    }
    for (size_t i = 0; line->encrypted && i < PACKET_BODY_SIZE; i++)
        packet.body[i] = packet.header[i % PACKET_HEADER_SIZE] = (uint8_t)cable_draw(&source->cipher);
    transmitter_queue(source->transmitter, &packet, line->encrypted ? DAMAGE_ALL : damage);
}

/* The DRM InfoFrame, if any, of the field that comes `fields` after the switch to SDR. */
static bool exit_drm(const struct sim_source *source, int32_t fields, struct packet *packet) {
    double seconds = fields / cta_field_rate_hz(cta_format(source->output.mode.vic));
    *packet = packet_drm_zeroed();
    switch (source->quirks->exit) {
    case EXIT_SILENT:
    case EXIT_DROPS_LINK: return false;
    case EXIT_SHORT: return seconds < SHORT_EXIT_SECONDS;
    case EXIT_SPARSE: return seconds < EXIT_SECONDS && fields % SPARSE_FIELDS == 0;
    case EXIT_KEEPS_METADATA: *packet = packet_drm(EOTF_SDR_GAMMA); break;
    case EXIT_RELAPSES:
        if (seconds >= RELAPSE_SECONDS && seconds < 2 * RELAPSE_SECONDS)
            *packet = packet_drm(source->output.eotf);
        break;
    default: break;
    }
    return seconds < EXIT_SECONDS;
}

static void send_drm(struct sim_source *source, const struct transmitter_line *line) {
    bool zeroed = source->quirks->zeroed_sdr_metadata && source->output.eotf == EOTF_SDR_GAMMA;
    struct packet packet = zeroed ? packet_drm_zeroed() : packet_drm(source->output.eotf);
    if (source->stage != STAGE_SWITCHED || exit_drm(source, line->field - source->switch_field, &packet))
        send_packet(source, line, packet);
}

/* HDMI 1.4 8.2.3: a format that has an HDMI_VIC is named by that alone, unless it is in 3D. */
static void send_format(struct sim_source *source, const struct transmitter_line *line) {
    const struct video_mode *mode = &source->output.mode;
    bool flat = mode->structure == STRUCTURE_2D;
    uint8_t hdmi_vic = flat && !source->quirks->cta_vic_for_hdmi_vic ? cta_to_hdmi_vic(mode->vic) : 0;
    send_packet(source, line, packet_avi(&source->output, hdmi_vic ? 0 : mode->vic));
    if (hdmi_vic)
        send_packet(source, line, packet_vsif_hdmi_vic(hdmi_vic));
    else if (!flat)
        send_packet(source, line, packet_vsif_3d(mode->structure));
}

/* The GCP goes first, because Clear_AVMUTE is only allowed just after the VSYNC edge. */
static void send_field_packets(struct sim_source *source, const struct transmitter_line *line) {
    const struct output *output = &source->output;
    send_packet(
        source, line,
        packet_gcp(output->mode.bits_per_pixel, line->last_phase, source->default_phase, is_muting(source)));
    if (source->quirks->extra_gcp)
        send_packet(source, line, packet_gcp(24, 0, false, is_muting(source)));
    send_format(source, line);
    if (output->has_metadata)
        send_drm(source, line);
    if (output->audio)
        send_packet(source, line, packet_audio_infoframe());
    send_packet(source, line, packet_spd());
}

static void send_audio(struct sim_source *source, const struct transmitter_line *line) {
    struct packet packet;
    while (transmitter_queued(source->transmitter) < line->room &&
           audio_next_packet(&source->audio, line->start, &packet))
        send_packet(source, line, packet);
}

static void distort_line(const struct sim_source *source, struct transmitter_line *line) {
    const struct quirks *quirks = source->quirks;
    if (quirks->line.only_line == 0 || quirks->line.only_line == line->number) {
        line->h_front += (uint32_t)quirks->line.front;
        line->h_sync += (uint32_t)quirks->line.sync;
        line->h_back += (uint32_t)quirks->line.back;
        line->h_active += (uint32_t)quirks->line.active;
    }
    if (line->number == quirks->line.only_line + 1)
        line->h_front += (uint32_t)quirks->line.next_front;
    line->resets_scrambler &= !quirks->no_scrambler_reset;
    line->dead = quirks->dead || (quirks->exit == EXIT_DROPS_LINK && source->stage == STAGE_SWITCHED &&
                                  line->field - source->switch_field < LINK_DROP_FIELDS);
}

static void on_line(void *context, struct transmitter *transmitter, struct transmitter_line *line) {
    struct sim_source *source = context;
    (void)transmitter;
    if (line->number == 0 && source->stage == STAGE_SWITCH_ASKED) {
        source->stage = STAGE_SWITCHED;
        source->switch_field = line->field;
        source->output.bt2020 = 0;
    }
    source->field = line->field;
    distort_line(source, line);
    line->dead |= sim_source_under(source, SPELL_CUT) || is_starting(source, 0);
    line->active &= !sim_source_under(source, SPELL_DARK) && !is_starting(source, 1);
    line->encrypted = sim_source_under(source, SPELL_HDCP);
    source->muted &= line->number > 0;
    if (source->output.dvi || line->dead || is_starting(source, 1))
        return;
    if (line->number == 0)
        send_field_packets(source, line);
    if (source->output.audio)
        send_audio(source, line);
}

/* HDMI 1.4 6.5.3: every video period and every sync edge must fall on a packing group's boundary. */
static bool keeps_default_phase(const struct transmitter_config *config) {
    const struct timing *timing = &config->timing;
    uint32_t edges = config->phase | timing->h_active | timing->h_front | timing->h_sync | timing->h_back |
                     (timing->interlaced ? timing->h_total / 2 : 0);
    return edges % packing_group_pixels(config->bits_per_pixel) == 0;
}

static struct transmitter_config configure(struct sim_source *source, const struct output *output) {
    const struct quirks *quirks = source->quirks;
    struct transmitter_config config = transmitter_config_for(&output->mode);
    config.dvi = output->dvi;
    if (cta_least_repeat(cta_format(output->mode.vic)) > 1)
        config.picture = PICTURE_FLAT; /* noise would not repeat its pixels */
    config.on_line = on_line;
    config.context = source;

    config.phase = (uint8_t)(quirks->phase % packing_group_pixels(config.bits_per_pixel));
    config.scrambled &= !quirks->unscrambled;
    config.timing.h_positive ^= quirks->inverts_hsync;
    config.timing.v_sync += quirks->vsync_lines;
    config.timing.v_back -= quirks->vsync_lines;
    return config;
}

bool sim_source_output(struct sim_source *source, const struct dut_request *request, struct error *error) {
    const struct quirks *quirks = source->quirks;
    struct output output;
    if (!source->has_sink)
        return error_set(error, "the virtual source has not been given an EDID");
    if (!output_choose(&source->sink, request, quirks, &output, error))
        return false;
    struct transmitter_config config = configure(source, &output);
    struct transmitter *transmitter = transmitter_new(&config, error);
    if (!transmitter)
        return false;

    turn_off(source);
    double rate_hz = round(mode_character_rate_hz(&output.mode) * (1 + quirks->rate_error));
    source->transmitter = transmitter;
    source->output = output;
    source->link = (struct sim_link){rate_hz, config.scrambled, rate_hz > SCRAMBLING_ABOVE_HZ};
    source->default_phase =
        quirks->always_default_phase || (!quirks->never_default_phase && keeps_default_phase(&config));
    source->audio = (struct audio){.character_rate_hz = (uint64_t)rate_hz};
    source->stage = STAGE_PLAYING;
    source->cable = source->cipher = (struct cable){.random = source->impairments.seed};
    source->field = 0;
    return true;
}

bool sim_source_read_edid(struct sim_source *source, const struct edid *edid, struct error *error) {
    turn_off(source);
    source->has_sink = sink_parse(edid, &source->sink, error);
    if (!source->has_sink) {
        error_prefix(error, "the virtual source cannot use its sink: ");
        return false;
    }
    return sim_source_output(source, &(struct dut_request){.content = CONTENT_SDR}, error);
}

void sim_source_show_chart(struct sim_source *source) {
    const struct video_mode *mode = &source->output.mode;
    if (source->transmitter)
        transmitter_show_chart(source->transmitter, mode->encoding, cta_least_repeat(cta_format(mode->vic)),
                               source->output.bt2020 != 0);
}

void sim_source_switch_to_sdr(struct sim_source *source) {
    if (source->stage == STAGE_PLAYING && source->quirks->exit != EXIT_NEVER)
        source->stage = STAGE_SWITCH_ASKED;
}

struct sim_link sim_source_link(const struct sim_source *source) {
    return source->link;
}

void sim_source_read(struct sim_source *source, uint32_t *words, size_t count) {
    if (source->transmitter)
        transmitter_read(source->transmitter, words, count);
    else
        memset(words, 0, count * sizeof *words);
    cable_pass(&source->cable, &source->impairments, words, count);
}
