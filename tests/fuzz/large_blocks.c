/* The decoder's records are megabytes, of which a small input touches a few pages. AddressSanitizer would map
 * and poison all of that for every input, so the linker sends calloc and free here, where large blocks are
 * used again. They keep their red zones; a use after free is not seen in them. */
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LARGE_BYTES = 1 << 20, MOST_BLOCKS = 8 };

static struct block {
    uint8_t *data;
    size_t size;
    bool in_use;
} blocks[MOST_BLOCKS];

void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void real_free(void *data) __asm__("__real_free");
void *wrapped_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void wrapped_free(void *data) __asm__("__wrap_free");

/* Pages that are given back read as zeros. */
static void clear(const struct block *block) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t head = page - (uintptr_t)block->data % page, whole = (block->size - head) / page * page;
    memset(block->data, 0, head);
    if (madvise(block->data + head, whole, MADV_DONTNEED) != 0)
        abort();
    memset(block->data + head + whole, 0, block->size - head - whole);
}

void *wrapped_calloc(size_t count, size_t size) {
    for (struct block *block = blocks; count == 1 && size >= LARGE_BYTES && block < blocks + MOST_BLOCKS;
         block++) {
        if (block->data && (block->in_use || block->size != size))
            continue;
        if (block->data)
            clear(block);
        *block = (struct block){block->data ? block->data : real_calloc(1, size), size, true};
        return block->data;
    }
    return real_calloc(count, size);
}

void wrapped_free(void *data) {
    for (struct block *block = blocks; data && block < blocks + MOST_BLOCKS; block++) {
        if (block->data != data)
            continue;
        if (!block->in_use)
            abort();
        block->in_use = false;
        return;
    }
    real_free(data);
}
