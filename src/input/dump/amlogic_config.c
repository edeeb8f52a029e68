/* /sys/class/amhdmitx/amhdmitx0/config, as CoreELEC and OSMC print it. Its audio lines describe the stream
 * and not the InfoFrame, and "EOTF: SDR" does not tell an ended DRM InfoFrame from none, so neither is read.
 */
#include "status.h"

#define EXTENDED "xvYCC601|xvYCC709|sYCC601|Adobe_YCC601,opYCC601|Adobe_RGB,opRGB|BT.2020c|BT.2020nc|"
#define ANY_EXTENDED "xvYCC601,xvYCC709,sYCC601,Adobe_YCC601,opYCC601,Adobe_RGB,opRGB,BT.2020c,BT.2020nc"

static const struct status_key keys[] = {
    {"VIC", STATUS_VIC, PACKET_AVI, {4, 7, 0}, NULL},
    {"Colour depth", STATUS_NAME, PACKET_GCP, {1, 3, 0}, "|||||10-bit|12-bit|16-bit|"},
    {"Colourspace", STATUS_NAME, PACKET_AVI, {1, 6, 5}, "RGB|YUV422|YUV444|YUV420|"},
    {"Colour range", STATUS_NAME, PACKET_AVI, {3, 3, 2}, "default|limited|full|reserved|"},
    {"YCC colour range", STATUS_NAME, PACKET_AVI, {5, 7, 6}, "limited|full|"},
    {"Colourimetry", STATUS_NAME, PACKET_AVI, {2, 7, 6}, "default,none|BT.601|BT.709|" ANY_EXTENDED "|"},
    {"Colourimetry", STATUS_NAME, PACKET_AVI, {3, 6, 4}, EXTENDED},
    {"EOTF", STATUS_NAME, PACKET_DRM, {1, 2, 0}, "|HDR|HDR10,HDR10+|HLG|"},
};

bool read_amlogic_config(struct cursor *cursor, struct reader *reader) {
    static const char *const marks[] = {"Colourspace:", "Colourimetry:", NULL};
    static const struct status_form form = {keys, COUNT_OF(keys), marks, NULL};
    return read_status(&form, cursor, reader);
}
