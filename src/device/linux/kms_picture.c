#include "kms.h"

#include "kms_mode.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <xf86drm.h>

enum { BITS_PER_PIXEL = 32, BARS = 8 };
enum { WHITE = 0x94 }; /* 58%: about 200 cd/m2 as ST 2084, where 100% would ask for 10,000 */

static void draw_rows(uint32_t *bars, uint32_t *ramp, uint32_t width, uint32_t eye_width) {
    static const uint32_t colours[BARS] = {0x010101, 0x010100, 0x000101, 0x000100,
                                           0x010001, 0x010000, 0x000001, 0x000000};
    for (uint32_t x = 0; x < width; x++) {
        bars[x] = WHITE * colours[x % eye_width * BARS / eye_width];
        ramp[x] = x % eye_width * (WHITE + 1) / eye_width * colours[0];
    }
}

/* Whole rows are copied in, as the card's memory may be very slow to read. */
static bool draw(uint8_t *pixels, uint32_t pitch, const struct kms_picture *picture,
                 const drmModeModeInfo *mode) {
    uint32_t structure = mode->flags & DRM_MODE_FLAG_3D_MASK, width = picture->width;
    uint32_t eye_height = structure == DRM_MODE_FLAG_3D_TOP_AND_BOTTOM ? mode->vdisplay / 2U : mode->vdisplay;
    uint32_t eye_spacing = structure == DRM_MODE_FLAG_3D_FRAME_PACKING ? mode->vtotal : eye_height;
    uint32_t *bars = calloc(2, width * sizeof *bars);
    if (!bars)
        return false;
    draw_rows(bars, bars + width, width, structure == DRM_MODE_FLAG_3D_SIDE_BY_SIDE_HALF ? width / 2 : width);
    for (uint32_t y = 0; y < picture->height; y++)
        memcpy(pixels + (size_t)y * pitch, y % eye_spacing < eye_height * 3 / 4 ? bars : bars + width,
               width * sizeof *bars);
    free(bars);
    return true;
}

bool kms_picture_make(int card, const drmModeModeInfo *mode, struct kms_picture *picture,
                      struct error *error) {
    *picture = (struct kms_picture){.width = mode->hdisplay, .height = kms_mode_format(mode).height};
    struct drm_mode_create_dumb buffer = {
        .width = picture->width, .height = picture->height, .bpp = BITS_PER_PIXEL};
    bool made = drmIoctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &buffer) == 0;
    struct drm_mode_map_dumb map = {.handle = buffer.handle};
    picture->handle = buffer.handle;
    made = made && drmIoctl(card, DRM_IOCTL_MODE_MAP_DUMB, &map) == 0;
    void *pixels =
        made ? mmap(NULL, buffer.size, PROT_WRITE, MAP_SHARED, card, (off_t)map.offset) : MAP_FAILED;
    made = pixels != MAP_FAILED && draw(pixels, buffer.pitch, picture, mode) &&
           drmModeAddFB2(card, picture->width, picture->height, DRM_FORMAT_XRGB8888,
                         (uint32_t[4]){buffer.handle}, (uint32_t[4]){buffer.pitch}, (uint32_t[4]){0},
                         &picture->id, 0) == 0;
    if (!made)
        error_format(error, "the driver gives no buffer for a %ux%u picture: %s", picture->width,
                     picture->height, strerror(errno));
    if (pixels != MAP_FAILED)
        munmap(pixels, buffer.size);
    return made;
}

void kms_picture_free(int card, struct kms_picture *picture) {
    if (picture->id)
        drmModeRmFB(card, picture->id);
    if (picture->handle)
        drmIoctl(card, DRM_IOCTL_MODE_DESTROY_DUMB, &(struct drm_mode_destroy_dumb){picture->handle});
    *picture = (struct kms_picture){0};
}
