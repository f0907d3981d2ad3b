#define _DEFAULT_SOURCE // for MADV_HUGEPAGE, where the system has it
#include "base/memory.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGE = 1 << 12, HUGE_PAGE = 1 << 21, ALLOCATOR_ROOM = 64, LARGE_GROWTH = 4 };

// Page faults would take longer than the work on a large array. Its mapping is therefore sized in whole huge pages,
// which makes the system align it, and marked for them. What is never touched costs nothing.
static size_t padded(size_t bytes) {
    return bytes < HUGE_PAGE / 2 ? bytes : ((bytes + ALLOCATOR_ROOM - 1) | (HUGE_PAGE - 1)) + 1 - ALLOCATOR_ROOM;
}

static void advise_pages(void *memory, size_t bytes, bool huge) {
#ifdef MADV_HUGEPAGE
    if (memory && bytes >= HUGE_PAGE / 2) {
        const size_t lead = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
        madvise((char *)memory - lead, lead + bytes, huge ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
    }
#else
    (void)memory, (void)bytes, (void)huge;
#endif
}

static void *favour_huge_pages(void *memory, size_t bytes) {
    advise_pages(memory, bytes, true);
    return memory;
}

void array_use_small_pages(void *items, size_t bytes) {
    advise_pages(items, padded(bytes), false);
}

static void out_of_memory(size_t count, size_t size, Error *error) {
    error_set_at(error, NULL, 0,
                 "out of memory, asking for %.0f MB; use a larger pitch or a smaller part of the surface",
                 (double)count * (double)size / 1e6);
}

void *allocate(size_t count, size_t size, Error *error) {
    const size_t bytes = count <= PTRDIFF_MAX / size ? padded(count ? count * size : size) : 0;
    void *memory = bytes ? favour_huge_pages(calloc(bytes, 1), bytes) : NULL;
    if (!memory)
        out_of_memory(count, size, error);
    return memory;
}

void *allocate_pages(size_t bytes, Error *error) {
    void *memory;
    if (!posix_memalign(&memory, PAGE, bytes))
        return memory;
    out_of_memory(bytes, 1, error);
    return NULL;
}

char *copy_text(const char *text, size_t length, Error *error) {
    char *copy = allocate(length + 1, 1, error);
    return copy ? memcpy(copy, text, length) : NULL;
}

static void *resized(void *items, size_t count, size_t size) {
    return count <= PTRDIFF_MAX / size ? favour_huge_pages(realloc(items, padded(count * size)), padded(count * size))
                                       : NULL;
}

void *array_grow(void *items, size_t *capacity, size_t wanted, size_t size, Error *error) {
    const size_t least = wanted > *capacity + *capacity / 2 + 8 ? wanted : *capacity + *capacity / 2 + 8;
    size_t count =
        *capacity * size >= HUGE_PAGE / 8 && *capacity * LARGE_GROWTH > least ? *capacity * LARGE_GROWTH : least;
    void *moved = resized(items, count, size);
    if (!moved && count > least)
        moved = resized(items, count = least, size);
    if (!moved) {
        out_of_memory(count, size, error);
        return items;
    }
    *capacity = count;
    return moved;
}

bool indices_fill(Indices *array, size_t count, uint32_t value, Error *error) {
    if (!ARRAY_RESIZE(array, count, error))
        return false;
    uint32_t *const items = array->items;
    if (value == 0 || value == NO_INDEX)
        memset(items, (int)(value & 0xFF), count * sizeof *items);
    else
        for (size_t i = 0; i < count; i++)
            items[i] = value;
    return true;
}

bool doubles_append(Doubles *array, const double *values, size_t count, Error *error) {
    if (!ARRAY_RESERVE(array, array->count + count, error))
        return false;
    memcpy(array->items + array->count, values, count * sizeof *values);
    array->count += count;
    return true;
}

bool chars_append(Chars *array, const char *text, size_t length, Error *error) {
    if (!ARRAY_RESERVE(array, array->count + length + 1, error))
        return false;
    memcpy(array->items + array->count, text, length);
    array->count += length;
    array->items[array->count] = '\0';
    return true;
}
