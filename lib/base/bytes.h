// Little-endian values at any address, on a processor of either byte order.
#ifndef STIPPLE_BASE_BYTES_H
#define STIPPLE_BASE_BYTES_H

#include <stdint.h>
#include <string.h>

#define HOST_IS_LITTLE_ENDIAN (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

static inline uint32_t load_le32(const void *from) {
    uint32_t value;
    memcpy(&value, from, sizeof value);
    return HOST_IS_LITTLE_ENDIAN ? value : __builtin_bswap32(value);
}

static inline uint64_t load_le64(const void *from) {
    uint64_t value;
    memcpy(&value, from, sizeof value);
    return HOST_IS_LITTLE_ENDIAN ? value : __builtin_bswap64(value);
}

static inline float load_le_float(const void *from) {
    const uint32_t bits = load_le32(from);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline void store_le32(void *to, uint32_t value) {
    const uint32_t ordered = load_le32(&value);
    memcpy(to, &ordered, sizeof ordered);
}

static inline void store_le64(void *to, uint64_t value) {
    const uint64_t ordered = load_le64(&value);
    memcpy(to, &ordered, sizeof ordered);
}

static inline uint64_t raw_bits(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

// Equal numbers have equal bits: adding zero turns -0 into 0.
static inline uint64_t double_bits(double value) {
    return raw_bits(value + 0.0);
}

// Turns doubles between the processor's order and little-endian, in place.
static inline void swap_le_doubles(void *doubles, size_t count) {
    for (char *at = doubles; !HOST_IS_LITTLE_ENDIAN && count--; at += sizeof(uint64_t))
        memcpy(at, &(uint64_t){load_le64(at)}, sizeof(uint64_t));
}

#endif
