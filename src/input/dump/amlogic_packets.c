/* Amlogic's packets in words: hdmitx_pkt_dump, which writes "AVI." before each label, and hdmitx20's
 * hdmi_pkt, which has a heading for each packet. */
#include "status.h"

#include <string.h>

#define BEFORE_BT2020 "xvYCC601|xvYCC709|sYCC601|Adobe_YCC601,opYCC601|Adobe_RGB,opRGB|"

static const struct status_key keys[] = {
    {"enable", STATUS_ENABLED, PACKET_AVI, {0}, "enable|disable|"},
    {"AVI PKT not enable", STATUS_NOT_SENT, PACKET_AVI, {0}, NULL},
    {"version", STATUS_HEADER, PACKET_AVI, {1, 7, 0}, NULL},
    {"length", STATUS_HEADER, PACKET_AVI, {2, 7, 0}, NULL},
    {"colorspace", STATUS_NAME, PACKET_AVI, {1, 6, 5}, "RGB|422|444|420|"},
    {"active_aspect", STATUS_NAME, PACKET_AVI, {1, 4, 4}, "disable|enable|"},
    {"active_format_present", STATUS_NAME, PACKET_AVI, {1, 4, 4}, "disable|enable|"},
    {"bar", STATUS_NAME, PACKET_AVI, {1, 3, 2}, "disable|vert bar|horiz bar|vert and horiz bar|"},
    {"scan", STATUS_NAME, PACKET_AVI, {1, 1, 0}, "disable,none|overscan|underscan|"},
    {"colorimetry", STATUS_NAME, PACKET_AVI, {2, 7, 6}, "disable,none|BT.601|BT.709|Extended|"},
    {"picture_aspect", STATUS_NAME, PACKET_AVI, {2, 5, 4}, "disable,none|4:3|16:9|"},
    {"active_aspect", STATUS_NAME, PACKET_AVI, {2, 3, 0}, "||||||||Same as picture_aspect|4:3|16:9|14:9|"},
    {"itc", STATUS_NAME, PACKET_AVI, {3, 7, 7}, "disable|enable|"},
    /* hdmitx20, under either of its spellings, has one word for both BT.2020s. */
    {"extended_colorimetriy", STATUS_NAME, PACKET_AVI, {3, 6, 4}, BEFORE_BT2020 "BT.2020|BT.2020|"},
    {"extended_colorimetry", STATUS_NAME, PACKET_AVI, {3, 6, 4}, BEFORE_BT2020 "BT.2020|BT.2020|"},
    {"AVI.extended_colorimetry", STATUS_NAME, PACKET_AVI, {3, 6, 4}, "||||||BT.2020|"},
    {"quantization_range", STATUS_NAME, PACKET_AVI, {3, 3, 2}, "default|limited|full|reserved|"},
    {"nups", STATUS_NAME, PACKET_AVI, {3, 1, 0}, "unknown|horiz|vert|horiz and vert|"},
    {"video_code", STATUS_NUMBER, PACKET_AVI, {4, 7, 0}, NULL},
    {"vic", STATUS_NUMBER, PACKET_AVI, {4, 7, 0}, NULL},
    {"ycc_quantization_range", STATUS_NAME, PACKET_AVI, {5, 7, 6}, "limited|full|"},
    {"content_type", STATUS_NAME, PACKET_AVI, {5, 5, 4}, "graphics|photo|cinema|game|"},
    {"pixel_repetition", STATUS_NAME, PACKET_AVI, {5, 3, 0}, "0,no|1,2 times|2,3 times|3,4 times|"},

    {"enable", STATUS_ENABLED, PACKET_DRM, {0}, "enable|disable|"},
    {"DRM PKT not enable", STATUS_NOT_SENT, PACKET_DRM, {0}, NULL},
    {"version", STATUS_HEADER, PACKET_DRM, {1, 7, 0}, NULL},
    {"length", STATUS_HEADER, PACKET_DRM, {2, 7, 0}, NULL},
    {"size", STATUS_HEADER, PACKET_DRM, {2, 7, 0}, NULL},
    {"eotf", STATUS_NAME, PACKET_DRM, {1, 2, 0}, "sdr|hdr|ST 2084|HLG|"},
    {"metadata_id", STATUS_NAME, PACKET_DRM, {2, 2, 0}, "static metadata|"},
    {"primaries", STATUS_PAIRS, PACKET_DRM, {3, 3, 0}, NULL},
    {"display_primaries", STATUS_PAIRS, PACKET_DRM, {3, 3, 0}, NULL},
    {"white_point", STATUS_PAIRS, PACKET_DRM, {15, 1, 0}, NULL},
    {"luminance", STATUS_PAIRS, PACKET_DRM, {19, 1, 0}, NULL},
    {"max_lum", STATUS_WORD, PACKET_DRM, {19, 7, 0}, NULL},
    {"min_lum", STATUS_WORD, PACKET_DRM, {21, 7, 0}, NULL},
    {"max_cll", STATUS_WORD, PACKET_DRM, {23, 7, 0}, NULL},
    {"max_content", STATUS_WORD, PACKET_DRM, {23, 7, 0}, NULL},
    {"max_fall", STATUS_WORD, PACKET_DRM, {25, 7, 0}, NULL},
    {"max_frame_average", STATUS_WORD, PACKET_DRM, {25, 7, 0}, NULL},

    {"enable", STATUS_ENABLED, PACKET_GCP, {0}, "enable|disable|"},
    {"set_avmute", STATUS_NUMBER, PACKET_GCP, {0, 0, 0}, NULL},
    {"clear_avmute", STATUS_NUMBER, PACKET_GCP, {0, 4, 4}, NULL},
    {"color_depth", STATUS_NAME, PACKET_GCP, {1, 3, 0}, "24bit||||24bit|30bit|36bit|48bit|"},
    {"packing_phase", STATUS_NUMBER, PACKET_GCP, {1, 7, 4}, NULL},
    {"default_phase", STATUS_NUMBER, PACKET_GCP, {2, 0, 0}, NULL},

    {"enable", STATUS_ENABLED, PACKET_AUDIO_INFOFRAME, {0}, "enable|disable|"},
    {"coding_type",
     STATUS_NAME,
     PACKET_AUDIO_INFOFRAME,
     {1, 7, 4},
     "refer to stream header|L-PCM|AC-3|MPEG1|MP3|MPEG2|AAC|DTS|ATRAC|One Bit Audio|Dobly Digital+,Dolby "
     "Digital+|DTS_HD|MAT|DST|WMA|"},
    {"channel_count",
     STATUS_NAME,
     PACKET_AUDIO_INFOFRAME,
     {1, 2, 0},
     "refer to stream header|2 channels|3 channels|4 channels|5 channels|6 channels|7 channels|8 channels|"},
    {"sample_frequency",
     STATUS_NAME,
     PACKET_AUDIO_INFOFRAME,
     {2, 4, 2},
     "refer to stream header|32kHz|44.1kHz|48kHz|88.2kHz|96kHz|176.4kHz|192kHz|"},
    {"sample_size",
     STATUS_NAME,
     PACKET_AUDIO_INFOFRAME,
     {2, 1, 0},
     "refer to stream header|16bit|20bit|24bit|"},
    {"channel_allocation", STATUS_NUMBER, PACKET_AUDIO_INFOFRAME, {4, 7, 0}, NULL},
    {"level_shift_value", STATUS_NUMBER, PACKET_AUDIO_INFOFRAME, {5, 6, 3}, NULL},
    {"down_mix_enable", STATUS_NUMBER, PACKET_AUDIO_INFOFRAME, {5, 7, 7}, NULL},
};

