#include "drm_override.h"

#include "kernel_files.h"

#include <string.h>

static bool set_override(const struct kms *kms, const uint8_t *bytes, size_t size, struct error *error) {
    static const char reset[] = "reset";
    struct path path = connector_debug_path(&kms->connector, "edid_override");
    return size ? kernel_write(path.text, bytes, size, error)
                : kernel_write(path.text, reset, strlen(reset), error);
}

static bool set_force(const struct kms *kms, const char *force, struct error *error) {
    return kernel_write(connector_debug_path(&kms->connector, "force").text, force, strlen(force), error);
}

bool override_begin(struct edid_loan *loan, const struct kms *kms, struct error *error) {
    struct path path = connector_debug_path(&kms->connector, "edid_override");
    struct held_edid present = {0};
    *loan = (struct edid_loan){.note = -1};
    if (!debugfs_usable(error))
        return false;
    ptrdiff_t size = kernel_read(path.text, present.bytes, sizeof present.bytes);
    if (size < 0)
        return kernel_refusal(path.text, error);
    present.size = (size_t)size;
    kernel_read_line(connector_debug_path(&kms->connector, "force").text, present.force,
                     sizeof present.force);
    return loan_begin(loan, kms->connector.name, &present, error);
}

bool override_offer(struct edid_loan *loan, const struct kms *kms, const struct edid *edid,
                    struct error *error) {
    return loan_note(loan, NULL, error) && set_override(kms, NULL, 0, error) &&
           loan_note(loan, edid, error) && set_override(kms, edid->bytes, edid->size, error) &&
           set_force(kms, "on", error);
}

void override_end(struct edid_loan *loan, const struct kms *kms) {
    const struct held_edid *original = &loan->noted.original;
    struct error unused;
    struct edid read;
    bool undone = !loan->owed || (set_override(kms, original->bytes, original->size, &unused) &&
                                  set_force(kms, original->force, &unused));
    if (loan->owed)
        drmModeFreeConnector(kms_probe(kms, &read, &unused));
    undo_close(loan->note, undone);
}
