/* Linux's own devices: a KMS output as a source, and what `drm` and `v4l2` can be opened on. A connector is
 * named "HDMI-A-1" or "card0-HDMI-A-1"; NULL is the only HDMI one, or else the only one in use. */
#ifndef HDMICTS_DEVICE_LINUX_H
#define HDMICTS_DEVICE_LINUX_H

#include "cdf/draft.h"
#include "device/device.h"

enum { CONNECTOR_NAME_SIZE = 64, LINUX_LIST_MAX = 16 };

struct connector {
    char name[CONNECTOR_NAME_SIZE]; /* with its card */
    uint32_t card;
    bool hdmi, connected;
};

bool connector_find(const char *wanted, struct connector *connector, struct error *error);

/* Has the display to itself from open to close, which restores it. Remarks for the user are appended to
 * `notes`, one to a line. */
struct kms_source;
struct kms_source *kms_source_open(const struct connector *connector, struct error *error);
bool kms_source_await_edid(struct kms_source *source, const struct edid *edid, struct error *error);
bool kms_source_output(struct kms_source *source, const struct dut_request *request, struct text *notes,
                       struct error *error);
bool kms_source_switch_to_sdr(struct kms_source *source, struct text *notes, struct error *error);
void kms_source_tend(struct kms_source *source); /* call often: it ends the zeros that follow a switch */
void kms_source_close(struct kms_source *source);

/* Offers EDIDs through the override if it may, and otherwise goes by the attached display's. */
bool drm_survey_source(const char *connector, struct source_survey *survey, struct error *error);

struct linux_listing {
    char name[96];  /* for --device */
    char about[96]; /* the driver's own name for it */
    struct device_abilities can;
    bool ready;
    struct error problem;
};

/* Each returns how many there are, and changes none of them. */
size_t drm_list(struct linux_listing list[LINUX_LIST_MAX]);
size_t v4l2_list(struct linux_listing list[LINUX_LIST_MAX]);

#endif