static uint8_t section_of(const char *line, uint8_t current) {
    static const struct {
        const char *words;
        uint8_t type;
    } sections[] = {{"AVI.", PACKET_AVI},
                    {"parsing AVI", PACKET_AVI},
                    {"AVI PKT", PACKET_AVI},
                    {"DRM.", PACKET_DRM},
                    {"parsing DRM", PACKET_DRM},
                    {"DRM PKT", PACKET_DRM},
                    {"GCP.", PACKET_GCP},
                    {"parsing GCP", PACKET_GCP},
                    {"AUDI.", PACKET_AUDIO_INFOFRAME},
                    {"parsing AudioInfo", PACKET_AUDIO_INFOFRAME},
                    {"-parsing ", 0},
                    {" reg config", 0},
                    {"HDMI infoframe:", 0},
                    {"VSIF.", 0},
                    {"SPD.", 0},
                    {"ACR.", 0},
                    {"AUDIO.", 0}};
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        if (strstr(line, sections[i].words))
            return sections[i].type;
    return current;
}

bool read_amlogic_packets(struct cursor *cursor, struct reader *reader) {
    static const char *const marks[] = {"-parsing ", ".enable:",       " PKT not enable",
                                        "AVI.col",   "AVI.video_code", "DRM.eotf",
                                        "GCP.col",   "AUDI.",          NULL};
    static const struct status_form form = {keys, COUNT_OF(keys), marks, section_of};
    return read_status(&form, cursor, reader);
}

/* These give a transmitter's registers, which may be stale: hdmitx20 prints "enable" for a vendor InfoFrame
 * that is off. */
bool note_amlogic_sections(struct cursor *cursor, struct reader *reader) {
    static const char *const marks[] = {"VSIF.enable", "VSIF.version",  "SPD.enable",   "ACR.enable",
                                        "ACR.N",       "-parsing VSIF", "-parsing SPD", "-parsing ACR"};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (strstr(cursor->line, marks[i])) {
            reader->snapshot->note =
                "The driver's words about its vendor InfoFrame, SPD and ACR are not read. "
                "Give those packets as bytes to have them judged.";
            return true;
        }
    return false;
}
